"""The course's own explorers, diagrams and problems, in a folder for each lesson.

They import only what an outside author can, and a topic builds only on earlier ones.
`rfcourse/_catalog.py` finds them by the names of their files.
"""

"""Lesson 09: The sliding short."""

"""Lesson 08: A two-port as a Möbius map."""

"""Lesson 03: Circles go to circles."""

"""Lesson 15: Crosstalk."""

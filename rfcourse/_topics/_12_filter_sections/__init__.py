"""Lesson 12: Filter sections and the DC block."""

"""Lesson 07: Connecting networks."""

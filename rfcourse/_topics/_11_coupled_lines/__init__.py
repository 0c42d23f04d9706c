"""Lesson 11: Coupled lines."""

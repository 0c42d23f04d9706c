"""Lesson 01: Waves and power."""

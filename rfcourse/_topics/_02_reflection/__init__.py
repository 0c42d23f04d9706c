"""Lesson 02: Reflection on a line."""

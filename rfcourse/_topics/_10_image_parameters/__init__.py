"""Lesson 10: Image parameters."""

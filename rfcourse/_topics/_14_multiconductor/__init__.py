"""Lesson 14: Modes of many conductors."""

"""Lesson 16: Phase from powers."""

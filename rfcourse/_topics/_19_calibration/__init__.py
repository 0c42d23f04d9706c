"""Lesson 19: Calibrating a six-port."""

"""Lesson 23: Resonators."""

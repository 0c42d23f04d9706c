"""Lesson 05: Matching."""

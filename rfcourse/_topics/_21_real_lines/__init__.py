"""Lesson 21: Real lines."""

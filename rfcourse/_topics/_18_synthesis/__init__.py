"""Lesson 18: From a matrix to a circuit."""

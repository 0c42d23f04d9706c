"""Lesson 17: Symmetry fixes the matrix."""

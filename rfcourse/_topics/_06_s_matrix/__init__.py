"""Lesson 06: The scattering matrix."""

"""Lesson 13: Schiffman's phase shifter."""

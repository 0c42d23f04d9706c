"""Lesson 04: Building the Smith chart."""

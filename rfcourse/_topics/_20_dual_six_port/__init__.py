"""Lesson 20: Build a network analyzer."""

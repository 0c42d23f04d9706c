"""Lesson 22: At the analyzer."""

"""Panels and marks that several explorers share, or that make one too long for a file."""

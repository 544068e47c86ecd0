"""Comparisons with Sage's own implementations, and between our independent ones."""

"""Sage's root systems, weights and parameters, read once and handed to the kernel as tables."""

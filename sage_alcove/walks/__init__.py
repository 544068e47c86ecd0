"""Alcove walks, the formulas of the paper as sums over them, and pictures."""

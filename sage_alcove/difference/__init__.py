"""Difference operators as formulas: sums of functions of `x` times shifts and reflections."""

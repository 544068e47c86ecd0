"""Exact arithmetic on integer tuples and FLINT polynomials. Nothing here imports Sage."""

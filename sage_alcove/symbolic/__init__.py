"""Polynomials and scalars that contain symbols, each with the range in which its formula holds."""

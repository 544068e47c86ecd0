"""The symmetric polynomials of a classical type whose rank is a symbol."""

"""Families beside `E` and `P`, which come from the same operators."""

"""Exact rational functions in factors, and their images. No root system and no Sage enters."""

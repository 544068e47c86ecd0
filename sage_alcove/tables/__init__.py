"""Tables of many products: their files, and computing them in parallel."""

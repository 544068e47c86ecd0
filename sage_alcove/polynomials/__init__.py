"""The ring of polynomials as a Sage parent, with its bases."""

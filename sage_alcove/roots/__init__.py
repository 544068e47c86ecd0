"""Types, lattices, indices, Weyl groups, alcoves, and the parameters that belong to a type."""

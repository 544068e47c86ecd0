"""The double affine Weyl group and Hecke algebra, its localization, and its action."""

"""The bases, with a file for each family."""

from .macdonald import Nonsymmetric, Symmetric
from .monomials import Monomials, OrbitSums

__all__ = ["Monomials", "Nonsymmetric", "OrbitSums", "Symmetric"]

"""Names for Sage's objects, which carry no type information of their own."""

from typing import Any, TypeAlias

Scalar: TypeAlias = Any  # an element of a base field, or of a ring that a user hands over
SageRing: TypeAlias = Any
SageType: TypeAlias = Any  # a Cartan type
SageWeight: TypeAlias = Any  # an element of a realization of a root lattice
SageGroupElement: TypeAlias = Any
SageElement: TypeAlias = Any  # any other element, such as a symmetric function
SageParent: TypeAlias = Any
SageInteger: TypeAlias = Any
Picture: TypeAlias = Any
# What a user passed, before the function that reads it has checked it.
Input: TypeAlias = Any
# Lists, dictionaries, strings and numbers, as JSON and pickles hold them.
Data: TypeAlias = Any

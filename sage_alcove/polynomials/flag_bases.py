r"""
Sage's key, atom and Schubert polynomials, which come from flag varieties, in and out.

Each is a basis of the polynomials in `x_1, x_2, \ldots`. If exponents are compared from the last
variable on, the largest monomial of a key or an atom is its index, and that of a Schubert
polynomial is the Lehmer code of its permutation. So leading terms can be taken off one by one.
"""

from __future__ import annotations

from functools import cache
from importlib import import_module

from sage.combinat.permutation import from_lehmer_code
from sage.combinat.schubert_polynomial import SchubertPolynomialRing, SchubertPolynomialRing_xbasis
from sage.rings.integer_ring import ZZ

from ..arithmetic.limits.memory import watched
from ..arithmetic.vectors import accumulate
from ..coefficients.scalars import read_scalar
from ..coefficients.towers import monomials_of
from ..kernel.linear import peeled
from ..roots.indices import Index, show_index
from ..roots.lattices import Lattice
from ..roots.parameters import Parameters
from ..sage_types import Input, SageElement, SageParent, Scalar


def _family(ring: Input) -> type | None:
    """Return the class of a basis of keys or atoms. Older versions of Sage lack their module."""
    names = [x.__name__ for x in type(ring).__mro__ if x.__module__.endswith(".key_polynomial")]
    name = next((x for x in names if x.endswith("Basis")), None)
    return getattr(import_module("sage.combinat.key_polynomial"), name) if name else None


def is_flag_basis(ring: Input) -> bool:
    """Return whether ``ring`` holds key, atom or Schubert polynomials."""
    return isinstance(ring, SchubertPolynomialRing_xbasis) or _family(ring) is not None


def is_key_basis(ring: Input) -> bool:
    """Return whether ``ring`` holds key polynomials."""
    return getattr(_family(ring), "__name__", "") == "KeyPolynomialBasis"


def keys(ring: SageParent) -> SageParent:
    """Return the `E` at `q = t = 0`, which for `GL_n` are the keys, over the field of a ring."""
    params = Parameters(ring.lattice.kind, ring.params.field, (0, 0))
    return ring.at_parameters(params.with_factors(ring.params.scalars.is_factored)).E()


def _require_polynomial(terms: dict[Index, Scalar], ring: SageParent) -> None:
    if mu := next((mu for mu in terms if min(mu) < 0), None):
        raise ValueError(f"X[{show_index(mu)}] has a negative exponent, and {ring} holds none")


def from_keys(terms: dict[Index, Scalar], ring: SageParent) -> SageElement:
    """Return a combination of our keys in Sage's."""
    _require_polynomial(terms, ring)
    field = ring.base_ring()
    return ring._from_dict(
        {_key(ring, _trimmed(mu)): read_scalar(field, c) for mu, c in terms.items()}
    )


def _trimmed(exponents: Input) -> Index:
    entries = [*map(int, exponents)]
    while entries and not entries[-1]:
        entries.pop()
    return tuple(entries)


def _key(ring: SageParent, leading: Index) -> SageElement:
    """Return Sage's index of the basis element with this leading monomial."""
    if _family(ring) is None:
        size = max((place + e + 1 for place, e in enumerate(leading)), default=1)
        code = [*leading, *[0] * (size - len(leading))]
        return from_lehmer_code(code).remove_extra_fixed_points()
    size = ring._k or len(leading)
    if len(leading) > size:
        raise ValueError(f"the polynomial has {len(leading)} variables, and {ring} has {size}")
    return ring.indices()([*leading, *[0] * (size - len(leading))])


def _monomials(ring: SageParent, key: SageElement) -> dict[Index, Scalar]:
    """Return the monomials of a basis element, with no zeros at the end of their exponents."""
    if (family := _family(ring)) is None:
        poly = SchubertPolynomialRing(ZZ).monomial(key).expand()
    else:
        poly = family(ZZ, len(key) + 2)([*key, 0, 0]).expand()
    return {_trimmed(exponents): c for exponents, c in monomials_of(poly)}


def as_keys(lattice: Lattice, g: SageElement) -> list[tuple[Index, Scalar]] | None:
    """Return the indices of some of Sage's keys, if they are our `E` of `GL_n` at `q = t = 0`."""
    if not lattice.is_gl or not is_key_basis(g.parent()):
        return None
    terms = [(_trimmed(key), c) for key, c in g]
    fits = all(len(mu) <= lattice.size for mu, _ in terms)
    return [((*mu, *[0] * (lattice.size - len(mu))), c) for mu, c in terms] if fits else None


def read(lattice: Lattice, g: SageElement) -> list[tuple[Input, Scalar]]:
    """Return the monomials of an element of such a basis, each as a weight of ``lattice``."""
    if not (lattice.is_ambient or lattice.kind.classical.type() == "A"):
        raise ValueError(f"{g} has variables for the unit vectors, which type {lattice.kind} lacks")
    space, total = lattice.root_system.ambient_space(), dict[Index, Scalar]()
    for key, c in watched(g):
        for mu, count in _monomials(g.parent(), key).items():
            accumulate(total, mu, count * c)
    total = {mu: c for mu, c in total.items() if c}
    if (needed := max(map(len, total), default=0)) > space.dimension():
        raise ValueError(
            f"{g} is a polynomial in {needed} variables, and there are {space.dimension()} here; "
            f'take the type "GL{needed}"'
        )
    return [
        (space.sum_of_terms(enumerate(map(space.base_ring(), mu))), c) for mu, c in total.items()
    ]


def write(lattice: Lattice, terms: dict[Index, Scalar], ring: SageParent) -> SageElement:
    """Return a combination of monomials in such a basis."""
    if not lattice.is_ambient:
        raise ValueError(f'{ring} has variables for the unit vectors; take lattice="GL"')
    _require_polynomial(terms, ring)
    key = cache(lambda mu: _key(ring, mu))
    found = peeled(
        {_trimmed(mu): read_scalar(ring.base_ring(), c) for mu, c in terms.items()},
        lambda mu: _monomials(ring, key(mu)),
        lambda mu: (-len(mu), *(-e for e in reversed(mu))),
    )
    return ring._from_dict({key(mu): c for mu, c in found.items()})

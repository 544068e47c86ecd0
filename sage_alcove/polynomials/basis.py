"""What all bases share: indices, conversions between them, and the choice of a product."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from itertools import product
from typing import Any

from sage.categories.algebras import Algebras
from sage.categories.homset import Hom
from sage.categories.morphism import SetMorphism
from sage.categories.sets_cat import Sets
from sage.combinat.free_module import CombinatorialFreeModule
from sage.structure.element import parent
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from .. import storage
from ..arithmetic.vectors import Vector, accumulate
from ..roots.lattices import Index, Lattice, show_index, stored_lattice
from ..roots.parameters import Operation
from ..sage_types import Data
from . import conversions
from .element import Polynomial


class Keys(UniqueRepresentation, Parent):
    """
    The weights that index a basis, where they are not all of Sage's lattice.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: keys = MacdonaldPolynomials("A2").P().basis().keys(); keys
        Dominant weights of type ['A', 2]
        sage: keys.an_element() in keys, -keys.an_element() in keys
        (True, False)
    """

    def __init__(self, lattice: Lattice, dominant: bool) -> None:
        self._lattice, self._dominant = lattice, dominant
        Parent.__init__(self, facade=lattice.realization(), category=Sets().Infinite())

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("keys", self._lattice.data(), self._dominant)

    def _repr_(self) -> str:
        return f"{'Dominant weights' if self._dominant else 'Weights'} of type {self._lattice.kind}"

    def _element_constructor_(self, index: Any) -> Any:
        return self._lattice.key(self._lattice.read(index, self._dominant))

    def __contains__(self, key: Any) -> bool:
        try:
            return parent(key) is self._lattice.realization() and self(key) == key
        except ValueError:
            return False

    def _an_element_(self) -> Any:
        return self(self._lattice.smallest())


class Basis(CombinatorialFreeModule):
    """
    One basis of a ring of Macdonald polynomials, or of its invariants.

    An index is a tuple of coordinates, an element of any realization of the weight lattice, or a
    ``Partition``. Calling a basis converts a polynomial to it.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A2")
        sage: P = M.P()
        sage: P[1,1] == P[RootSystem("A2").root_lattice().highest_root()] == P[Partition([2, 1])]
        True
        sage: P(M.X()[1,0] + M.X()[-1,1] + M.X()[0,-1])
        P[1,0]
        sage: P[1,-1]
        Traceback (most recent call last):
        ...
        ValueError: [1,-1] is not dominant; the dominant weight of its orbit is [0,1]
    """

    Element: type = Polynomial
    _letter = ""
    _latex_letter = ""
    _symmetric = False

    def __init__(self, ring: Any) -> None:
        self._ring = ring
        self._lattice: Lattice = ring._lattice
        self._parameters = ring._parameters
        lattice, field = self._lattice, ring.base_ring()
        whole = lattice.is_full and not (lattice.is_ambient or self._symmetric)
        keys = lattice.realization() if whole else Keys(lattice, self._symmetric)
        owner = ring.invariants() if self._symmetric else ring
        CombinatorialFreeModule.__init__(
            self,
            field,
            keys,
            category=[owner.Realizations(), Algebras(field).Commutative().WithBasis()],
            prefix=self._letter,
            sorting_key=lambda key: lattice.order(lattice.index(key)),
            sorting_reverse=True,
        )

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("part", self._ring, self._letter)

    def _repr_(self) -> str:
        return f"{self._ring} in the {self._letter} basis"

    def _key(self, index: Any) -> Any:
        return self._lattice.key(self._lattice.read(index, self._symmetric))

    def __getitem__(self, index: Any) -> Any:
        return self.term(index)

    def monomial(self, index: Any) -> Any:
        """
        Return the basis element for ``index``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").E().monomial((1, -1))
            E[1,-1]
        """
        return self.term(index)

    def term(self, index: Any, coeff: Any = 1) -> Any:
        """
        Return ``coeff`` times the basis element for ``index``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").E().term((1, -1), 3)
            3*E[1,-1]
        """
        return self._from_dict({self._key(index): self.base_ring()(coeff)})

    def sum_of_terms(self, terms: Iterable[tuple[Any, Any]], distinct: bool = False) -> Any:
        """
        Return the sum of the terms that pairs of an index and a coefficient describe.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").X().sum_of_terms([(1, 2), (-1, 1), (1, 3)])
            X[-1] + 5*X[1]
        """
        total: dict[Any, Any] = {}
        for index, coefficient in terms:
            accumulate(total, self._key(index), self.base_ring()(coefficient))
        return self._from_dict(total)

    def one_basis(self) -> Any:
        """
        Return the key of the unit.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").P().one_basis()
            0
        """
        return self._lattice.key((0,) * self._lattice.size)

    def product_on_basis(self, left: Any, right: Any) -> Any:
        """
        Return the product of two basis elements.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1", q=0).P().product_on_basis(1, 1)
            P[2] + (t + 1)*P[0]
        """
        return self[left] * self[right]

    def construction(self) -> None:
        """
        Return ``None``: a basis depends on its parameters, so no functor of the field makes it.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").P().construction() is None
            True
        """

    def _an_element_(self) -> Any:
        return self[self._lattice.smallest()] + 2 * self.one()

    def some_elements(self) -> list[Any]:
        """
        Return a few small elements.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").E().some_elements()
            [0, E[0], q*E[1], E[1] + 2*E[0]]
        """
        scalar = self.base_ring().gen()
        return [
            self.zero(),
            self.one(),
            self.term(self._lattice.smallest(), scalar),
            self.an_element(),
        ]

    def _repr_term(self, key: Any) -> str:
        return f"{self._letter}[{show_index(self._lattice.index(key))}]"

    def _latex_term(self, key: Any) -> str:
        return f"{self._latex_letter}{{({show_index(self._lattice.index(key))})}}"

    def _is_sibling(self, other: Any) -> bool:
        return isinstance(other, Basis) and other._ring is self._ring

    def _coerce_map_from_(self, other: Any) -> Any:
        if self._is_sibling(other) and (other._symmetric or not self._symmetric):
            return SetMorphism(Hom(other, self, Algebras(self.base_ring())), self._convert)
        if isinstance(other, Parent) and self.base_ring().has_coerce_map_from(other):
            return SetMorphism(Hom(other, self, Sets()), self._constant)
        return None

    def __call__(self, x: Any = 0) -> Any:
        # Sage claims a coercion from every Laurent polynomial ring to a fraction field, so it
        # would take such a polynomial for a scalar.
        if conversions.is_laurent(self._ring, x):
            return self._element_constructor_(x)
        return CombinatorialFreeModule.__call__(self, x)

    def _constant(self, scalar: Any) -> Any:
        return self._from_dict({self.one_basis(): self.base_ring()(scalar)})

    def _element_constructor_(self, x: Any) -> Any:
        other = parent(x)
        if self._is_sibling(other):
            return self._convert(x)
        if isinstance(other, Basis):
            raise TypeError(
                f"an element of {other._ring} does not convert to {self._ring}; use "
                "f.specialize(...) to change parameters"
            )
        if (foreign := conversions.from_foreign(self._ring, x)) is not None:
            return self._convert(foreign)
        if isinstance(x, (tuple, list)) or hasattr(other, "simple_coroots") or hasattr(x, "to_exp"):
            return self[x]
        if isinstance(x, str) or x not in self.base_ring():
            raise TypeError(
                f"{x!r} is neither a polynomial on these weights nor a scalar of {self.base_ring()}"
            )
        return self._constant(x)

    def _convert(self, f: Any) -> Any:
        """Return an element of another basis of the same ring in this one."""
        return f if f.parent() is self else self._from_plain(f.parent()._to_plain(f))

    def _to_plain(self, f: Any) -> Any:
        """Return ``f`` in the one of X, E, P and m that this basis rescales."""
        return f

    def _from_plain(self, f: Any) -> Any:
        """Return an element of X, E, P or m in this basis."""
        raise NotImplementedError

    def _from_indices(self, coefficients: Mapping[Index, Any]) -> Any:
        key = self._lattice.key
        return self._from_dict({key(index): c for index, c in coefficients.items()})

    def _pieces(self, f: Any) -> dict[tuple[int, int], Vector]:
        """Split ``f`` into the kernel's vectors, one for each degree and sheet."""
        lattice = self._lattice
        pieces: dict[tuple[int, int], Vector] = {}
        for index, coefficient in f._indexed().items():
            weight, degree = lattice.split(index)
            pieces.setdefault((degree, lattice.geometry.sheet(weight)), {})[weight] = coefficient
        return pieces

    def _apply(self, operation: Operation, *elements: Any) -> Any:
        """Run a multilinear function of the kernel whose result lies in this basis."""
        total: dict[Index, Any] = {}
        for pieces in product(*(self._pieces(f).items() for f in elements)):
            degree = sum(degree for (degree, _), _ in pieces)
            vector = self._parameters.compute(operation, *(vector for _, vector in pieces))
            for weight, coefficient in vector.items():
                accumulate(total, self._lattice.join(weight, degree), coefficient)
        return self._from_indices(total)


@storage.reader("keys")
def _stored_keys(weights: Data, dominant: bool) -> Keys:
    return Keys(stored_lattice(weights), dominant)

"""
A combination of basis elements, as an element of Sage's free module: a polynomial, or one of the
algebra. Its parent provides ``scalars``, and maps between its plain indices and Sage's keys.

Sage's compiled methods read a dictionary of their own. It stays empty until one of them is called.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial, wraps
from itertools import starmap
from operator import add, mul
from typing import Self, TypeVar

from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.integer_ring import ZZ
from sage.structure.element import parent

from ..arithmetic.limits.memory import watched
from ..coefficients.boundary import Coefficient, Held, Scalars, mapped
from ..coefficients.display import Displayed, LongSum
from ..internal import internal
from ..sage_types import Data, Input, SageElement, SageParent, SageWeight, Scalar

_T = TypeVar("_T")


def held_sum(scalars: Scalars, vectors: Iterable[Held]) -> Held:
    """Return the sum of some vectors."""
    total: Held = {}
    for vector in vectors:
        sums: dict[
            tuple[int, int], tuple[Coefficient, Coefficient]
        ] = {}  # an orbit shares its terms
        for index, c in watched(vector.items()):
            if (old := total.get(index)) is None:
                total[index] = c
                continue
            if (pair := (id(old), id(c))) not in sums:
                sums[pair] = scalars.combined(add, old, c), old  # which keeps its address taken
            if found := sums[pair][0]:
                total[index] = found
            else:
                del total[index]
    return total


class LinearElement(LongSum, IndexedFreeModuleElement):
    """The linear structure and the printing. Only a call that returns fractions builds any."""

    _terms: Held | None = None
    _is_filled = True

    @classmethod
    @internal
    def of(cls, module: SageParent, terms: dict[Data, Coefficient]) -> Self:
        """Return the element with these nonzero coefficients, which it takes over."""
        element = module.element_class(module, {})
        element._terms, element._is_filled = terms, False
        return element

    @internal
    def held_terms(self) -> dict[Data, Coefficient]:
        """Return the coefficient of each index. The dictionary is the element's own."""
        if self._terms is None:
            module, terms = self.parent(), self.monomial_coefficients(copy=False)
            given = {module.index_of(key): c for key, c in terms.items()}
            self._terms = mapped(given, module.scalars.read)
        return self._terms

    def _fill(self) -> None:
        if not self._is_filled:
            module = self.parent()
            given = module.scalars.given(self.held_terms())
            terms = {module.key_of(index): c for index, c in watched(given.items())}
            IndexedFreeModuleElement.monomial_coefficients(self, False).update(terms)
            self._is_filled = True

    def _shown(self, tex: bool, show: Callable[[Coefficient], _T]) -> Iterator[tuple[_T, str]]:
        module, texts = self.parent(), dict[int, _T]()
        name, options = module._latex_term if tex else module._repr_term, module.print_options()
        keys = {module.key_of(index): c for index, c in self.held_terms().items()}
        for key in watched(
            sorted(keys, key=options["sorting_key"], reverse=options["sorting_reverse"])
        ):
            if id(c := keys[key]) not in texts:
                texts[id(c)] = show(c)
            yield texts[id(c)], name(key)

    def _shown_terms(self, tex: bool) -> Iterator[tuple[str, str]]:
        return self._shown(tex, partial(self.parent().scalars.show, tex=tex))

    def _sketched_terms(self) -> Iterator[tuple[str | int, str]]:
        return self._shown(False, self.parent().scalars.sketch)

    @internal
    def has_same_terms(self, other: Self) -> bool:
        """Return whether another element of the same parent has equal coefficients."""
        mine, theirs = self.held_terms(), other.held_terms()
        if mine.keys() != theirs.keys():
            return False
        pairs = {(id(c), id(theirs[index])): (c, theirs[index]) for index, c in mine.items()}
        return all(starmap(self.parent().scalars.equal, pairs.values()))

    def __bool__(self) -> bool:
        return len(self) > 0

    @property
    def _monomial_coefficients(self) -> dict[SageWeight, Scalar]:
        return self.monomial_coefficients(copy=False)

    def __copy__(self) -> Self:
        return self

    def __len__(self) -> int:
        return len(self.held_terms())

    def length(self) -> int:
        """Return the number of terms."""
        return len(self)

    def is_zero(self) -> bool:
        """Return whether this element is 0."""
        return not self

    def support(self) -> SageElement:
        """
        Return the keys of the terms, which are Sage's weights. :meth:`dict` has plain tuples.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: list(MacdonaldPolynomials("A2").P()[2,1].support())
            [2*Lambda[1] + Lambda[2]]
        """
        key, one = self.parent().key_of, self.base_ring().one()
        ones = {key(index): one for index in watched(self.held_terms())}
        return super(LinearElement, self.parent().element_class(self.parent(), ones)).support()

    def _add_(self, other: Self) -> Self:
        return self.of(
            self.parent(), held_sum(self.parent().scalars, [self.held_terms(), other.held_terms()])
        )

    def _sub_(self, other: Self) -> Self:
        return self + -other

    def _neg_(self) -> Self:
        return self._scaled(-1)

    def _scaled(self, x: Scalar) -> Self:
        scalars = self.parent().scalars
        if parent(x) is scalars.field and (
            x == 1 or x == -1
        ):  # however it is written, as in 1/(-1)
            x = 1 if x == 1 else -1
        factor = scalars.read(x)
        terms = mapped(self.held_terms() if x else {}, lambda c: scalars.combined(mul, c, factor))
        return self.of(self.parent(), terms)

    def _acted_upon_(self, scalar: Input, self_on_left: bool = False) -> Self | None:
        field, other = self.base_ring(), parent(scalar)
        if other is field or other is self.parent().scalars.held:
            return self._scaled(scalar)
        return (
            self._scaled(field(scalar))
            if other in (ZZ, int) or field.has_coerce_map_from(other)
            else None
        )


def _after_filling(method: Callable[..., object]) -> Callable[..., object]:
    @wraps(method)
    def call(self: LinearElement, /, *arguments: object, **keywords: object) -> object:
        for x in (self, *arguments):
            if isinstance(x, LinearElement):
                x._fill()
        return method(self, *arguments, **keywords)

    return call


# All that Sage's class does, in this version or a later one, finds the fractions. These need none.
_INDEPENDENT = {
    "__new__",
    "__init__",
    "__setstate__",
    "__deepcopy__",
    "_lmul_",
    "_rmul_",
}
_OWN = {*vars(LinearElement), *vars(LongSum), *vars(Displayed)}
for _name, _method in vars(IndexedFreeModuleElement).items():
    if callable(_method) and _name not in _INDEPENDENT and _name not in _OWN:
        setattr(LinearElement, _name, _after_filling(_method))

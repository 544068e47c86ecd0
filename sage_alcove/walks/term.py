"""The term that one walk contributes to a formula."""

from __future__ import annotations

from functools import cached_property
from math import prod
from typing import TYPE_CHECKING, NamedTuple, Protocol, TypeAlias, TypeVar

from sage.structure.sage_object import SageObject

from .. import storage
from ..arithmetic.rational import Rational
from ..coefficients.display import Displayed, Formula
from ..internal import internal
from ..roots.alcove import Alcove
from ..roots.indices import Index
from ..sage_types import Input, SageElement, SageWeight, Scalar
from .walk import AlcoveWalk

if TYPE_CHECKING:
    from .expansion import Expansion


Label: TypeAlias = Index | Alcove
Total: TypeAlias = SageElement  # a polynomial, or an element of the localized algebra


_L = TypeVar("_L")


class Factors(NamedTuple):
    """The factors of one term. Those that a formula lacks are ``None``."""

    sign: int
    steps: list[Rational]
    scalar: Rational | None = None
    b: Rational | None = None
    e: Rational | None = None


class Rule(Protocol[_L]):
    """
    What a formula tells its expansion: see the two that exist, for polynomials and for the DAHA.
    """

    title: str
    one: Rational

    def factors_of(self, walks: tuple[AlcoveWalk, ...]) -> Factors:
        """Return the paper's factors for the walks of a term."""

    def label_of(self, end: Alcove) -> _L:
        """Return the label of a term whose walk has this end."""

    def read_label(self, index: Input) -> _L:
        """Return a user's index as a label."""

    def index_of(self, label: _L) -> SageWeight | Alcove:
        """Return a label as users see it."""

    def normalized(self, label: _L, value: Rational) -> Rational:
        """Return the coefficient that the paper's value stands for."""

    def in_field(self, value: Rational) -> Scalar:
        """Return a generic value in the base field."""

    def formula(self, value: Rational) -> Formula:
        """Return a generic value for display."""

    def total(self, terms: dict[_L, Rational]) -> Total:
        """Return the element with these generic coefficients."""


@storage.reader("term")
class Term(Displayed, SageObject):
    """
    The term that one walk contributes to a formula.

    The factors are the paper's own, and so may hold square roots of `t`. The coefficient belongs
    to the basis of the expansion.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: term = MacdonaldPolynomials("A1").walks().PP(3, 5)[12]; term
        Term P[4] * q*(1 - t)*(1 - q^5)*(1 - q^4*t^2)*(1 - q^5*t^2)/((1 - q*t)*(1 - q^4*t)*(1 -
        q^5*t)^2)
        sage: term.walk()
        Walk 'bc' of type (pi1, 1, 0) from x[5]
        sage: term.factors()
        {'b_h': 1,
         'c_k': [q*t^(1/2)*(1 - t)/(1 - q*t), (1 - q^5)*(1 - q^5*t^2)/(1 - q^5*t)^2],
         'e_h': (1 - q^4*t^2)/(t^(1/2)*(1 - q^4*t)),
         'scalar': 1,
         'sign': 1}
    """

    def __init__(self, expansion: Expansion, walks: tuple[AlcoveWalk, ...]) -> None:
        self._expansion, self._rule, self._walks = expansion, expansion._rule, walks

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("term", self._expansion, self._walks)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Term):
            return False
        return (self._expansion._recipe, self._walks) == (other._expansion._recipe, other._walks)

    def __hash__(self) -> int:
        return hash(self._walks)

    @cached_property
    def _factors(self) -> Factors:
        return self._rule.factors_of(self._walks)

    @cached_property
    @internal
    def own_label(self) -> Label:
        """The label of this term."""
        return self._rule.label_of(self._walks[-1].end())

    @internal
    def step_product(self) -> Rational:
        """Return the sign times the factors of the steps."""
        one = self._rule.one
        return prod(self._factors.steps, start=one if self._factors.sign > 0 else -one)

    @internal
    def generic_value(self) -> Rational:
        """Return the coefficient with generic parameters."""
        others = [x for x in self._factors[2:] if x is not None]
        return self._rule.normalized(self.own_label, prod(others, start=self.step_product()))

    def _show(self, tex: bool) -> str:
        element = self._rule.total({self.own_label: self._rule.one})._show(tex)
        scalar = self._expansion.weight(self)._show(tex)
        scalar = f"({scalar})" if scalar[0] == "-" else scalar
        return rf"{element} \cdot {scalar}" if tex else f"Term {element} * {scalar}"

    def walk(self) -> AlcoveWalk:
        """
        Return the walk. For a product of two `E` this is the second of :meth:`walks`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().E(-2)[1].walk()
            Walk 'cf' of type (1, 0) from 1
        """
        return self._walks[-1]

    def walks(self) -> tuple[AlcoveWalk, ...]:
        """
        Return the pair `(p, h)` of Remark 4.5 or of Theorem 4.13, or else the one walk.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().EE(-1, 1)[0].walks()
            (Walk 'c' of type (pi1, 0) from 1, Walk 'g' of type (pi1, 1) from x[1]*s1)
        """
        return self._walks

    def index(self) -> SageWeight | Alcove:
        """
        Return the index of the basis element that this term multiplies.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().E(-2)[1].index()
            0
        """
        return self._rule.index_of(self.own_label)

    def coefficient(self) -> Scalar:
        """
        Return the coefficient, in the base field.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().E(-2)[1].coefficient().factor()
            (t - 1) * (q*t - 1)^-1
        """
        return self._rule.in_field(self.generic_value())

    def b(self) -> Formula:
        """
        Return `b_h`, the factor for the start of the walk.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().PP(3, 5)[2].b()
            t^(1/2)*(1 - q^5)/(1 - q^5*t)
        """
        return self._rule.formula(self._factors.b or self._rule.one)

    def e(self) -> Formula:
        """
        Return `e_h`, the factor for the end of the walk.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().PP(3, 5)[12].e()
            (1 - q^4*t^2)/(t^(1/2)*(1 - q^4*t))
        """
        return self._rule.formula(self._factors.e or self._rule.one)

    def c(self, k: int | None = None) -> Formula | list[Formula]:
        """
        Return the factor `c_k` of step ``k``, counted from 1, or the list of them all.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().PP(3, 5)[12].c(2)
            (1 - q^5)*(1 - q^5*t^2)/(1 - q^5*t)^2
        """
        factors = [self._rule.formula(value) for value in self._factors.steps]
        if k is not None and k not in range(1, len(factors) + 1):
            raise ValueError(f"the steps are numbered 1 to {len(factors)}, not {k}")
        return factors if k is None else factors[k - 1]

    def factors(self) -> dict[str, int | Formula | list[Formula]]:
        """
        Return the factors whose product is the paper's coefficient.

        ``scalar`` is what else the formula has, such as the final direction in Theorem 3.3(b).

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().E(-1)[1].factors()
            {'c_k': [(1 - t)/(t^(1/2)*(1 - q*t))], 'scalar': t^(1/2), 'sign': 1}
        """
        pairs = zip(("scalar", "b_h", "e_h"), self._factors[2:])
        shown = {name: self._rule.formula(value) for name, value in pairs if value is not None}
        return {"sign": self._factors.sign, **shown, "c_k": self.c()}

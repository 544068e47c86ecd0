"""One difference operator."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from math import prod
from operator import mul
from typing import TYPE_CHECKING

from sage.structure.element import Element
from sage.structure.richcmp import op_EQ, op_NE

from .. import storage
from ..arithmetic.limits.memory import guarded, watched
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.progress import progress
from ..arithmetic.rational import Rational
from ..arithmetic.sums import checked_total, summable
from ..arithmetic.vectors import accumulate, plus
from ..coefficients.display import LongSum
from ..coefficients.factored import Factored
from ..coefficients.operands import Operator
from ..coefficients.printer import show_sum
from ..coefficients.scalars import (
    exact,
    is_infinite,
    laurent_terms,
    read_integer,
    read_substitution,
)
from ..coefficients.towers import generators
from ..daha.element import HeckeElement
from ..daha.radicals import Radicals
from ..internal import internal
from ..polynomials.element import Polynomial
from ..polynomials.specialization import generator_values, specialization
from ..roots.alcove import show_word
from ..roots.indices import is_sequence, show_index
from ..roots.spectra import pairing
from ..roots.weyl import read_weyl_element, reduced
from ..sage_types import Data, Input, SageElement, Scalar
from .words import Key

if TYPE_CHECKING:
    from .algebra import DifferenceOperators


class DifferenceOperator(LongSum, Element):
    r"""
    A sum of terms `c(x) T_\nu w`: a reflection `w` acts first, then a shift, then a function.

    Operators add, compose and compare. ``D * f`` applies one to a polynomial of this package, and
    ``D(c)`` to any rational function of the `x_i`. In ``D * c`` such a function is an operator
    itself.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("GL2"); D = M.difference_operator((1,0)); D
        (t*x1 - x2)/(x1 - x2)*T[1,0] + (t*x2 - x1)/(x2 - x1)*T[0,1]
        sage: D * M.P()[2,1]
        (q^2*t + q)*P[2,1]
    """

    __array_ufunc__ = None

    def __init__(self, algebra: DifferenceOperators, terms: Mapping[Key, Factored]) -> None:
        Element.__init__(self, algebra)
        self._algebra, self._terms = algebra, {key: c for key, c in terms.items() if c}

    @classmethod
    @internal
    def of_summands(
        cls, algebra: DifferenceOperators, terms: Mapping[Key, Sequence[Rational]]
    ) -> DifferenceOperator:
        """Return the operator whose coefficients are these sums."""
        field = algebra.field
        sums = ((key, field.added([x.reduced() for x in own if x])) for key, own in terms.items())
        return cls(algebra, {key: field.from_summands(own) for key, own in watched(sums)})

    @internal
    def summands(self) -> dict[Key, Sequence[Rational]]:
        """Return the summands of each coefficient."""
        return {key: c.summands() for key, c in self._terms.items()}

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce("difference operator", self._algebra, self._terms)

    def __hash__(self) -> int:
        return hash(frozenset(self._terms))

    # Reading it

    def __len__(self) -> int:
        return len(self._terms)

    def __bool__(self) -> bool:
        return bool(self._terms)

    def _keys(self) -> list[Key]:
        def place(key: Key) -> Data:
            *orbit, length, weight = self._algebra.coweights.order(key[0])
            return orbit, -length, weight, len(key[1]), key[1]

        return sorted(self._terms, key=place, reverse=True)

    _commutes = False

    def _shown_terms(self, tex: bool) -> Iterator[tuple[str, str]]:
        algebra = self._algebra
        for nu, word in watched(self._keys()):
            # In each factor, the monomial that the shift enlarges comes first.
            rates = (
                pairing(algebra.lattice, x, algebra.coweights, nu) for x in algebra.lattice.units()
            )
            show = algebra.field.printer(
                dict(zip(algebra.field.symbols, map(Fraction, rates))), tex
            )
            if tex:
                names = [f"T_{{({show_index(nu)})}}"] * any(nu) + show_word(word, True)
            else:
                names = [f"T[{show_index(nu)}]"] * any(nu) + [f"s[{show_index(word)}]"] * bool(word)
            texts = [*map(show, self._terms[nu, word].printed())]
            yield show_sum(texts, tex), (" " if tex else "*").join(names)

    def dict(self) -> Mapping[Data, Scalar]:
        r"""
        Return the coefficients, keyed by the shifts; or, if there are reflections, by shift and
        word.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("GL2").difference_operator((1,0)).dict()
            {(0, 1): (x1 - t*x2)/(x1 - x2), (1, 0): (t*x1 - x2)/(x1 - x2)}
        """
        has_words = any(word for _, word in self._terms)
        return {key if has_words else key[0]: self._terms[key] for key in self._keys()}

    def __getitem__(self, key: Input) -> Scalar:
        algebra = self._algebra
        nu, word = (
            key if type(key) is tuple and len(key) == 2 and is_sequence(key[0]) else (key, ())
        )
        own = algebra.coweights.read(nu), read_weyl_element(algebra.lattice.kind, word)
        return self._terms.get(own, algebra.field.zero())

    def __iter__(self) -> Iterator[tuple[Data, Scalar]]:
        return iter(self.dict().items())

    def restricted(self) -> DifferenceOperator:
        """
        Return the operator without reflections that does the same to symmetric polynomials.

        EXAMPLES::

            sage: from sage_alcove import DoubleAffineHeckeAlgebra
            sage: DoubleAffineHeckeAlgebra("GL2").T(1).difference_operator().restricted()
            v
        """
        terms: dict[Key, list[Rational]] = {}
        for (nu, _), own in self.summands().items():
            terms.setdefault((nu, ()), []).extend(own)
        return self.of_summands(self._algebra, terms)

    @guarded
    def specialize(self, **values: Input) -> DifferenceOperator:
        """
        Return the operator at special parameters, with the keywords of ``f.specialize``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("GL2").difference_operator((1,0)).specialize(t=0)
            -x2/(x1 - x2)*T[1,0] - x1/(x2 - x1)*T[0,1]
        """
        old = self._algebra
        target, image = specialization(old.params, values)
        new = old.counterpart_in(old.polynomial_ring.at_parameters(target))
        given, images = generator_values(old.params, values), []
        for name, x in generators(old.params.field).items():
            if is_infinite(given.get(name)):
                images.append(given[name])
            elif name in given or name in generators(target.field) or self._has_variable(name):
                images.append(exact(image(old.params.coefficient(x))))
            else:  # the variable has left the field
                images.append(0)
        return new.lifted(old.field.values, images, self.summands())

    def _has_variable(self, name: str) -> bool:
        return any(name in c.names() for c in self._terms.values())

    @internal
    def subs(self, *pairs: Input, **values: Input) -> DifferenceOperator:
        """Do what :meth:`specialize` does."""
        return self.specialize(**read_substitution(pairs, values))

    substitute = subs

    # Arithmetic

    def _beside(self, x: Input) -> tuple[DifferenceOperator, DifferenceOperator]:
        """Return this operator and another, or a function, in one algebra."""
        algebra = self._algebra
        x = x.difference_operator() if isinstance(x, HeckeElement) else x
        if isinstance(x, DifferenceOperator) and not algebra.holds(x.parent().polynomial_ring):
            algebra = x.parent()
        return algebra(self), algebra(x)

    @guarded
    def __add__(self, other: Input) -> DifferenceOperator:
        (left, right), terms = self._beside(other), dict[Key, Factored]()
        for key, c in watched([*left._terms.items(), *right._terms.items()]):
            accumulate(terms, key, c)
        return type(self)(left._algebra, terms)

    __radd__ = _add_ = __add__

    def __neg__(self) -> DifferenceOperator:
        return type(self)(self._algebra, {key: -c for key, c in self._terms.items()})

    def __sub__(self, other: Input) -> DifferenceOperator:
        return self + -self._beside(other)[1]

    @guarded
    def __mul__(self, other: Input) -> SageElement:
        if isinstance(other, Polynomial):
            return self._applied(other)
        (left, right), terms = self._beside(other), dict[Key, list[Rational]]()
        algebra, theirs = left._algebra, right.summands()
        check(
            prod(sum(map(len, x.summands().values())) for x in (left, right)) * TERM * 100,
            "this product",
        )
        for (nu, u), own in progress(left.summands().items(), "terms"):
            for (eta, w), values in theirs.items():
                key = (
                    plus(nu, algebra.coweights.act(u, eta)),
                    reduced(algebra.lattice.geometry, u + w),
                )
                moved = [*map(algebra.action((nu, u)), values)]
                terms.setdefault(key, []).extend(x * y for x in own for y in moved)
        return self.of_summands(algebra, terms)

    _mul_ = __mul__

    def __truediv__(self, other: Input) -> DifferenceOperator:
        return self * ~self._algebra.function(other)

    def __pow__(self, exponent: Input, modulus: None = None) -> DifferenceOperator:
        count = read_integer(exponent, "the exponent of an operator", 0)
        check(count * TERM * 100, "this power")
        return reduce(mul, [self] * count, self._algebra(1))

    @internal
    def combined(self, operation: Operator, x: Input, is_left: bool) -> SageElement:
        """Return a sum, a product or a quotient with something that ``is_left`` or is not."""
        return operation(*self._beside(x)[::-1]) if is_left else operation(self, x)

    def __eq__(self, other: object) -> bool:
        try:
            left, right = self._beside(other)
        except TypeError:
            return False
        return left._terms.keys() == right._terms.keys() and not left - right

    def __ne__(self, other: object) -> bool:
        return not self == other

    def _richcmp_(self, other: DifferenceOperator, op: int) -> bool:
        return (self == other) == (op == op_EQ) if op in (op_EQ, op_NE) else NotImplemented

    # Applying it

    @guarded
    def __call__(self, x: Input) -> SageElement:
        if isinstance(x, Polynomial):
            return self._applied(x)
        return self._image(self._algebra.function(x))

    def _image(self, c: Factored) -> Factored:
        algebra, terms = self._algebra, [self._algebra.field.values.zero]
        for key, own in progress(self.summands().items(), "terms"):
            moved = summable(algebra.action(key)(c.value()))
            terms += [x * moved for x in own]
        what = "applying this formula, which f.macdonald_operator and h * f do without,"
        return algebra.field.from_value(checked_total(terms, what))

    def _applied(self, f: Polynomial) -> Polynomial:
        basis, algebra = f.parent(), self._algebra
        if not algebra.holds(ring := basis.polynomial_ring):
            return algebra.counterpart_in(ring)(self)._applied(f)
        image, params = self._image(algebra.function(f)), algebra.params
        try:
            terms = laurent_terms(params.field, image.fraction(), algebra.field.symbols, {})
        except TypeError:
            raise ValueError(
                "the image is a rational function, and no polynomial; Macdonald's operators act on "
                "symmetric polynomials, and D(f.expand()) gives this function"
            ) from None
        g = algebra.polynomial_ring.X().sum_of_terms(terms.items())
        with suppress(TypeError, ValueError):  # the ring of f may hold the image too
            if algebra.algebra is None or ring.params.is_twin(params):
                g = ring.X().sum_of_terms(terms.items())
            else:
                read = Radicals(algebra.algebra.setting, ring.params).read
                g = ring.X().sum_of_terms((mu, read(c)) for mu, c in terms.items())
        basis = basis.counterpart_in(g.parent().polynomial_ring)
        return (basis if basis.symmetric and g.is_symmetric() else basis.nonsymmetric())(g)


@storage.reader("difference operator")
def _stored(algebra: DifferenceOperators, terms: dict[Key, Factored]) -> DifferenceOperator:
    return algebra.element_class(algebra, terms)

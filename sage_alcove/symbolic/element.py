"""A polynomial with symbolic indices, as a user sees it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NoReturn

from sage.structure.element import Expression
from sage.structure.factorization import Factorization
from sage.structure.sage_object import SageObject

from .. import storage
from ..arithmetic.domains import Substitution, variable
from ..arithmetic.limits.memory import guarded, watched
from ..arithmetic.limits.size import undecided
from ..arithmetic.rational import Rational
from ..arithmetic.sums import total
from ..coefficients.display import Formula, LongSum
from ..coefficients.forms import Form, symbols_in
from ..coefficients.poles import PoleError
from ..coefficients.printer import JackPrinter, Printer, show_sum
from ..coefficients.scalars import exact, read_substitution, substitute
from ..coefficients.towers import generators, names_in, variables
from ..internal import internal
from ..polynomials.basis import Basis
from ..polynomials.element import Polynomial
from ..polynomials.foreign import SymbolicWeights
from ..polynomials.operators import Operators
from ..polynomials.specialization import specialization
from ..roots.indices import show_index
from ..sage_types import Data, Input, SageElement, SageRing, Scalar
from .combination import Combination, Source
from .fields import FIRST, symbolic_field
from .indices import SymbolicIndex, chamber, public_index, read_form, read_index, sorting_key
from .regions import Region


def show_element(basis: Basis, index: SymbolicIndex, tex: bool) -> str:
    """Return a basis element as text or LaTeX."""
    text = show_index(form.show(tex) for form in index)
    return f"{basis.latex_letter}{{({text})}}" if tex else f"{basis.letter}[{text}]"


class _NeedsIntegers(ValueError, AttributeError):
    """A method of ordinary polynomials has been asked of one with symbols."""


class SymbolicPolynomial(LongSum, SymbolicWeights, SageObject):
    r"""
    A combination of the `P`, or of the `E`, whose indices are linear in some symbols.

    It stands for one ordinary polynomial for each choice of integers that :meth:`conditions`
    allows. You can add such combinations, multiply them by scalars and by ordinary polynomials, and
    compare them; ``==`` decides an identity for all values of the symbols. See :doc:`/symbolic`.

    ALGORITHM: The transfer of Theorems 4.2 and 4.4, or Corollary 4.1, runs with each `q^k` as a
    variable. A coefficient is kept as a sum of products, and is expanded only on request.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: M = MacdonaldPolynomials("A1"); X, E, P = M.X(), M.E(), M.P(); k = var("k")
        sage: P[1] * P[k]
        P[k+1] + (1 - q^k)*(1 - q^(k-1)*t^2)/((1 - q^(k-1)*t)*(1 - q^k*t))*P[k-1]
        sage: X[1] * E[k]
        E[k+1] - q^k*(1 - t)/(1 - q^k*t)*E[-k+1]
        sage: P[1] * (P[2] * P[k]) == (P[1] * P[2]) * P[k]
        True

    REFERENCES: [Yip2012]_, Examples 5.1 and 5.2
    """

    __array_ufunc__ = None
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, data: Combination) -> None:
        self._data, self._basis, self._field = data, data.basis, data.field

    def __reduce__(self) -> storage.Reduction:
        def plain(form: Form) -> Data:
            return form.constant, form.terms

        data, to_sage = self._data, self._field.converter.to_sage
        sources = [(to_sage(c), b, [*map(plain, nu)], list(f)) for c, b, nu, f in data.sources]
        region = sorted(map(plain, data.region.forms))
        return storage.reduce(
            "symbolic polynomial", self._basis, self._field.symbols, sources, region
        )

    # Reading it

    @cached_property
    def _order(self) -> list[SymbolicIndex]:
        lattice, region = self._basis.lattice, self._data.region

        def key(index: SymbolicIndex) -> Data:
            word = () if self._basis.symmetric else chamber(lattice, index, region)
            return sorting_key(lattice, index, word or (), self._field.symbols)

        return sorted(self._data.terms, key=key, reverse=True)

    def _shown_terms(self, tex: bool) -> Iterator[tuple[str, str]]:
        field, names = self._field, variables(self._field.field)
        kind = JackPrinter if field.is_jack else Printer
        show = kind(names, field.symbols, field.q, self._data.region.direction or {}, tex).product
        for index in watched(self._order):
            texts = [*map(show, self._data.terms[index])]
            yield show_sum(texts, tex), show_element(self._basis, index, tex)

    def __len__(self) -> int:
        return len(self._data.terms)

    def __bool__(self) -> bool:
        if len(self) and self._data.region.direction is None:
            raise undecided(
                f"the conditions {self.conditions()} confine the symbols, so different formulas "
                "may have equal values; substitute the integers that they allow"
            )
        return len(self) > 0

    def factored(self) -> Formula:
        r"""
        Return the polynomial for display, with each coefficient as a product or a sum of products.

        The polynomial itself prints in the same way, since its expanded coefficients can be huge.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", t=0).P(); k = var("k")
            sage: latex((P[1] * P[k]).factored())
            P_{(k+1)} + (1 - q^{k})\, P_{(k-1)}
        """
        return Formula(self._shown_terms, len(self))

    def base_ring(self) -> SageRing:
        """
        Return the field of the coefficients. Its generator ``q_k`` stands for `q^k`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A2").P()[var("a"), var("b")].base_ring().gens()
            (q, t, q_a, q_b)
        """
        return self._field.field

    def conditions(self) -> list[str]:
        """
        Return the conditions on the symbols under which the printed formula is known to hold.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("A1"); k = var("k")
            sage: (M.P()[3] * M.P()[k]).conditions(), (M.X()[1] * M.E()[k]).conditions()
            (['k >= 0'], ['k >= 1'])
            sage: (M.P()[3] * M.P()[k]).specialize(q=M.t()).conditions()
            ['k >= 3']
        """
        return self._data.conditions()

    def support(self) -> list[tuple[SageElement, ...]]:
        """
        Return the indices in the order in which they print, as tuples of linear polynomials.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A2").P(); k = var("k")
            sage: (P[1,0] * P[k,0]).support()
            [(k + 1, 0), (k - 1, 1)]
        """
        return [public_index(index, self._field.symbols) for index in self._order]

    def _summands(self, index: Input) -> list[Rational]:
        own = read_index(self._basis.lattice, index)
        if unknown := sorted({*symbols_in(own)} - {*self._field.symbols}):
            raise ValueError(f"this polynomial has no symbol {unknown[0]}")
        return self._data.terms.get(own, [])

    def __contains__(self, index: Input) -> bool:
        return read_index(self._basis.lattice, index) in self._data.terms

    @guarded
    def coefficient(self, index: Input) -> Scalar:
        """
        Return one coefficient, expanded in :meth:`base_ring`; ``f[index]`` does the same.

        In a large rank the expansion may exceed the size limit. Use :meth:`summands` then.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", t=0).P(); k = var("k")
            sage: (P[1] * P[k])[k-1]
            -q_k + 1
        """
        return self._field.expanded(self._summands(index))

    __getitem__ = coefficient

    def dict(self) -> Mapping[tuple[SageElement, ...], Scalar]:
        """
        Return the expanded coefficient of each index of :meth:`support`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1", t=0).P()
            sage: (P[1] * P[var("k")]).dict()
            {(k - 1,): -q_k + 1, (k + 1,): 1}
        """
        return {index: self[index] for index in self.support()}

    def __iter__(self) -> Iterator[tuple[tuple[SageElement, ...], Scalar]]:
        return ((index, self[index]) for index in self.support())

    def summands(self, index: Input) -> list[SageElement]:
        """
        Return the products whose sum is one coefficient, without expanding any of them.

        OUTPUT: a list of Sage's ``Factorization`` objects. The method ``value`` of one multiplies
        it out in :meth:`base_ring`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A2").P(); a, b = var("a b")
            sage: f = P[1,1] * P[a,b]
            sage: len(f.summands((a+1, b+1))), len(f.summands((a, b)))
            (1, 4)
            sage: sum(x.value() for x in f.summands((a, b))) == f[a,b]
            True
        """
        field, ring, to_sage = self.base_ring(), self._field.ring, self._field.converter.to_sage

        def factorization(value: Rational) -> SageElement:
            value = value.reduced().factored()
            pairs = [(to_sage(ring.polynomial(f.poly)), e) for f, e in value.factors.items()]
            pairs = [(x, h // 2) for x, h in zip(field.gens(), value.halves()) if h] + sorted(
                pairs, key=lambda pair: (pair[1] < 0, str(pair[0]))
            )
            return Factorization(pairs, field(value.sign), sort=False, simplify=False)

        return [*map(factorization, self._summands(index))]

    def __getattr__(self, name: str) -> NoReturn:
        if name.startswith("_") or name not in {*vars(Polynomial), *vars(Operators)}:
            raise AttributeError(f"a polynomial with a symbolic weight has no attribute {name!r}")
        raise _NeedsIntegers(
            f"{name} needs an ordinary polynomial. The number of monomials of this one grows with "
            "the symbols, so substitute integers first"
        )

    # Substituting

    @guarded
    def subs(self, *pairs: Input, **values: Input) -> SymbolicPolynomial | Polynomial:
        """
        Replace symbols by integers or by linear expressions, and then specialize any parameters.

        OUTPUT: an ordinary polynomial, if no symbol is left. A value at which the formula does not
        hold is a ``ValueError`` that names the bound.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1").P(); k = var("k")
            sage: f = P[3] * P[k]
            sage: f.subs(k=1) == P[3] * P[1], f.subs(k=k+1) == P[3] * P[k+1]
            (True, True)
            sage: f.subs(k=-1)
            Traceback (most recent call last):
            ...
            ValueError: this formula holds only for k >= 0, and not for k = -1
        """
        given = read_substitution((*pairs, values.pop("in_dict", None)), values)
        images = {x: read_form(given.pop(x)) for x in self._field.symbols if x in given}
        data = self._data.at(images) if images else self._data
        f = SymbolicPolynomial(data) if data.field.symbols else data.polynomial()
        return f.specialize(**given) if given else f

    substitute = subs

    def specialize(self, **values: Input) -> SymbolicPolynomial | Polynomial:
        """
        Return the same products at special parameters, with the keywords of ``f.specialize``.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: P = MacdonaldPolynomials("A1").P(); k = var("k")
            sage: (P[1] * P[k]).specialize(jack=1/2)
            P[k+1] + 4*k^2/((2*k + 1)*(2*k - 1))*P[k-1]
        """
        old, params = self._field, self._basis.params
        if values.keys() & {*old.symbols}:
            return self.subs(**values)
        change = specialization(params, values)
        ring = self._basis.polynomial_ring.at_parameters(change.target)
        field = symbolic_field(change.target, old.symbols)

        as_generic = Substitution(
            old.ring, own := field.generic.ring, [variable(own, i) for i in range(len(own.names))]
        ).lift

        def image(c: Scalar) -> Scalar:
            return exact(change.image(params.coefficient(c)))

        def scalar(value: Rational) -> Rational:
            if not value or not names_in(c := old.converter.to_sage(value)) & {*old.names}:
                return field.read(image(c) if value else 0)
            if field.is_jack and not old.is_jack:
                if variables(params.field) != params.names or not params.is_default():
                    raise ValueError(f"this limit needs the default parameters; {FIRST}")
                return total(field.lifted([as_generic(value)]) or [field.ring.zero])
            images = {x: field.field(image(g)) for x, g in generators(params.field).items()}
            try:
                return field.read(substitute(field.field, c, {**generators(field.field), **images}))
            except ZeroDivisionError as error:
                raise PoleError(f"a scalar factor has a pole: {error}") from None

        sources = [
            Source(scalar(c), b.over(ring), index, tuple(f.specialize(**values) for f in factors))
            for c, b, index, factors in self._data.sources
        ]
        basis, region = self._basis.over(ring), self._data.region
        return SymbolicPolynomial(Combination.of_sources(basis, field, sources, region))

    # Arithmetic

    def _require_sibling(self, basis: Basis) -> None:
        if not self._basis.is_sibling(basis):
            raise TypeError(
                f"an element of {basis.polynomial_ring} does not combine with one of "
                f"{self._basis.polynomial_ring}; use f.specialize(...) to change parameters"
            )

    @guarded
    @internal
    def in_basis(self, basis: Basis) -> SymbolicPolynomial:
        """Return the same polynomial in another basis."""
        self._require_sibling(basis)
        return SymbolicPolynomial(self._data.in_basis(basis))

    def _scaled(self, data: Combination, x: Input, exponent: int = 1) -> Combination:
        """Multiply by a power of a user's scalar, which may bring a symbol of its own as q^k."""
        names = set(map(str, x.variables())) if isinstance(x, Expression) else names_in(exact(x))
        used = {
            own for own, name in zip(self._field.symbols, self._field.names) if {own, name} & names
        }
        data = data.with_symbols(used)
        if not (c := data.field.read(x)) and exponent < 0:
            raise ZeroDivisionError("division by zero")
        return data.scaled(c**exponent)

    def _operand(self, other: Input) -> Combination:
        if isinstance(other, SymbolicPolynomial):
            self._require_sibling(other._basis)
            return other._data
        if isinstance(other, Polynomial):
            self._require_sibling(other.parent())
            return Combination.ordinary(self._target(other), other)
        return self._scaled(Combination.ordinary(self._basis, self._basis.one()), other)

    def _target(self, f: Polynomial) -> Basis:
        keeps = f.parent().symmetric or not self._basis.symmetric
        return self._basis if keeps else self._basis.polynomial_ring.E()

    @guarded
    def __add__(self, other: Input) -> SymbolicPolynomial:
        return SymbolicPolynomial(self._data.plus(self._operand(other)))

    __radd__ = __add__

    def __neg__(self) -> SymbolicPolynomial:
        return SymbolicPolynomial(self._data.scaled(-self._field.ring.one))

    def __sub__(self, other: Input) -> SymbolicPolynomial:
        return self + -other

    def __rsub__(self, other: Input) -> SymbolicPolynomial:
        return -self + other

    @guarded
    def __mul__(self, other: Input) -> SymbolicPolynomial:
        if isinstance(other, SymbolicPolynomial):
            self._refuse_product()
        if not isinstance(other, Polynomial):
            return SymbolicPolynomial(self._scaled(self._data, other))
        self._require_sibling(other.parent())
        return SymbolicPolynomial(self._data.times(other, self._target(other)))

    __rmul__ = __mul__

    def __truediv__(self, other: Input) -> SymbolicPolynomial:
        if isinstance(other, Polynomial):
            return self * ~other
        return SymbolicPolynomial(self._scaled(self._data, other, -1))

    def _refuse_product(self) -> NoReturn:
        raise ValueError(
            "a product of two factors with symbolic weights has a number of terms that grows with "
            "the symbols; substitute integers in one factor"
        )

    def __pow__(self, exponent: Input) -> SymbolicPolynomial:
        return self if exponent == 1 else self._refuse_product()

    def __eq__(self, other: object) -> bool:
        if isinstance(other, (SymbolicPolynomial, Polynomial)):
            basis = other._basis if isinstance(other, SymbolicPolynomial) else other.parent()
            return self._basis.is_sibling(basis) and not self - other
        try:
            return not self - other
        except TypeError:
            return False


@guarded
def symbolic_term(basis: Basis, index: Input) -> SymbolicPolynomial:
    """Return the basis element for a user's index with symbols."""
    return SymbolicPolynomial(Combination.element(basis, read_index(basis.lattice, index)))


@storage.reader("symbolic polynomial")
def _stored(basis: Basis, symbols: Data, sources: Data, forms: Data) -> SymbolicPolynomial:
    field = symbolic_field(basis.params, tuple(symbols))
    read = [
        Source(field.read(c), own, tuple(Form(*x) for x in index), tuple(factors))
        for c, own, index, factors in sources
    ]
    region = Region(frozenset(Form(*x) for x in forms))
    return SymbolicPolynomial(Combination.of_sources(basis, field, read, region))

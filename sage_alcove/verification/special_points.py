"""The checks of ``verify`` at special parameters. Sage evaluates the generic monomials."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import cache, partial, reduce
from operator import mul

from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..arithmetic.progress import progress
from ..arithmetic.vectors import accumulate, plus
from ..coefficients.poles import PoleError
from ..coefficients.scalars import is_infinite
from ..coefficients.towers import monomials_of
from ..polynomials.conversions import Coefficients
from ..polynomials.element import Polynomial
from ..polynomials.parents import MacdonaldPolynomials, ring_for
from ..roots.indices import Index, show_index
from ..roots.parameters import Parameters
from ..sage_types import Scalar
from .report import Mismatch, Report


def _lowest_form(poly: Scalar) -> Scalar:
    shifted = poly(*(1 + x for x in poly.parent().gens()))
    components = poly.parent()(shifted).homogeneous_components()
    return components[min(components)]


class Referee:
    """The monomials of each `E` and `P` at the parameters of ``ring``, or ``None`` for a pole."""

    def __init__(self, ring: MacdonaldPolynomials) -> None:
        params = self._params = ring.params
        self._integral = PolynomialRing(ZZ, params.names)
        rational = PolynomialRing(QQ, params.names).fraction_field()
        self.generic = ring_for(ring.lattice, Parameters(params.kind, rational, rational.gens()))
        self.monomials = cache(self._monomials)

    def value(self, c: Scalar) -> Scalar | None:
        """Return the value of a generic coefficient."""
        params, gens = self._params, c.parent().gens()
        point = [0 if is_infinite(x) else x for x in params.values]
        if params.jack and c:
            top, bottom = map(_lowest_form, (c.numerator(), c.denominator()))
            if top.degree() != bottom.degree():
                return params.field.zero() if top.degree() > bottom.degree() else None
            c, point = top / bottom, [1, *params.jack]
        elif any(map(is_infinite, params.values)):
            c = c.parent()(c(*(~y if is_infinite(x) else y for x, y in zip(params.values, gens))))
        sides = c.numerator(), c.denominator()
        scale = sides[0].denominator() * sides[1].denominator()
        sides = self._integral(scale * sides[0]), self._integral(scale * sides[1])
        content, one = sides[0].content().gcd(sides[1].content()), params.field.one()
        top, bottom = (
            sum(
                reduce(mul, (x**e for x, e in zip(point, m) if e), one * (n // content))
                for m, n in monomials_of(side)
            )
            for side in sides
        )
        return top / bottom if bottom else None

    def evaluated(self, f: Polynomial) -> Coefficients | None:
        """Return the monomials of a polynomial with generic parameters."""
        terms = {mu: self.value(c) for mu, c in f.parent().polynomial_ring.X()(f).dict().items()}
        poles = any(c is None for c in terms.values())
        return None if poles else {mu: c for mu, c in terms.items() if c}

    def _monomials(self, letter: str, index: Index) -> Coefficients | None:
        return self.evaluated(getattr(self.generic, letter)()[index])

    def product(self, letters: str, indices: Iterable[Index]) -> Coefficients | None:
        """Return the product of basis elements, by plain multiplication."""
        total = {(0,) * self.generic.lattice.size: self._params.field.one()}
        for letter, index in zip(letters, indices):
            if (factor := self.monomials(letter, index)) is None:
                return None
            left, total = total, {}
            for mu, a in left.items():
                for nu, b in factor.items():
                    accumulate(total, plus(mu, nu), a * b)
        return {mu: c for mu, c in total.items() if c}

    def expands(self, letter: str, terms: Coefficients) -> bool:
        """Return whether the basis elements that have values suffice to expand ``terms``."""
        lattice, rest = self.generic.lattice, dict(terms)
        while rest := {mu: c for mu, c in rest.items() if c}:
            top = max(rest, key=lattice.order)
            top = lattice.orbit(top)[0] if letter == "P" else top
            if (element := self.monomials(letter, top)) is None:
                return False
            scalar = rest[top]
            for mu, c in element.items():
                accumulate(rest, mu, -scalar * c)
        return True


def at_special_point(
    report: Report, ring: MacdonaldPolynomials, cases: Iterable[tuple[str, tuple[Index, ...]]]
) -> None:
    """Check that each answer is a true identity, and that each refusal has a reason."""
    referee, X = Referee(ring), ring.X()

    def compare(
        check: str, name: str, call: Callable[[], Polynomial], letter: str, terms: Coefficients
    ) -> None:
        try:
            found = X(call())
        except PoleError:
            report.counts[check] += 1
            if referee.expands(letter, terms):
                report.mismatches.append(Mismatch(check, name, "a term", "a pole", "a value"))
        else:
            report.compare(check, name, found, X.from_scalars(terms))

    for letters, indices in progress(list(cases), "special parameters"):
        if (terms := referee.product(letters, indices)) is None:
            continue
        name = "*".join(f"{x}[{show_index(mu)}]" for x, mu in zip(letters, indices))
        factors = [getattr(ring, x)()[mu] for x, mu in zip(letters, indices)]
        check = "products at these parameters" if letters[1:] else "monomials at these parameters"
        compare(check, name, partial(reduce, mul, factors), letters[0], terms)
        if not letters[1:]:
            plain = "X" if letters == "E" else "m"
            for source, target in [(plain, letters), *[("P", "E")] * (letters == "P")]:
                f, terms = getattr(ring, source)()[indices[0]], referee.product(source, indices)
                call = partial(getattr(ring, target)(), f)
                compare("changes of basis", f"{target}({f})", call, target, terms or {})

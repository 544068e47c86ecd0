"""Monomials in the parameters whose exponents are fractions, as eigenvalues of `Y` are."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from math import floor, lcm, prod
from typing import TYPE_CHECKING, NamedTuple

from ..coefficients.fields import exact_root, in_field
from ..coefficients.poles import PoleError
from ..coefficients.powers import power
from ..coefficients.scalars import is_infinite
from ..sage_types import Scalar
from .affine_types import KOORNWINDER

if TYPE_CHECKING:
    from .parameters import Parameters


class Radical(NamedTuple):
    """
    A chosen root of this ``order``, which the eigenvalues of `Y` need beside those of the `t`.

    It is a root of `q` or, for Koornwinder polynomials, the square root of `abcd/q`.
    """

    order: int
    value: Scalar


class Powers:
    """The powers of some parameters. ``radical`` is kept only if it is not the evident root."""

    def __init__(self, params: Parameters, radical: Radical | None) -> None:
        self._params = params
        self.radical: Radical | None = None
        if radical and radical.order > 1 and (value := in_field(params.field, radical.value)):
            radical = Radical(radical.order, value)
            if not is_infinite(value) and radical != self._evident(radical.order):
                self.radical = radical

    def monomial(self, exponents: Sequence[Fraction]) -> Scalar:
        """Return the product of the kernel's variables to these powers, in the base field."""
        return self._params.scalar(self._monomial(exponents))

    def _monomial(self, exponents: Sequence[Fraction]) -> Scalar:
        """
        Return the same in Sage's field.

        Square roots of `t` are the given `v`, and the ``radical`` counts as given. Any other root
        is real, and positive if it can be.
        """
        if self.radical and exponents[0] % 1:
            order, row = self.radical.order, self._radicand()
            k = exponents[0] * order * row[0] % order
            rest = [e - k * Fraction(x, order) for e, x in zip(exponents, row)]
            if not k % 1 and not any(e % 1 for e, x in zip(rest, row) if x):
                return self.radical.value ** int(k) * self._monomial(rest)
            if self._params.kind.family != KOORNWINDER:
                raise ValueError(
                    f"q^({exponents[0] % 1}) is no power of the chosen root {self.radical.value} "
                    "of q; give a higher root as q_root="
                )
        powers = list(zip(self._params.names, self._params.signed, exponents))
        if self._params.v:
            powers[1:] = [
                (x, v, 2 * e)
                for x, v, e in zip(self._params.names[1:], self._params.v, exponents[1:])
            ]
        if self._params.jack or any(is_infinite(x) and e for _, x, e in powers):
            raise ValueError(
                f"this has no meaning in the limit {self._params}; take finite parameters"
            )
        for name, base, e in powers:
            if e < 0 and not base:
                raise PoleError(
                    f"the answer has a pole at {self._params}: the factor {name} vanishes"
                )
        if any(e and not base for _, base, e in powers):
            return self._params.field.zero()
        whole = prod(
            (power(x, floor(e)) for _, x, e in powers if e), start=self._params.field.one()
        )
        parts = [(x, e % 1) for _, x, e in powers if e % 1]
        roots = [exact_root(x**e.numerator, e.denominator) for x, e in parts]
        if all(root is not None for root in roots):
            return prod(roots, start=whole)
        order = lcm(*(e.denominator for _, e in parts))
        if (root := exact_root(prod(x ** int(e * order) for x, e in parts), order)) is None:
            radicand = prod(power(x, int(e * order)) for _, x, e in powers if e % 1)
            raise ValueError(
                f"({radicand})^(1/{order}) is not in the base field; give parameters that have "
                "this root, such as v= in place of t=, or a power of a generator for q"
            )
        return whole * root

    def derivative(self, exponents: Sequence[Fraction]) -> Scalar:
        """Return the Jack limit of `(m - 1)/(q - 1)`, for the monomial with these exponents."""
        pairs = [
            (e, k)
            for e, k in zip(exponents, (self._params.field.one(), *self._params.jack))
            if e and k
        ]
        if bad := [e.denominator for e, _ in pairs if not self._params.field(e.denominator)]:
            raise PoleError(
                f"the answer has a pole in {self._params.field}: the factor {bad[0]} vanishes"
            )
        terms = (k * e.numerator / e.denominator for e, k in pairs)
        return self._params.scalar(sum(terms, self._params.field.zero()))

    def has_square_roots(self) -> bool:
        """Return whether each `t` has a square root, given or evident."""
        roots = (
            not is_infinite(t) and (not t or exact_root(t, 2)) for t in self._params.values[1:]
        )
        return bool(self._params.v) or (
            not self._params.jack and self._params.kind.family != KOORNWINDER and all(roots)
        )

    def _radicand(self) -> list[int]:
        return (
            [-1, 0, 1, 1, 1, 1]
            if self._params.kind.family == KOORNWINDER
            else [1, 0, 0][: len(self._params.names)]
        )

    def _evident(self, order: int) -> Radical | None:
        with suppress(ValueError):
            return Radical(order, self._monomial([Fraction(e, order) for e in self._radicand()]))
        return None

    def best_radical(self) -> Radical | None:
        """Return the chosen root, or else the highest one that the eigenvalues use."""
        if self.radical or not (self._params.v or self._params.kind.family == KOORNWINDER):
            return self.radical
        top = max(2, self._params.datum.dual_geometry.inverse_cartan[0])
        orders = (order for order in range(top, 1, -1) if not top % order)
        return next(filter(None, map(self._evident, orders)), None)

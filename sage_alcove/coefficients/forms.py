"""Linear forms in symbols, as they occur in indices and in exponents."""

from __future__ import annotations

import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from sage.misc.latex import latex_variable_name
from sage.rings.integer_ring import ZZ
from sage.structure.element import Expression

from ..sage_types import Input
from .fields import flat_field
from .scalars import exact, read_rational, read_scalar
from .towers import monomials_of, names_in


@dataclass(frozen=True)
class Form:
    """An integer plus integer multiples of symbols, which ``terms`` lists by their names."""

    constant: int = 0
    terms: tuple[tuple[str, int], ...] = ()

    def __add__(self, other: Form | int) -> Form:
        if isinstance(other, int):
            return Form(self.constant + other, self.terms)
        terms = dict(self.terms)
        for name, c in other.terms:
            terms[name] = terms.get(name, 0) + c
        return Form(self.constant + other.constant, tuple(sorted(x for x in terms.items() if x[1])))

    __radd__ = __add__

    def __mul__(self, n: int) -> Form:
        return Form(n * self.constant, tuple([(x, n * c) for x, c in self.terms if n]))

    __rmul__ = __mul__

    def __floordiv__(self, n: int) -> Form:
        return Form(self.constant // n, tuple([(x, c // n) for x, c in self.terms]))

    def __neg__(self) -> Form:
        return self * -1

    def __sub__(self, other: Form | int) -> Form:
        return self + -other

    def __getitem__(self, name: str) -> int:
        return next((c for x, c in self.terms if x == name), 0)

    def data(self) -> tuple[int, tuple[tuple[str, int], ...]]:
        """Return the arguments that make this form, for a pickle."""
        return self.constant, self.terms

    def linear(self) -> Form:
        """Return the form without its constant."""
        return Form(0, self.terms)

    def at(self, images: Mapping[str, Form]) -> Form:
        """Return the form with some symbols replaced."""
        return sum((c * images.get(x, symbol(x)) for x, c in self.terms), Form(self.constant))

    def show(self, tex: bool = False, space: str = "") -> str:
        """Return the form as it is typed, with a positive term first if there is one."""
        names = [(latex_variable_name(x) if tex else x, c) for x, c in self.terms]
        parts = [(x if abs(c) == 1 else f"{abs(c)}{'*' * (not tex)}{x}", c) for x, c in names]
        parts.sort(key=lambda part: part[1] < 0)
        parts += [(str(abs(self.constant)), self.constant)] * bool(self.constant or not parts)
        rest = "".join(f"{space}{'+-'[c < 0]}{space}{x}" for x, c in parts[1:])
        return "-" * (parts[0][1] < 0) + parts[0][0] + rest

    __str__ = show


def symbol(name: str) -> Form:
    """Return one symbol."""
    return Form(0, ((name, 1),))


def symbols_in(forms: Iterable[Form]) -> tuple[str, ...]:
    """Return the names of the symbols that occur, in alphabetical order."""
    return tuple(sorted({name for form in forms for name, _ in form.terms}))


def read_form(x: Input) -> Form:
    """Return a user's integer, or linear expression with integer coefficients."""
    fault = f"{x} is not linear in its symbols, with integer coefficients; give one such as 2*k + 1"
    try:
        names = sorted(names_in(value := exact(x)))
    except TypeError:
        raise TypeError(fault) from None
    if not names:
        if (number := read_rational(value)) is None or number not in ZZ:
            raise ValueError(f"{x} is not an integer")
        return Form(int(number))
    value = read_scalar(flat_field(ZZ, names), value)
    bottom = read_rational(value.denominator())
    terms = [(m, c / (bottom or 1)) for m, c in monomials_of(value.numerator())]
    if bottom is None or any(sum(m) > 1 or c not in ZZ for m, c in terms):
        raise ValueError(fault)
    return sum(
        (int(c) * (symbol(names[m.index(1)]) if any(m) else Form(1)) for m, c in terms), Form()
    )


def has_symbolic_power(x: Expression) -> bool:
    """Return whether a variable occurs in an exponent."""
    parts = x.operands()
    return (x.operator() is operator.pow and bool(parts[1].variables())) or any(
        map(has_symbolic_power, parts)
    )

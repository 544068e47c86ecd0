"""Reading an expression from the command line. The text is parsed, and never evaluated."""

from __future__ import annotations

import re
import reprlib
from collections.abc import Callable, Mapping
from itertools import takewhile
from math import prod
from typing import NoReturn

from sage.misc.misc_c import balanced_sum
from sage.rings.integer_ring import ZZ
from sage.structure.element import parent

from ..coefficients.powers import bits_of_power, check_bits, power
from ..coefficients.towers import is_exact
from ..polynomials.basis import Basis
from ..polynomials.foreign import HasSymbols
from ..sage_types import SageElement, Scalar
from ..symbolic.scalar import SymbolicScalar

_TOKEN = re.compile(r"\s*([0-9]+(?:_[0-9]+)*|[^\W\d]\w*|\*\*|\S)")
_MAX_DEPTH = 100


def words_in(text: str) -> list[str]:
    """Return the names that an expression uses."""
    return sorted({token for token in _TOKEN.findall(text) if token.isidentifier()})


class _Parser:
    """Recursive descent. Sums and products are loops, so their length has no bound."""

    def __init__(
        self, text: str, scalars: Mapping[str, Scalar], bases: Mapping[str, Callable[[], Basis]]
    ) -> None:
        self._text, self._scalars, self._bases = text, scalars, bases
        self._tokens = ["", *reversed(_TOKEN.findall(text.strip()))]
        self._depth = 0

    def _refuse(self) -> NoReturn:
        known = "".join(f", {x}" for x in (*self._scalars, *(f"{b}[...]" for b in self._bases)))
        place = f"at {reprlib.repr(self._tokens[-1])}" if self._tokens[-1] else "at its end"
        raise ValueError(
            f"cannot read {reprlib.repr(self._text)} {place}; use integers, + - * / ^{known}"
        )

    def _take(self, *choices: str) -> str:
        return self._tokens.pop() if self._tokens[-1] in choices else ""

    def _closed(self, value: SageElement, bracket: str) -> SageElement:
        return value if self._take(bracket) else self._refuse()

    def whole(self) -> SageElement:
        value = self._sum()
        return self._refuse() if self._tokens[-1] else value

    def _sum(self) -> SageElement:
        terms = [self._product()]
        while sign := self._take("+", "-"):
            terms.append(self._product() if sign == "+" else -self._product())
        return balanced_sum(terms[1:], terms[0])

    def _product(self) -> SageElement:
        value = self._signed()
        while operation := self._take("*", "/"):
            factor = self._signed()
            if all(is_exact(parent(x)) and not isinstance(x, HasSymbols) for x in (value, factor)):
                sizes = bits_of_power(value, 1), bits_of_power(factor, 1)
                check_bits(sum(sizes) + prod(sizes) // 10**6, "this product")
            if operation == "/" and not factor:
                raise ZeroDivisionError("division by zero")
            value = value * factor if operation == "*" else value / factor
        return value

    def _signed(self) -> SageElement:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise ValueError(f"the expression is nested more than {_MAX_DEPTH} deep")
        if sign := self._take("+", "-"):
            value = self._signed() if sign == "+" else -self._signed()
        else:
            value = self._atom()
            if self._take("^", "**"):
                exponent = self._signed()
                if isinstance(exponent, SymbolicScalar):  # as in t^(n-1)
                    value = parent(exponent)(value) ** exponent
                elif parent(exponent) is not ZZ:
                    raise ValueError("an exponent must be an integer")
                else:
                    value = power(value, exponent)
        self._depth -= 1
        return value

    def _index(self) -> tuple[SageElement, ...]:
        # In P[(1,0)] the inner brackets enclose the whole index, and in P[(1+1)*2,0] they do not.
        if self._take("["):  # a whole index, or a partition beside another
            first = self._list()
            return (first, self._closed((), "[") or self._list()) if self._take(",") else first
        ahead = takewhile(lambda token: token not in ")]", reversed(self._tokens))
        is_enclosed = self._tokens[-1] == "(" and "," in ahead and self._take("(")
        return self._closed(self._entries(), ")") if is_enclosed else self._entries()

    def _entries(self) -> tuple[SageElement, ...]:
        entries = [self._sum()]
        while self._take(",") and self._tokens[-1] not in (")", "]"):
            entries.append(self._sum())
        return tuple(entries)

    def _list(self) -> tuple[SageElement, ...]:
        return () if self._take("]") else self._closed(self._entries(), "]")

    def _atom(self) -> SageElement:
        token = self._tokens[-1]
        if self._take("("):
            return self._closed(self._sum(), ")")
        if token.isascii() and token[:1].isdigit():
            return ZZ(self._tokens.pop().replace("_", ""), 10)
        if token in self._bases and self._tokens[-2] in ("[", "("):
            basis = self._bases[self._tokens.pop()]()
            if self._tokens.pop() == "[":
                return basis[self._closed(self._index(), "]")]
            return basis(self._closed(self._sum(), ")"))
        return self._scalars[self._tokens.pop()] if token in self._scalars else self._refuse()


def evaluate(
    text: str, scalars: Mapping[str, Scalar], bases: Mapping[str, Callable[[], Basis]]
) -> SageElement:
    """
    Return the value of an expression in integers, ``scalars``, ``+ - * / ^`` and ``bases``.

    Each of ``bases`` is a function that returns a basis, which may be indexed or called.
    """
    return _Parser(text, scalars, bases).whole()

"""Recognizing the parameters at which the kernel has a shorter way."""

from __future__ import annotations

from typing import TYPE_CHECKING

from sage.rings.rational_field import QQ

from ..arithmetic.residues import MAX_PRIME
from ..coefficients.scalars import is_infinite, read_rational
from ..coefficients.towers import names_in, prime_order
from ..kernel.step_table import Special
from ..sage_types import Scalar

if TYPE_CHECKING:
    from .parameters import Parameters


def _is_free(x: Scalar) -> bool:
    """Return whether ``x`` is plainly no root of unity, at which a coefficient might be 0/0."""
    return bool(names_in(x)) or read_rational(x) not in (None, 1, -1)


def special_of(params: Parameters) -> Special:
    """Return what is known of the parameters beyond their domain."""
    q, *ts = params.values
    special, given = Special(), params.jack or params.values
    if any(map(is_infinite, params.values)):
        if not params.kind.is_reduced or len(ts) > 1 or not all(params.values):
            return special
        whittaker = params.kind.is_simply_laced and not is_infinite(q)
        return Special(False, not is_infinite(ts[0]), whittaker=whittaker, inverted=True)
    if params.field is QQ:
        pairs = tuple((int(x.numerator()), int(x.denominator())) for x in given)
        special = Special(characteristic=0, fractions=pairs)
    elif 0 < (p := prime_order(params.field)) < MAX_PRIME:
        special = Special(characteristic=p)
        if q and not params.jack:
            special = special._replace(prime=p, residues=tuple(map(int, params.values)))
    if not params.kind.is_reduced:
        return special
    untwisted = params.kind.family == "untwisted"
    if params.jack:
        plain = set() if params.field.characteristic() else set(params.jack)
        return special._replace(
            characters=untwisted and plain == {1},
            jack=tuple(map(params.converter.to_kernel, params.jack)),
            orbit_sums=plain == {0},
        )
    return special._replace(
        characters=all(t == q for t in ts) and (not q or (untwisted and _is_free(q))),
        hall_littlewood=not q and len(ts) == 1,
        whittaker=params.kind.is_simply_laced and not ts[0],
        orbit_sums=ts == [1] and _is_free(q),
        multiplicative=q == 1 and len(ts) == 1 and _is_free(ts[0]),
    )

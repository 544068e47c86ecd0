"""Moving coefficients between a Sage field and the kernel."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from sage.rings.fraction_field import FractionField_generic
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.infinity import Infinity
from sage.rings.integer_ring import ZZ
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ
from sage.structure.element import get_coercion_model, parent


def is_infinite(value: Any) -> bool:
    """Return whether a parameter is Sage's ``Infinity``."""
    return value is Infinity


def variable_names(field: Any) -> tuple[str, ...]:
    """Return the variables of a field of rational functions, and nothing for any other field."""
    return field.variable_names() if isinstance(field, FractionField_generic) else ()


def same_value(a: Any, b: Any) -> bool:
    """
    Return whether two elements of a field are equal.

    Sage multiplies fractions crosswise, which takes minutes for large ones that are written alike.
    """
    if isinstance(a, FractionFieldElement) and isinstance(b, FractionFieldElement):
        for sign in (1, -1):
            if a.denominator() == sign * b.denominator():
                return a.numerator() == sign * b.numerator()
    return a == b


def common_field(values: Iterable[Any], missing: Sequence[str], default: Sequence[str]) -> Any:
    """
    Return an exact field that holds ``values`` and has generators with the names ``missing``.

    If a name has to be added, and the rational functions in ``default`` will do, they are taken.
    """
    parents = [ZZ]
    for value in values:
        if is_infinite(value):
            continue
        own = ZZ if isinstance(value, int) else parent(value)
        if hasattr(value, "denominator") and isinstance(own, type):
            own = QQ
        if isinstance(own, type) or not hasattr(own, "is_integral_domain") or not own.is_exact():
            raise TypeError(
                f"the parameter {value!r} is not an element of an exact ring; give rationals, or "
                'generators such as those of QQ["q,t"]'
            )
        if not own.is_integral_domain():
            raise ValueError(f"the parameter {value} lies in {own}, which has no fraction field")
        parents.append(own)
    try:
        field = get_coercion_model().common_parent(*parents).fraction_field()
    except TypeError as error:
        raise TypeError(f"the parameters lie in no common field ({error})") from error
    names = variable_names(field)
    if set(missing) <= set(names):
        return field
    ground = field.base_ring().fraction_field() if names else field
    if ground is QQ and set(names) <= set(default):
        return PolynomialRing(QQ, list(default)).fraction_field()
    return PolynomialRing(
        ground, [*names, *(x for x in missing if x not in names)]
    ).fraction_field()

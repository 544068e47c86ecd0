"""The eigenvalues of `Y` at a symbolic weight."""

from __future__ import annotations

from fractions import Fraction
from math import lcm

from ..coefficients.forms import Form, symbol, symbols_in
from ..coefficients.scalars import read_flag
from ..kernel.geometry import Nodes
from ..polynomials.basis import Basis
from ..polynomials.evaluation import NO_ORBIT_SUM, eigenvalue_at
from ..roots.spectra import coweights_of, pairing, spectral_exponents
from ..sage_types import Input
from .field import SymbolicField
from .indices import StandIn, SymbolicIndex, numeric
from .lifting import FIRST
from .scalar import SymbolicScalar


def eigenvalue(
    basis: Basis,
    field: SymbolicField,
    index: SymbolicIndex,
    word: Nodes,
    coweight: Input,
    normalized: Input,
) -> SymbolicScalar:
    """Return what ``basis.eigenvalue`` gives in the chamber ``word``. It may need a root of `q`."""
    weights, params, coweights = basis.lattice, basis.params, coweights_of(basis.lattice)
    lam, normalized = coweights.read(coweight), read_flag(normalized, "normalized", True)
    if params.jack and basis.symmetric:
        raise ValueError(NO_ORBIT_SUM)
    far, total = StandIn(weights, index, word, 2), field.zero()
    gap = tuple(form - x for form, x in zip(index, far.index))
    for eta in coweights.orbit(lam) if basis.symmetric else [lam]:
        exponents = spectral_exponents(params.datum, weights, far.index, coweights, eta, normalized)
        exponents[0] -= pairing(weights, numeric(gap), coweights, eta)
        columns = {x: tuple(form[x] for form in gap) for x in symbols_in(gap)}
        slopes = {x: -pairing(weights, mu, coweights, eta) for x, mu in columns.items()}
        order = lcm(*(slope.denominator for slope in slopes.values()))
        form = sum((int(slope * order) * symbol(x) for x, slope in slopes.items()), Form())
        c = field.read(eigenvalue_at(params, exponents, normalized))
        if params.jack:
            c += field.from_value(field.power(form)) / field.read(order)
        elif form.terms:
            if field.is_degenerate():
                raise ValueError(
                    f"at {params.place()} no one formula gives this eigenvalue; {FIRST}"
                )
            root = [Fraction(i == 0, order) for i in range(len(exponents))]
            c *= field.raised(field.read(eigenvalue_at(params, root, normalized)), form, "this")
        total += c
    return total

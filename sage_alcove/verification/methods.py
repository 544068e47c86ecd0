"""The checks of ``verify`` that reach every method: for expansions too, and at special points."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress

from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
from sage.rings.rational_field import QQ

from ..arithmetic.domains import Undefined
from ..arithmetic.progress import progress
from ..arithmetic.vectors import times
from ..coefficients.poles import PoleError
from ..kernel.method import ExpansionTask, Method
from ..kernel.methods import series
from ..kernel.methods.choice import EXPANSIONS, product_task
from ..kernel.paper import pieri
from ..polynomials.element import Polynomial
from ..polynomials.parents import MacdonaldPolynomials
from ..roots.indices import Index, show_index
from ..sage_types import Scalar
from .report import Report

_NEAR = 8  # twice the depth to which the series is run


def _points(ring: MacdonaldPolynomials) -> Iterator[dict[str, Scalar]]:
    """Yield a point of each kind at which a method of its own applies."""
    field = GF(2**31 - 1)
    yield {name: field(3 + 2 * k) ** 1001 for k, name in enumerate(ring.params.names)}
    yield from ({"t": QQ(0)}, {"q": QQ(0)})
    if ring.lattice.kind.is_reduced:
        yield from ({"q": QQ(2), "t": QQ(3)}, {"q": ring.t()}, {"q": QQ(1)}, {"t": QQ(1)})
        yield {"jack": PolynomialRing(QQ, "k").gen()}


def _run(report: Report, name: str, method: Method | None, f: Polynomial, whole: bool) -> None:
    """Compare the answer of a method of the kernel with ``f``, or with the terms that it has."""
    basis = f.parent()
    if method is not None:
        with suppress(Undefined):  # two eigenvalues coincide
            degree = basis.lattice.split(next(iter(f.held_terms())))[1]
            found = basis.from_values(basis.lattice.joined(method.run(), degree))
            f = f if whole else basis.from_scalars({nu: f[nu] for nu in found.held_terms()})
            report.methods.add(method.name)
            report.note(f'the algorithm "{method.name}"', name, found, f)


def _expansions(report: Report, lam: Index, expected: Polynomial) -> None:
    basis, name = expected.parent(), f"m(P[{show_index(lam)}])"
    table, weight = basis.params.table, basis.lattice.split(lam)[0]
    for propose in EXPANSIONS:
        _run(report, name, propose(ExpansionTask(table, weight)), expected, True)


def _near_top(report: Report, name: str, factors: tuple[Index, ...], f: Polynomial) -> None:
    table, lattice = f.parent().params.table, f.parent().lattice
    left, right = ({lattice.split(mu)[0]: table.domain.one} for mu in factors)
    weights = (lattice.split(nu)[0] for nu in f.held_terms())
    top, *rest = sorted(weights, key=lattice.geometry.height, reverse=True)
    for nu in [top, *rest[:1]]:
        if lattice.geometry.height(top) - lattice.geometry.height(nu) <= _NEAR:
            method = series.product_near_top(product_task(table, left, right, nu))
            _run(report, name, method, f, False)


def _by_pieri(report: Report, ring: MacdonaldPolynomials) -> None:
    """This method needs a factor that is not fundamental, which short weights seldom give."""
    lattice, table, P = ring.lattice, ring.params.table, ring.P()
    if table.datum.is_reduced and lattice.geometry.rank >= 3:
        mu = times(2, lam := lattice.geometry.phi.weight)
        f, g = P[lattice.join(mu)], P[lattice.join(lam)]
        task = product_task(table, left := {mu: table.domain.one}, left)
        method = pieri.product(task._replace(g={lam: table.domain.one}))
        _run(report, f"{f}*{g}", method, f * g, True)


def _other_bases(report: Report, ring: MacdonaldPolynomials) -> None:
    lattice = ring.lattice
    first = 1, *[0] * (lattice.size - 1)
    if lattice.is_gl or lattice.kind.family == "CC":
        report.note_algorithms(f"P_star[{show_index(first)}]^2", *[ring.P_star()[first]] * 2)
    root = lattice.join(lattice.geometry.simple_roots[0])
    with suppress(ValueError):  # in type BC of rank 1, twice that root is a weight
        report.note_algorithms("a square for a Levi subgroup", *[ring.levi([1]).P()[root]] * 2)


def by_every_method(
    report: Report, ring: MacdonaldPolynomials, largest: Mapping[str, tuple[Index, ...]]
) -> None:
    """
    Run each method on one case of each kind, which is named by its letters.

    The expected answers are the generic ones, specialized, which the other checks have judged.
    """
    products = {
        key: [getattr(ring, key[0])()[mu] for mu in largest[key]]
        for key in ("EE", "PP")
        if key in largest
    }
    expansion = ring.m()(ring.P()[lam := largest["P"][0]])
    _expansions(report, lam, expansion)
    _by_pieri(report, ring)
    _other_bases(report, ring)
    if "PP" in largest:
        f, g = products["PP"]
        _near_top(report, f"{f}*{g}", largest["PP"], f * g)
    for point in progress([*_points(ring)], "special parameters"):
        with suppress(PoleError):
            _expansions(report, lam, expansion.specialize(**point))
        for f, g in products.values():
            with suppress(PoleError):
                own = f.specialize(**point), g.specialize(**point)
                name = f"{f}*{g} at {own[0].parent().params.place()}"
                report.note(
                    "special parameters", name, own[0] * own[1], (f * g).specialize(**point)
                )
                report.note_algorithms(name, *own)

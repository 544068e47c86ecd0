r"""
The Hall-Littlewood polynomials, which are the `P` at `q = 0` with one `t`.

In a product, one factor is written in monomials, and each `R_{\lambda + \eta}` is straightened; see
``straightening.py``. The same gives an orbit sum in the `P`, and the `q`-analogues give a character
in the `P`. Inverting either matrix expands a `P` in orbit sums. All of this runs on integer
polynomials in `t`, which take their values at the end.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from flint import fmpz, fmpz_poly

from ...arithmetic.caches import cached
from ...arithmetic.compiled import COMPILED
from ...arithmetic.domains import expanded
from ...arithmetic.exponents import pack
from ...arithmetic.progress import progress
from ...arithmetic.rational import rational
from ...arithmetic.sparse import terms_of
from ...arithmetic.vectors import Entries, Value, Vector
from ..datum import Datum
from ..geometry import Geometry, Nodes, Weight
from ..linear import bilinear
from ..method import OPERATION, SMALL, ExpansionTask, Method, ProductTask
from ..orbits import weights_below
from ..packing import depth, packing_of
from ..size import dominant_count, q_analogues_size, straightening_size, weight_count
from ..step_table import StepTable, hall_littlewood_table
from .freudenthal import in_orbit_sums
from .straightening import Polynomials, q_analogues, straightened, straightened_orbit

_INVOLVED = 4  # about one character in this many occurs in a polynomial, or is far smaller
_ORBITS = 8  # the orbit sums whose straightening costs as much as that of all their weights
_SHARED = 30  # how much the steps in a subgroup, which are taken only once, save of that


def in_domain(table: StepTable, polynomials: Polynomials, axis: int = 1) -> Vector:
    """Return polynomials in `t`, or for the axis 0 in `q`, as values of the domain."""
    ring, result = table.datum.ring, {}
    for nu, p in polynomials.items():
        coefficients, shift = p.coeffs(), [0, 0]
        if table.special.inverted:
            coefficients, shift[axis] = coefficients[::-1], -2 * p.degree()
        terms: dict[Entries, fmpz] = {
            (0, e) if axis else (e, 0): c for e, c in enumerate(coefficients) if c
        }
        value = ring.polynomial(ring.context.from_dict(terms)) * ring.monomial(pack(shift))
        result[nu] = table.domain.lift(value)
    return result


def in_t(value: Value) -> fmpz_poly:
    """Return a generic value that is a polynomial in `t` alone, in one variable."""
    top, bottom = expanded(rational(value).reduced())
    terms = terms_of(top / bottom)
    return fmpz_poly(
        [terms.get((0, e), 0) for e in range(1 + max((e for _, e in terms), default=0))]
    )


def _inverted(geometry: Geometry, lam: Weight, row: Callable[[Weight], Polynomials]) -> Polynomials:
    """Return one polynomial in a monic basis, given each element of that basis in the `P`."""
    rest, result = {lam: fmpz_poly([1])}, {}
    for nu in progress(weights_below(geometry, (lam,)), "weights"):
        if c := rest.get(nu):
            result[nu] = c
            for mu, k in row(nu).items():
                rest[mu] = rest.get(mu, 0) - c * k
    return result


@cached(1 << 8)
def hall_littlewood_in_characters(geometry: Geometry, lam: Weight) -> Polynomials:
    """Return a Hall-Littlewood polynomial in characters, by inverting the `q`-analogues."""
    return _inverted(geometry, lam, partial(q_analogues, geometry))


def hall_littlewood_in_orbit_sums(table: StepTable, lam: Weight) -> Vector:
    """Return a Hall-Littlewood polynomial in orbit sums, through its characters."""
    characters = hall_littlewood_in_characters(table.geometry, lam)
    return in_domain(table, in_orbit_sums(table.geometry, characters))


@cached(1 << 10)
def _poincare(datum: Datum, nodes: Nodes) -> fmpz_poly:
    return in_t(hall_littlewood_table(datum).poincare(nodes))


def _in_p(datum: Datum, terms: Polynomials, lam: Weight) -> Polynomials:
    r"""Turn `R_\lambda f` in the `R` into `P_\lambda f` in the `P`."""
    walls = datum.geometry.walls
    bottom = _poincare(datum, walls(lam))
    return {nu: c * _poincare(datum, walls(nu)) // bottom for nu, c in terms.items()}


def _by_straightening(table: StepTable, lam: Weight) -> Vector:
    def row(nu: Weight) -> Polynomials:
        return _in_p(table.datum, straightened_orbit(table.geometry, nu), table.geometry.zero)

    return in_domain(table, _inverted(table.geometry, lam, row))


def hall_littlewood_product(table: StepTable, mu: Weight, f: Vector, lam: Weight) -> Vector:
    r"""Return `P_\mu P_\lambda` at `q = 0`, given `P_\mu` in orbit sums with a generic `t`."""
    terms = straightened(table.geometry, {nu: in_t(f[nu]) for nu in (mu, *f)}, lam)
    return in_domain(table, _in_p(table.datum, terms, lam))


def expansion(task: ExpansionTask) -> Method | None:
    """Propose the `q`-analogues, which list no orbit."""
    table, lam, geometry = task.table, task.lam, task.table.geometry
    if not table.special.hall_littlewood or task.budget < SMALL:
        return None
    size = dominant_count(geometry, lam) * q_analogues_size(geometry, lam) // _INVOLVED
    return Method("q-analogues", size, size, partial(hall_littlewood_in_orbit_sums, table, lam))


def straightened_expansion(task: ExpansionTask) -> Method | None:
    """Propose the straightening of each orbit sum, which only compiled code makes quick."""
    table, lam, geometry = task.table, task.lam, task.table.geometry
    if not table.special.hall_littlewood or task.budget < SMALL or not COMPILED:
        return None
    if depth(geometry, [lam]) + 2 >= packing_of(geometry).half:
        return None
    count = dominant_count(geometry, lam)
    size = straightening_size(geometry, lam, True) * (1 + count // _ORBITS) // _SHARED
    size += 2 * OPERATION * count**2
    return Method("straightening", size, size, partial(_by_straightening, table, lam))


def product(task: ProductTask) -> Method | None:
    """Propose the straightening of the factor with fewer weights."""
    table, geometry = task.table, task.table.geometry
    if not table.special.hall_littlewood:
        return None
    generic, count = hall_littlewood_table(table.datum), partial(weight_count, geometry)
    smaller = [min(pair, key=count) for pair in task.pairs()]
    factors = {mu: task.expand(generic, mu) for mu in smaller}

    def one(table: StepTable, mu: Weight, lam: Weight) -> Vector:
        mu, lam = sorted((mu, lam), key=count)
        return hall_littlewood_product(table, mu, factors[mu].run(), lam)

    size = sum(straightening_size(geometry, mu, True) for mu in smaller)
    size += int(sum(method.cost for method in factors.values()))
    return Method("straightening", size, size, partial(bilinear, table, task.f, task.g, one))

"""Small answers beside the usual cases. Each returns a table row, after checking its result."""

from functools import cache
from math import prod
from operator import sub

from cases import check, label
from groups import PARAMETERS, RESIDUES, measured_row
from measure import cold, once
from sage.combinat.partition import Partition, Partitions
from sage.rings.rational_field import QQ
from sage.rings.real_mpfr import RR

from sage_alcove import (
    KoornwinderPolynomials,
    MacdonaldPolynomials,
    lusztig_q_analogue,
)
from sage_alcove.kernel.paper.monomials import p_by_intertwiners


def _principal(f):
    return f.specialize(q=2, t=4).principal_specialization()


def printed(name, cartan_type, parameters, *indices):
    """Print a product in factors, or a single P in orbit sums."""
    M = MacdonaldPolynomials(cartan_type, **PARAMETERS[parameters])
    factors = [M.P()[(*mu, *[0] * (M.lattice.size - len(mu)))] for mu in indices]

    def answer():
        return factors[0] * factors[1] if len(factors) > 1 else M.m()(*factors)

    row, text = measured_row(name, lambda: str(answer().factored()))
    f = answer()
    if len(factors) > 1:
        check(_principal(f) == prod(map(_principal, factors)), name)
    else:  # the generic answer comes by strips, and the other by intertwiners
        values, generic = PARAMETERS[parameters] or RESIDUES, MacdonaldPolynomials(cartan_type)
        N = generic.specialize(**values)
        expected = N.m().sum_of_terms(p_by_intertwiners(N.params.table, *indices).items())
        check(generic.m()(generic.P()[indices[0]]).specialize(**values) == expected, name)
        check(not parameters or f == expected, name)
    check(text.count("[") == len(f), name)
    return row


def long_by_short(length):
    """At q = 0, a row of length 9 is as far from the walls as any."""
    P = MacdonaldPolynomials("A2", q=0).P()
    row, f = measured_row(f"A2 P[{length},0]*P[1,1], q = 0", lambda: P[length, 0] * P[1, 1])
    shifted = {(a - length + 9, b): c for (a, b), c in f.dict().items()}
    check(shifted == (P[9, 0] * P[1, 1]).dict(), row["case"])
    return row


def koornwinder(rank, *shape):
    field = RESIDUES["q"].parent()
    K = KoornwinderPolynomials(rank, **RESIDUES, **dict(zip("abcd", map(field, (5, 7, 11, 13)))))
    P = K.P()[Partition(shape)]
    name = f"Koornwinder rank {rank} P{shape} in m, mod p".replace(", ", ",", len(shape) - 1)
    row, f = measured_row(name, lambda: K.m()(P))
    point = [5 * RESIDUES["t"] ** i for i in range(rank)]
    check(f.evaluate(point) == P.principal_specialization(), name)
    return row


def evaluated(size, *shape):
    P = MacdonaldPolynomials(["GL", size], jack=QQ(1) / 2).P()[Partition(shape)]
    name = f"GL{size} P[{','.join(map(str, shape))}] at floats, jack = 1/2"
    row, _ = measured_row(name, lambda: P.evaluate([RR(1 + i / 10) for i in range(size)]))
    check(abs(P.evaluate([RR(1)] * size) / P.principal_specialization() - 1) < 1e-12, name)
    return row


def q_analogue(cartan_type, lam, mu):
    """Check by Lusztig's alternating sum of Kostant's partition function."""
    name = f"{cartan_type} q-analogue {list(lam)} {list(mu)}".replace(", ", ",")
    row, found = measured_row(name, lambda: lusztig_q_analogue(cartan_type, lam, mu))
    geometry, q = MacdonaldPolynomials(cartan_type).lattice.geometry, found.parent().gen()

    @cache
    def partitions(depth, count):
        if min(depth) < 0 or not count:
            return int(not any(depth))
        rest = tuple(map(sub, depth, geometry.roots[count - 1].coefficients))
        return partitions(depth, count - 1) + q * partitions(rest, count)

    total = 0
    for eta in geometry.orbit(tuple(c + 1 for c in lam)):
        depth = geometry.root_coordinates(tuple(a - b - 1 for a, b in zip(eta, mu)))
        sign = (-1) ** len(geometry.sort(eta)[1])
        total += sign * partitions(tuple(map(int, depth)), len(geometry.roots))
    check(found == total, name)
    return row


def key(cartan_type, mu):
    """Check by converting back."""
    M = MacdonaldPolynomials(cartan_type, q=0, t=0)
    row, f = measured_row(
        f"{label(cartan_type, 'E', [mu])} in X, q = t = 0", lambda: M.X()(M.E()[mu])
    )
    check(f[mu] == 1 and M.E()(f) == M.E()[mu], row["case"])
    return row


def nonzero_walks(cartan_type, mu):
    M = MacdonaldPolynomials(cartan_type, t=0)
    name = f"{label(cartan_type, 'E', [mu])}, the walks that count at t = 0"
    row, terms = measured_row(name, lambda: M.walks().E(mu).nonzero().list())
    check(len(terms) == sum(c(1, 1) for c in M.X()(M.E()[mu]).coefficients()), name)
    return row


def whole_degree(parameters, degree):
    """All P of one degree in orbit sums. Neither side converts; the check is at one value."""
    import symfn

    M, shapes = MacdonaldPolynomials(["GL", degree], **PARAMETERS[parameters]), Partitions(degree)
    factors = [M.P()[shape] for shape in shapes]
    seconds, found = cold(lambda: [*map(M.m(), factors)])

    def jack():
        return dict(symfn.jack_table(degree))

    def hall_littlewood():
        table = symfn.hall_littlewood_p_table(degree)
        rows = {lam: [(mu, [(0, *x) for x in c]) for mu, c in f] for lam, f in table}
        return {lam: symfn.convert_qt_terms(f, "Schur", "monomial") for lam, f in rows.items()}

    def value(*cell):
        if parameters != "Jack":
            return sum(c * 3**e for _, e, c in cell[0])
        top, atoms, scale = cell[:3]
        bottom = scale * prod((u * QQ(1) / 3 + v) ** e for u, v, e in atoms)
        return sum(c / QQ(3) ** e for e, c in enumerate(top)) / bottom

    symfn.clear_caches()
    other, table = once(jack if parameters == "Jack" else hall_littlewood)
    for shape, f in zip(shapes, found):
        ours = {tuple(filter(None, mu)): c(*[3] * c.parent().ngens()) for mu, c in f.dict().items()}
        check(ours == {mu: value(*cell) for mu, *cell in table[tuple(shape)]}, shape)
    name = f"all {len(found)} P of degree {degree} in m, {parameters}"
    return {"case": name, "ours": seconds, "theirs": other}

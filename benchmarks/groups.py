"""Cases in large Weyl groups, and torus knots. Each checks its result and returns a table row."""

import re
import subprocess
from fractions import Fraction
from functools import partial
from math import prod

from cases import check, label
from measure import cold, once, timed
from sage.combinat.partition import Partition
from sage.combinat.root_system.weyl_characters import WeylCharacterRing
from sage.rings.finite_rings.finite_field_constructor import GF
from sage.rings.rational_field import QQ

from sage_alcove import (
    KoornwinderPolynomials,
    MacdonaldPolynomials,
    daha_jones,
    lusztig_q_analogue,
    superpolynomial,
)

RESIDUES = {"q": GF(2**31 - 1)(3) ** 1001, "t": GF(2**31 - 1)(5) ** 2002}
PARAMETERS = {
    "": {},
    "mod p": RESIDUES,
    "q = 0": {"q": 0},
    "q = 2, t = 3": {"q": 2, "t": 3},
    "Jack": {"jack": QQ["k"].gen()},
    "jack = 2": {"jack": 2},
    "t = 0": {"t": 0},
    "q = t = 0": {"q": 0, "t": 0},
    "q = 2, t = 0": {"q": 2, "t": 0},
    "t = 1": {"t": 1},
    "t = 3": {"t": 3},
    "q = 1": {"q": 1},
    "q = t": {"q": QQ["t"].gen(), "t": QQ["t"].gen()},
    "q = -1 mod p": {"q": GF(10007)(-1), "t": 678},
}


def measured_row(name, work):
    row, result = timed(name, work)
    return {key: row[key] for key in ("case", "ours", "MB")}, result


def _dimension(M, f):
    """The value at 1 of a combination of orbit sums."""
    size, split = M.lattice.geometry.orbit_size, M.lattice.split
    return sum(c * size(split(mu)[0]) for mu, c in f.dict().items())


def orbit_sums(name, cartan_type, parameters, *weights):
    """Check by Weyl's dimension formula, where the polynomials are characters."""
    M = MacdonaldPolynomials(cartan_type, **PARAMETERS[parameters])
    row, found = measured_row(
        f"{name} in m, {parameters}", lambda: [M.m()(M.P()[mu]) for mu in weights]
    )
    ring = WeylCharacterRing(M.cartan_type(), style="coroots")
    for mu, f in zip(weights, found):
        character = f.specialize(k=1) if parameters else f.specialize(q=M.t())
        check(_dimension(M, character) == ring(*M.lattice.split(mu)[0]).degree(), name)
    return row


def products(name, cartan_type, parameters, *pairs):
    """Check by the value at a point, which is multiplicative."""
    P = MacdonaldPolynomials(cartan_type, **PARAMETERS[parameters]).P()
    row, found = measured_row(
        f"{name}, {parameters}", lambda: [P[mu] * P[lam] for mu, lam in pairs]
    )

    def value(f):  # at t = 0 the principal point has a pole
        if parameters == "t = 0":
            return f.evaluate([*range(2, 2 + len(pairs[0][0]))], q=2)
        return f.principal_specialization()

    for pair, f in zip(pairs, found):
        check(value(f) == prod(value(P[mu]) for mu in pair), name)
    return row


def q_analogues(name, cartan_type, lam):
    row, found = measured_row(f"{name}, q-analogues", lambda: lusztig_q_analogue(cartan_type, lam))
    M = MacdonaldPolynomials(cartan_type)
    degree = WeylCharacterRing(cartan_type, style="coroots")(*lam).degree()
    check(_dimension(M, M.m().sum_of_terms((mu, c(1)) for mu, c in found.items())) == degree, name)
    return row


def lie(call):
    """Return the time of a call in LiE, without that of starting it, and its polynomial."""

    def run(text):
        result = subprocess.run(["lie"], input=text, capture_output=True, text=True, check=True)
        return re.sub(r"\s", "", result.stdout)

    room = "maxobjects 9999999\n"
    idle, _ = cold(lambda: run(f"{room}1\n"))
    seconds, _ = cold(lambda: run(f"{room}length({call})\n"))
    terms = re.findall(r"(\d+)X\[([-\d,]+)\]", run(f"{room}{call}\n"))
    return seconds - idle, {tuple(map(int, nu.split(","))): int(c) for c, nu in terms}


def tensor_square(cartan_type, letter, mu):
    q = QQ["q"].gen()
    basis = getattr(MacdonaldPolynomials(cartan_type, q=q, t=q), letter)()
    row, f = measured_row(f"{label(cartan_type, [letter], [mu])}^2", lambda: basis[mu] ** 2)
    ring = WeylCharacterRing(cartan_type, style="coroots")
    row["theirs"], g = once(lambda: ring(*mu) * ring(*mu))
    check(f == basis.sum_of_terms(g), row["case"])
    return row


def beside_lie(cartan_type, mu, lam):
    """The time is that without Sage's integers. LiE's is that without printing."""
    chi = MacdonaldPolynomials(cartan_type, q=0, t=0).chi()
    name = label(cartan_type, ["chi", "chi"], [mu, lam])
    ours, f = cold(lambda: chi[mu] * chi[lam])
    theirs, terms = lie(f"tensor({list(mu)},{list(lam)},{cartan_type})")
    check(f.dict() == terms, name)
    return {"case": name, "ours": ours, "theirs": theirs}


def beside_symfn(*shape):
    import symfn

    M = MacdonaldPolynomials(["GL", sum(shape)])
    row, f = measured_row(
        f"P{shape} in m".replace(", ", ","), lambda: M.m()(M.P()[Partition(shape)])
    )
    row["theirs"], g = once(lambda: symfn.macdonald.P(list(shape)).to("m"))
    special = f.specialize(q=QQ(2) / 3, t=QQ(5) / 7)
    point = {"q": Fraction(2, 3), "t": Fraction(5, 7)}
    terms = [(Partition(nu), QQ(c.at(**point))) for nu, c in g.terms.items()]
    check(special == special.parent().sum_of_terms(terms), row["case"])
    return row


def knot(cartan_type, weight, r, s):
    """Check T(r,s) = T(s,r), and the product over the fundamental weights at q = 1."""
    if cartan_type == "super":
        row, f = measured_row(
            f"super {list(weight)}, T({r},{s})", lambda: superpolynomial(weight, r, s)
        )
        parts = [superpolynomial([1] * height, r, s) for height in Partition(weight).conjugate()]
    else:
        name = f"{label(cartan_type, [''], [weight])}, T({r},{s})"
        row, f = measured_row(name, lambda: daha_jones(cartan_type, weight, r, s))
        units = [[int(i == j) for i in range(len(weight))] for j in range(len(weight))]
        parts = [daha_jones(cartan_type, x, r, s) ** c for x, c in zip(units, weight) if c]
    invariant = superpolynomial if cartan_type == "super" else partial(daha_jones, cartan_type)
    if isinstance(r, int):
        check(f == invariant(weight, s, r), row["case"])
    else:  # only the first pair of a cable may be exchanged
        check(f == invariant(weight, [s[0], *r[1:]], [r[0], *s[1:]]), row["case"])
    if len(parts) > 1:
        check(f.subs(q=1) == prod(parts).subs(q=1), row["case"])
    if cartan_type != "super":  # at t = 1 nothing is left
        check(f.subs(t=1) == 1, row["case"])
    return row


def _residue(x):
    return GF(2**31 - 1)(x) if x in QQ else x


def _at_residues(M):
    """Return residues for the generators of the base field."""
    names = (
        () if M.base_ring() is QQ or M.base_ring().is_finite() else M.base_ring().variable_names()
    )
    return {x: RESIDUES.get(x, RESIDUES["t"] ** (7 + i)) for i, x in enumerate(names)}


def fingerprint(f):
    """Return the nonzero coefficients modulo a prime, at fixed values of the generators."""
    values = _at_residues(f)
    terms = (f.specialize(**values) if values else f).dict()
    return {mu: str(x) for mu, c in terms.items() if (x := _residue(c))}


def second_ring(M):
    """Return a ring that must give the same fingerprints, by other arithmetic."""
    M = M.specialize(**values) if (values := _at_residues(M)) else M
    field = GF(2**31 - 1) if (field := M.base_ring()) is QQ else field
    field = field if values or M.base_ring() is QQ else GF((field.order(), 2), "z")
    parameters = {name: field(x) for name, x in M.parameters().items()}
    if isinstance(M, KoornwinderPolynomials):
        return KoornwinderPolynomials(M.lattice.size, **parameters)
    return MacdonaldPolynomials(M.affine_cartan_type(), lattice=M.lattice.plain(), **parameters)

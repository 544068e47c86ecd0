"""
The hunt for computations that are slow for the size of their answer.

It crosses types, weights and operations with kinds of parameter. A case is allowed the time that
the same computation takes modulo a prime, and a little more for each word of its answer. The cases
that exceed this allowance most are listed. Each answer is compared, modulo a prime, with a second
computation in other arithmetic. A refused case is tried again without the limit on sizes, and the
hunt stops if it then finishes.
"""

import re
from functools import partial
from math import inf
from operator import mul

from cases import check
from groups import PARAMETERS, RESIDUES, fingerprint, second_ring
from measure import once, within
from sage.symbolic.ring import SR

from sage_alcove import (
    Alcoves,
    AlcoveWalks,
    KoornwinderPolynomials,
    MacdonaldPolynomials,
    PoleError,
    set_size_limit,
)
from sage_alcove.arithmetic.rational import Rational
from sage_alcove.polynomials.element import Polynomial

PATIENCE = 2  # seconds
LEAST, COEFFICIENT, WORD = 0.05, 1e-4, 5e-6  # the seconds allowed for each
SHOWN = 10
CASES = [
    ("A1", "P*P", (40,), (30,)),
    ("A2", "P*P", (200, 100), (1, 2)),
    ("G2", "P*P", (30, 20), (0, 1)),
    ("B3", "P*P", (8, 0, 0), (6, 0, 0)),
    ("GL8", "P*P", (9, 6, 4, 2, 1), (5,)),
    ("GL12", "P*P", (3, 2, 1, 1), (3, 2, 1)),
    ("D5", "P*P", (0, 1, 0, 1, 1), (0, 1, 0, 1, 1)),
    ("F4", "P*P", (1, 0, 1, 0), (1, 0, 1, 0)),
    ("E6^2", "P*P", (0, 1, 0, 0), (0, 0, 1, 0)),
    ("E8", "P*P", (0, 0, 0, 0, 0, 0, 1, 0), (0, 0, 0, 0, 0, 0, 1, 0)),
    ("A6^2", "P*P", (1, 1, 1), (1, 1, 1)),
    ("CC6", "P*P", (2, 1, 1), (2, 1)),
    ("A1", "m(P)", (80,)),
    ("C2", "m(P)", (16, 0)),
    ("GL14", "m(P)", (5, 3, 2, 1, 1)),
    ("D4^3", "m(P)", (3, 2)),
    ("E7", "m(P)", (1, 0, 0, 0, 0, 1, 1)),
    ("CC6", "m(P)", (2, 2, 1, 1)),
    ("GL10", "P(m)", (4, 3, 2, 1)),
    ("F4", "P(m)", (1, 0, 1, 1)),
    ("A1", "X(E)", (-60,)),
    ("GL8", "X(E)", (0, 0, 1, 0, 2, 0, 0, 3)),
    ("A2", "E*P", (60, -90), (1, 1)),
    ("F4", "E*P", (0, 0, -1, 0), (0, 0, 0, 1)),
    ("B2", "E*E", (-20, 5), (-1, 0)),
    ("C4", "P*P", (1, 1, 0, 1), (1, 0, 1, 1)),
    ("B5", "m(P)", (1, 1, 0, 1, 1)),
    ("G2", "X(E)", (-3, -2)),
    ("B4", "X(E)", (-1, -1, 0, -1)),
    ("CC4", "X(E)", (-1, 2, 0, -1)),
    ("A3", "E(X)", (-2, -1, -2)),
    ("C3", "X*E", (-1, 1, -1), (2, -3, 1)),
    ("E6", "X*E", (0, -1), (-1, 0, 0, 0, 0, 1)),
    ("GL5", "E*E", (0, 1, 0, 2, 2), (1, 0, 2, 0, 1)),
    ("G2", "E*E", (-1, -1), (-1, 0)),
    ("D5", "E*E", (0, -1), (0, -1)),
    ("CC2", "E*E", (-1, -1), (0, -2)),
    ("GL6", "X(ASEP)", (0, 1, 1, 2, 3, 3)),
    ("CC5", "X(ASEP)", (-1, 1, 0, -1, -1)),
    ("GL4", "ASEP*ASEP", (0, 1, 2, 0), (0, 0, 1, 2)),
    ("B3", "T(X)", (-3, -2, -3)),
    ("D4", "T(E)", (2, 1, 1, 3)),
    ("GL5", "Y(X)", (0, 3, 1, 4, 2)),
    ("A2", "X(E)", (900, 700)),
    ("GL10", "X(E)", (8, 9, 7, 6, 5, 4, 3, 2, 1)),
    ("E7", "X(E)", (-1, 2, 1, 1, 1, 1, 1)),
    ("GL6", "E(X)", (4, 5, 3, 2, 1)),
    ("E8", "P*P", (3,) * 8, (0, 0, 0, 0, 0, 0, 0, 1)),
    ("GL6", "branch(P)", (9, 7, 4, 2, 1)),
    ("B3", "branch(P)", (2, 2, 2)),
    ("E6", "branch(P)", (1, 1, 0, 0, 0, 1)),
    ("A1", "branch(P)", (60,)),
    ("B3", "chi(P)", (2, 1, 2)),
    ("GL8", "polynomial(E)", (0, 1, 0, 2, 0, 0, 1, 2)),
    ("GL12", "function(P)", (3, 2, 2, 1)),
    ("B2", "P*P", ("a", "b"), (1, 1)),
    ("F4", "P*P", ("a", 0, 0, "b"), (0, 0, 0, 1)),
    ("A2", "E*P", ("a", "b"), (2, 1)),
    ("GL8", "P*P", ("a", 2, 1), (2, 1)),
]
SHADOWS = [("A1", (-3000,)), ("G2", (-9, -9)), ("A4", (-1,) * 4), ("D4", (-1, 0, -1, 0))]
STEPS = {
    "branch": lambda M, f: f.branch(range(1, M.cartan_type().rank())),
    "polynomial": lambda M, f: M.E()(f.to_polynomial()),
    "function": lambda M, f: M.P()(f.to_symmetric_function()),
}


def _ring(cartan_type, kind):
    values = PARAMETERS[kind]
    if not cartan_type.startswith("CC"):
        return MacdonaldPolynomials(cartan_type, **values)
    if "jack" in values or kind == "q = t":
        return None
    if kind:  # the other four are numbers
        one = RESIDUES["q"] ** 0 if kind == "mod p" else 1
        values = values | {x: one * c for x, c in zip("abcd", (5, 7, 11, 13))}
    return KoornwinderPolynomials(int(cartan_type[2:]), **values)


def _words(value):
    return sum(value.size()) if isinstance(value, Rational) else 1 + len(str(value)) // 19


def _work(M, operation, *indices):
    """Return the function that computes a case, with its input made."""
    letters = re.findall("[A-Za-z]+", operation)
    padded = [(*mu, *[0] * (M.lattice.size - len(mu))) for mu in indices]
    padded = [[SR.var(c) if isinstance(c, str) else c for c in mu] for mu in padded]
    factors = [getattr(M, x)()[(*mu,)] for x, mu in zip(letters[-len(indices) :], padded)]
    if letters[0] in STEPS:
        return partial(STEPS[letters[0]], M, *factors)
    if letters[0] == "T":
        return partial(factors[0].demazure_lusztig, M.weyl_group().long_element().reduced_word())
    if letters[0] == "Y":
        return partial(factors[0].cherednik, (1, *[0] * (M.lattice.size - 1)), normalized=True)
    return partial(mul if "*" in operation else getattr(M, letters[0])(), *factors)


def _answer(work):
    try:
        return work()
    except PoleError:
        return None


def measured(M, *case):
    """Return the time without fractions, and the coefficients and words of the answer."""
    try:
        seconds, f = once(partial(_answer, _work(M, *case)))
    except ValueError as error:
        return "refused" if "estimated size" in str(error) else "does not apply"
    if not isinstance(f, Polynomial | None):  # a formula is counted by its printed form
        return seconds, len(f), len(str(f)) // 19
    values = f.parent().scalars.values(f.held_terms()).values() if f else []
    return seconds, len(values), sum(map(_words, values))


def without_limit(M, *case):
    set_size_limit(inf)
    return measured(M, *case)


def agrees(M, operation, *indices):
    """A formula is compared where each symbol is 7."""
    symbols = {x: 7 for x in indices[0] if isinstance(x, str)}
    plain = [[symbols.get(c, c) for c in mu] for mu in indices]
    f, g = _answer(_work(M, operation, *indices)), _answer(_work(second_ring(M), operation, *plain))
    return (f and fingerprint(f.subs(**symbols) if symbols else f)) == (g and fingerprint(g))


def rows_for(case):
    """Yield a row for each kind of parameter that the type takes."""
    modular, (cartan_type, operation, *indices) = 0, case
    name = f"{cartan_type} {operation} {' '.join(map(str, map(list, indices)))}".replace(", ", ",")
    name = name.replace("'", "")
    for kind in sorted(PARAMETERS, key=lambda kind: kind != "mod p"):
        if (M := _ring(cartan_type, kind)) is None:
            continue
        found = within(PATIENCE, partial(measured, M, *case[1:]))
        if found == "refused" and within(PATIENCE, partial(without_limit, M, *case[1:])):
            raise AssertionError(f"{name}, {kind}: this is refused, and yet it is quick")
        if isinstance(found, str):
            continue
        check(not found or within(None, partial(agrees, M, *case[1:])), f"{name}, {kind}")
        seconds, count, words = found or (PATIENCE, 0, 0)
        excess = seconds / (LEAST + modular + COEFFICIENT * count + WORD * words)
        modular = seconds if kind == "mod p" else modular
        yield {
            "case": f"{name}, {kind or 'symbolic'}",
            "ours": seconds,
            "words": words if found else "stopped",
            "excess": round(excess, 1),
        }


def shadow_row(cartan_type, mu):
    walks = AlcoveWalks(cartan_type, Alcoves(cartan_type).x(mu), positive=True)
    found = within(PATIENCE, partial(once, lambda: len(walks.shadow())))
    seconds, count = found or (PATIENCE, 0)
    excess = round(seconds / (LEAST + COEFFICIENT * count), 1)
    name = f"{cartan_type} shadow {list(mu)}".replace(", ", ",")
    return {"case": name, "ours": seconds, "words": count or "stopped", "excess": excess}


def hunt():
    rows = [row for case in CASES for row in rows_for(case)] + [shadow_row(*x) for x in SHADOWS]
    rows.sort(key=lambda row: -row["excess"])
    stopped = [row for row in rows if row["words"] == "stopped"]
    finished = [row for row in rows if row["words"] != "stopped"]
    rest = finished[SHOWN:]
    others = {"case": f"the slowest of the other {len(rest)}", "words": ""}
    worst = {key: max(row[key] for row in rest) for key in ("ours", "excess")}
    return [*stopped, *finished[:SHOWN], others | worst]

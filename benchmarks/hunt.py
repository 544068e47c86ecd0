"""
The hunt for computations that are slow for the size of their answer.

It crosses types, weights and operations with kinds of parameter. A case is allowed the time that
the same computation takes modulo a prime, and a little more for each word of its answer. The cases
that exceed this allowance most are listed. Each answer is compared, modulo a prime, with a second
computation in other arithmetic.
"""

import re
from functools import partial
from operator import mul

from cases import check
from groups import PARAMETERS, RESIDUES, fingerprint, second_ring
from measure import once, within

from sage_alcove import KoornwinderPolynomials, MacdonaldPolynomials, PoleError
from sage_alcove.arithmetic.rational import Rational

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
]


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
    factors = [getattr(M, x)()[mu] for x, mu in zip(letters[-len(indices) :], padded)]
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
    seconds, f = once(partial(_answer, _work(M, *case)))
    values = f.parent().scalars.values(f.held_terms()).values() if f else []
    return seconds, len(values), sum(map(_words, values))


def agrees(M, *case):
    f, g = (_answer(_work(N, *case)) for N in (M, second_ring(M)))
    return (f and fingerprint(f)) == (g and fingerprint(g))


def rows_for(case):
    """Yield a row for each kind of parameter that the type takes."""
    modular, (cartan_type, operation, *indices) = 0, case
    name = f"{cartan_type} {operation} {' '.join(map(str, map(list, indices)))}".replace(", ", ",")
    for kind in sorted(PARAMETERS, key=lambda kind: kind != "mod p"):
        if (M := _ring(cartan_type, kind)) is None:
            continue
        found = within(PATIENCE, partial(measured, M, *case[1:]))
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


def hunt():
    rows = [row for case in CASES for row in rows_for(case)]
    rows.sort(key=lambda row: -row["excess"])
    stopped = [row for row in rows if row["words"] == "stopped"]
    finished = [row for row in rows if row["words"] != "stopped"]
    rest = finished[SHOWN:]
    others = {"case": f"the slowest of the other {len(rest)}", "words": ""}
    worst = {key: max(row[key] for row in rest) for key in ("ours", "excess")}
    return [*stopped, *finished[:SHOWN], others | worst]

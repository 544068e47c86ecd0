"""Errors name their cause, hopeless requests are refused, and an interrupt does no harm."""

import inspect
import shutil
import signal
import sys
from pathlib import Path

import pytest
from helpers import BC2_DUAL, bases, omega, python, q, t
from sage_prompt import GF, QQ, RR, CartanType, Infinity, Integers, Partition, RootSystem

import sage_alcove
from sage_alcove import (
    Alcoves,
    KoornwinderPolynomials,
    MacdonaldPolynomials,
    clear_caches,
    set_size_limit,
    verify,
)
from sage_alcove.arithmetic import caches

X, E, P, m = bases(MacdonaldPolynomials("A2"))
E8 = MacdonaldPolynomials("E8")

CASES = [
    (lambda: P[1, -1], ValueError, r"not dominant.*\[0,1\]"),
    (lambda: m.monomial((-1, 0)), ValueError, "not dominant"),
    (lambda: E[1, 2, 3], ValueError, "3 coordinates.*needs 2"),
    (lambda: E[1], ValueError, "1 coordinates.*needs 2"),
    (lambda: E[QQ(1) / 2, 0], ValueError, "not an integral weight"),
    (lambda: E[1.0, 0], TypeError, "integers"),
    (lambda: E["10"], TypeError, "integers"),
    (lambda: E[None], TypeError, "integers"),
    (lambda: E[RootSystem("A2").weight_space().fundamental_weight(1) / 2], ValueError, "integral"),
    (lambda: E[RootSystem("B2").weight_lattice().rho()], ValueError, r"of type \['B', 2\]"),
    (
        lambda: MacdonaldPolynomials("G2").E()[RootSystem("G2").ambient_space()([1, 1, 1])],
        ValueError,
        "span",
    ),
    (lambda: P[Partition([1, 1, 1, 1])], ValueError, "4 parts"),
    (lambda: MacdonaldPolynomials("G2").P()[Partition([2, 1])], ValueError, "partition"),
    (lambda: MacdonaldPolynomials(BC2_DUAL).E()[0, 1], ValueError, "must be even"),
    (lambda: P(X[1, 0]), ValueError, "not symmetric"),
    (lambda: m(E[1, 1]), ValueError, "not symmetric"),
    (lambda: P("P[1,0]"), TypeError, "neither"),
    (lambda: P(MacdonaldPolynomials("A2", q=0).P()[1, 0]), TypeError, "specialize"),
    (lambda: P[1, 0] * MacdonaldPolynomials("B2").P()[1, 0], TypeError, "unsupported operand"),
    (lambda: ~P[1, 0], ValueError, "monomial"),
    (lambda: MacdonaldPolynomials("H3"), ValueError, "not supported"),
    (lambda: Alcoves("A1xA1"), ValueError, "irreducible"),
    (lambda: Alcoves(CartanType("A1xA1")), ValueError, "irreducible"),
    (lambda: verify("D2"), ValueError, "irreducible"),
    (lambda: MacdonaldPolynomials("A0"), ValueError, "irreducible"),
    (lambda: MacdonaldPolynomials("E9"), ValueError, "not a Cartan type"),
    (lambda: MacdonaldPolynomials("Aexit()"), ValueError, "Cartan type"),
    (lambda: MacdonaldPolynomials(["Aexit()"]), ValueError, "Cartan type"),
    (lambda: MacdonaldPolynomials(None), ValueError, "Cartan type"),
    (lambda: MacdonaldPolynomials("A2", t={"short": 2, "long": 3}), ValueError, "one length"),
    (lambda: MacdonaldPolynomials("B2", t={"short": t}), ValueError, '"short" and "long"'),
    (lambda: MacdonaldPolynomials("B2", t=t, v=t), ValueError, "not both"),
    (lambda: MacdonaldPolynomials("B2", q=0.5), TypeError, "exact"),
    (lambda: MacdonaldPolynomials("B2", q=RR(2)), TypeError, "exact"),
    (lambda: MacdonaldPolynomials("B2", q="q"), TypeError, "exact"),
    (lambda: MacdonaldPolynomials("B2", q=Integers(6)(5)), ValueError, "fraction field"),
    (lambda: MacdonaldPolynomials("B2", q=GF(5)(2), t=GF(7)(2)), TypeError, "common field"),
    (lambda: MacdonaldPolynomials("B2", lattice="GL"), ValueError, "type A"),
    (lambda: MacdonaldPolynomials("B2", lattice="roots"), ValueError, "not a lattice"),
    (lambda: MacdonaldPolynomials("B2", jack=1, q=q), ValueError, "leave out"),
    (lambda: MacdonaldPolynomials("B2").tau(), ValueError, "v="),
    (lambda: MacdonaldPolynomials("B2").J(), ValueError, "type A"),
    (lambda: MacdonaldPolynomials("A1").P()[1].principal_specialization(), ValueError, "v="),
    (lambda: KoornwinderPolynomials(0), ValueError, "positive"),
    (lambda: KoornwinderPolynomials(2).P()[1, 2], ValueError, "not dominant"),
    (lambda: P[1, 0].specialize(z=1), TypeError, "no parameter z"),
    (lambda: set_size_limit(0), ValueError, "positive"),
    (lambda: set_size_limit(0.5), ValueError, "from 1 on"),
    (lambda: MacdonaldPolynomials(["A1", "Aexit()", "untwisted", [1]]), ValueError, "Cartan type"),
    (lambda: MacdonaldPolynomials(["A", "exit()"]), ValueError, "Cartan type"),
    (lambda: verify("A1", -1), ValueError, "max_length"),
]


@pytest.mark.parametrize(
    "call, error, text", CASES, ids=[f"{k}-{c[2]}" for k, c in enumerate(CASES)]
)
def test_errors_name_the_cause(call, error, text):
    with pytest.raises(error, match=text):
        call()


HOPELESS = [
    lambda: E8.P()[(1,) * 8] ** 2,
    lambda: E8.P()[(1,) * 8] * E8.E()[omega(8, 8)],
    lambda: E8.X()(E8.m()[(1,) * 8]),
    lambda: E8.m()(E8.P()[(1,) * 8]),
    lambda: E8.E()(E8.P()[(1,) * 8]),
    lambda: E8.m()[(1,) * 8] ** 2,
    lambda: MacdonaldPolynomials("E8", q=0).P()[(1,) * 8] ** 2,
    lambda: X(E[10**9, -3]),
    lambda: X(E[10**400, -3]),
    lambda: E(X[10**9, -3]),
    lambda: P(m[10**9, 3]),
    lambda: E[10**9, -3] * P[1, 0],
    lambda: E[10**9, -3] * E[1, 0],
    lambda: P[10**9, 3] * P[1, 0],
    lambda: P[60, 60] ** 2,
    lambda: P[1, 1] ** 10000,
    lambda: MacdonaldPolynomials("A3", GF(1009)(2), 3).P()[600, 1, 0] ** 2,
    lambda: MacdonaldPolynomials("A100000"),
    lambda: verify("A1", 10**9),
    lambda: P.norm((10**9, 0)),
    lambda: MacdonaldPolynomials("A2").walks().E((10**9, -3)),
]


@pytest.mark.parametrize("call", HOPELESS)
def test_hopeless_requests_are_refused(call):
    with pytest.raises(ValueError, match="too large.*set_size_limit"):
        call()


def test_the_limit_can_be_moved():
    set_size_limit(10)
    with pytest.raises(ValueError, match="too large"):
        P[1, 1] * P[50, 40]
    set_size_limit(10**400)
    assert len(P[1, 0] ** 3) == 3
    set_size_limit(Infinity)
    assert len(P[1, 1] * P[50, 40]) == 7


@pytest.mark.parametrize("calls", [50, 700, 3000, 9000])
def test_an_interrupt_leaves_the_caches_sound(calls):
    X, E, P, m = bases(MacdonaldPolynomials("G2"))

    def work():
        return P[1, 1] ** 2, X(E[-1, -1]), m(P[1, 1])

    expected = work()
    clear_caches()
    countdown = iter(range(calls, -1, -1))

    def interrupt(frame, event, argument):
        code = frame.f_code
        ours = "sage_alcove" in code.co_filename and not code.co_flags & inspect.CO_GENERATOR
        if event == "call" and ours and next(countdown, None) == 0:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        sys.setprofile(interrupt)
        try:
            work()
        finally:
            sys.setprofile(None)
    assert work() == expected


def test_caches_are_bounded_and_can_be_cleared():
    f = P[2, 1] * P[1, 1]
    assert any(cache.cache_info().currsize for cache in caches._caches)
    clear_caches()
    assert all(c.cache_info().maxsize and not c.cache_info().currsize for c in caches._caches)
    assert f == P[2, 1] * P[1, 1]


def test_import_without_sage_says_how_to_get_it(tmp_path):
    shutil.copytree(Path(sage_alcove.__file__).parent, tmp_path / "sage_alcove")
    result = python("-E", "-S", "-c", "import sage_alcove", cwd=tmp_path)
    assert "ImportError: sage_alcove needs SageMath" in result.stderr
    assert ".[standard]" in result.stderr

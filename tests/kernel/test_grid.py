"""Products from their values on a grid, against the transfer, and the check against wrong ones."""

import numpy as np
import pytest
from helpers import omega, q, t
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.structure.proof.proof import WithProof
from sage_prompt import GF, QQ, Infinity

from sage_alcove import MacdonaldPolynomials
from sage_alcove.arithmetic import lines
from sage_alcove.arithmetic.compiled import loops
from sage_alcove.arithmetic.exponents import pack
from sage_alcove.arithmetic.residues import Residues
from sage_alcove.kernel.methods import grid


@pytest.mark.parametrize(
    "name, mu, lam",
    [
        ("A1", (5,), (4,)),
        ("A3", (1, 0, 2), (0, 1, 1)),
        ("GL3", (2, 1, -1), (3, 0, 0)),
        ("B3", (0, 1, 1), (1, 0, 1)),
        ("C2", (2, 1), (1, 2)),
        ("G2", (1, 1), (2, 0)),
        ("D4^3", (1, 1), (1, 0)),
        ("A5^2", (0, 1, 0), (1, 0, 1)),
        ("F4", omega(4, 3), omega(4, 1)),
        ("E6", omega(6, 3), omega(6, 5)),
        ("B2", (0, 0), (1, 1)),
    ],
)
def test_against_the_transfer(name, mu, lam):
    P = MacdonaldPolynomials(name).P()
    f, expected = (P.product(P[mu], P[lam], x) for x in ("grid", "transfer"))
    assert f == expected and str(f) == str(expected)


@pytest.mark.parametrize(
    "values",
    [
        {"q": 2},
        {"q": q, "t": q**2},
        {"q": t, "t": t**-3},
        {"jack": QQ["k"].gen()},
        {"t": Infinity},
        {"q": GF(101)(3), "t": 2},
    ],
    ids=str,
)
def test_special_parameters(values):
    P = MacdonaldPolynomials("A2", **values).P()
    f, g = P[1, 1] + 2 * P[0, 0], P[2, 0]
    assert P.product(f, g, "grid") == P.product(f, g, "monomials")


def test_it_is_chosen_only_without_proofs():
    P = MacdonaldPolynomials("E8").P()
    f = P[omega(8, 4)]
    assert "grid" in P.algorithms(f, f)[1:]
    with WithProof("arithmetic", False):
        assert P.algorithms(f, f)[0] == "grid"


def test_the_check_finds_wrong_answers():
    datum, mu = MacdonaldPolynomials("B2").params.datum, (1, 1)
    found, ring = grid.generic_product(datum, mu, mu), datum.ring
    assert grid._passes(datum, mu, mu, found)
    # The first error is invisible modulo the primes of the grid, and the second on its axes.
    errors = ring.integer((2**28 - 57) * (2**28 - 89)), ring.binomial(pack([2, 0]))
    for error in errors:
        assert not grid._passes(datum, mu, mu, found | {(0, 0): found[0, 0] + error})
    assert not grid._passes(datum, mu, mu, {nu: c for nu, c in found.items() if any(nu)})


def test_a_missing_denominator_is_never_returned(monkeypatch):
    right = grid._denominators
    monkeypatch.setattr(grid, "_denominators", lambda *x: [*right(*x)[:-1], {}])
    P = MacdonaldPolynomials("A2").P()
    with pytest.raises(ValueError, match="grid"):
        P.product(P[1, 1], P[1, 1], "grid")


@settings(max_examples=25, deadline=None, derandomize=True)
@given(st.integers(1, 12) | st.just(140), st.sampled_from([1, 3, 130]), st.integers(1, 35))
def test_eigenvectors_at_many_points(size, degrees, count):
    field, random = Residues(2**28 - 57), np.random.default_rng(size)
    entries = field.p - 1 - random.integers(0, 999999, (size * (size + 1) // 2, degrees))
    below, points = np.triu(np.ones((size, size), bool), 1), random.integers(2, field.p, count)
    entries[np.equal(*lines.triangle(size)), 0] = np.arange(size)
    vectors = random.integers(0, field.p, (size, count))
    found = lines.take_off(field, entries, below, points, vectors, size)
    assert (found == lines.plain_take_off(field, entries, below, points, vectors, size)).all()
    # The coordinate on the first eigenvector is the first entry, as the vectors are monic.
    assert (found[0] == vectors[0]).all()
    padded = np.concatenate([entries, entries[:1].repeat(3, 0)]).astype(np.uint32)
    for bits in (0, 256, 512) if loops else ():
        own, marks = vectors.astype(np.uint32), below.view(np.uint8)
        loops.take_off_eigenvectors(
            padded, marks, points.astype(np.uint32), own, size, field.p, 2, bits
        )
        assert (own == found).all()


def test_equal_eigenvalues_are_reported():
    entries, below = np.array([[1], [5], [1]]), np.array([[False, True], [False, False]])
    arguments = Residues(2**28 - 57), entries, below, np.array([3]), np.array([[1], [1]]), 2
    assert lines.take_off(*arguments) is None and lines.plain_take_off(*arguments) is None


@pytest.mark.parametrize("p", [3, 2**28 - 57, 2**31 - 1, 2**61 - 1])
@pytest.mark.parametrize("shape", [(2, 1, 9), (9, 2047, 2), (3, 2048, 3), (1, 2500, 4)])
def test_products_of_matrices_with_the_largest_residues(p, shape):
    random = np.random.default_rng(0)
    a, b = (p - 1 - random.integers(0, 3, x) for x in (shape[:2], shape[1:]))
    assert (Residues(p).matmul(a, b) == a.astype(object) @ b.astype(object) % p).all()

"""Each compiled loop against its twin, also where machine integers overflow."""

import numpy as np
import pytest
from flint import fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st
from sage_prompt import WeylCharacterRing

from sage_alcove import MacdonaldPolynomials
from sage_alcove.arithmetic import programs
from sage_alcove.arithmetic.residues import Residues
from sage_alcove.kernel import geometry as geometries
from sage_alcove.kernel import levi
from sage_alcove.kernel.methods import freudenthal, straightening
from sage_alcove.kernel.paper import transfer

TYPES = st.sampled_from(["A1", "A3", "A5", "B2", "B4", "C3", "D4", "G2", "F4"])
NUMBERS = st.lists(st.integers(0, 2), min_size=10, max_size=10)
SEEDED = settings(max_examples=40, deadline=None, derandomize=True)


def case(name, numbers):
    geometry = MacdonaldPolynomials(name).lattice.geometry
    mu = tuple(c // (1 + (geometry.rank > 3)) for c in numbers[: geometry.rank])
    return geometry, mu, tuple(c * c // 2 for c in numbers[-geometry.rank :])


@SEEDED
@given(TYPES, NUMBERS)
def test_characters_and_their_products(name, numbers):
    geometry, mu, lam = case(name, numbers)
    f = freudenthal.multiplicities(geometry, mu)
    assert f == freudenthal.plain_multiplicities(geometry, mu)
    plain = straightening.plain_straightened(
        geometry, {nu: fmpz_poly([c]) for nu, c in f.items()}, lam, False
    )
    found = straightening.klimyk(geometry, f, lam)
    assert [*found.items()] == [(nu, c[0]) for nu, c in plain.items()]
    assert [*found.items()] == [*straightening._sorted_one_by_one(geometry, f, lam).items()]


@SEEDED
@given(TYPES, NUMBERS, st.sampled_from([1, 2**48, 2**70]))
def test_straightening(name, numbers, size):
    geometry, mu, lam = case(name, numbers)
    below = freudenthal.multiplicities(geometry, mu)
    f = {nu: fmpz_poly([k % 2, -size, 0, c]) for k, (nu, c) in enumerate(below.items())}
    expected = straightening.plain_straightened(geometry, f, lam, True)
    assert [*straightening.straightened(geometry, f, lam).items()] == [*expected.items()]
    nodes = geometry.walls(lam)
    assert sorted(levi.in_chamber(geometry, mu, nodes)) == sorted(
        levi.plain_in_chamber(geometry, mu, nodes)
    )


@pytest.mark.parametrize(
    "name, mu, lam",
    [("E6", (0, 1, 0, 0, 0, 1), (0, 0, 0, 1, 0, 0)), ("B5", (0, 1, 0, 0, 1), (2, 0, 0, 0, 0))],
)
def test_straightening_with_a_large_stabilizer(name, mu, lam):
    geometry = MacdonaldPolynomials(name).lattice.geometry
    f = {nu: fmpz_poly([c, 1]) for nu, c in freudenthal.multiplicities(geometry, mu).items()}
    assert straightening.straightened(geometry, f, lam) == straightening.plain_straightened(
        geometry, f, lam, True
    )


def test_multiplicities_beyond_machine_integers():
    M, lam = MacdonaldPolynomials("E8"), (1, 1, 0, 1, 0, 1, 1, 1)
    found = freudenthal.multiplicities(M.lattice.geometry, lam)
    assert max(found.values()) > 2**63
    dimension = sum(c * M.lattice.geometry.orbit_size(mu) for mu, c in found.items())
    assert dimension == WeylCharacterRing("E8", style="coroots")(*lam).degree()


@pytest.mark.parametrize("part", [59, 60, 61, 62, 63, 64, 200])
def test_coordinates_at_the_edge_of_a_key(part):
    chi, ring = MacdonaldPolynomials("D8").chi(), WeylCharacterRing("D8", style="coroots")
    mu, lam = (0, 1, 0, 0, 0, 0, 0, 0), (part, 0, 1, 0, 0, 0, 0, part)
    assert chi[mu] * chi[lam] == chi(ring(*mu) * ring(*lam))


@pytest.mark.parametrize("p", [2, 3, 10007, 2**31 - 1, 2**61 - 1])
def test_programs(p, monkeypatch):
    random, field = np.random.default_rng(1), Residues(p)
    exponents, points = random.integers(-9, 9, (50, 3)), random.integers(1, p, (3, 300))
    expected = [
        [
            int(np.prod([pow(int(x), int(e), p) for x, e in zip(point, row)], dtype=object)) % p
            for point in points.T
        ]
        for row in exponents
    ]
    assert programs.PowerProducts(exponents)(field, points).tolist() == expected
    monkeypatch.setattr(programs, "loops", None)
    assert programs.PowerProducts(exponents)(field, points).tolist() == expected


@pytest.mark.parametrize(
    "name, mu, lam",
    [("B3", (1, 0, 2), (0, 1, 0)), ("F4", (0, 1, 0, 0), (0, 0, 1, 0)), ("CC2", (2, 0), (1, 1))],
)
def test_the_steps_of_the_transfer(name, mu, lam, monkeypatch):
    P = MacdonaldPolynomials(name).P()
    expected = P.product(P[mu], P[lam], "transfer")
    monkeypatch.setattr(transfer, "loops", None)
    assert P.product(P[mu], P[lam], "transfer") == expected


def test_reflections_and_narrow_words():
    geometry, mu = MacdonaldPolynomials("E7").lattice.geometry, (0, 0, 0, 1, 0, 0, 0)
    sheet, word = geometry.narrow_word(mu)
    levels = geometry.levels(geometry.fundamental(sheet))
    for i in word:
        wide = tuple(x << 90 for x in levels)
        assert geometries.reflected(wide, i, geometry.links) == geometries.plain_reflected(
            wide, i, geometry.links
        )
        levels = geometries.reflected(levels, i, geometry.links)
    assert levels == geometry.levels(mu) and len(word) == geometry.length(mu)
    assert word != geometry.word(mu)[1]

"""Orientations, shadows and point counts, and the sum of Ram and Yip for P."""

from collections import Counter

import pytest
from helpers import BC2, general, refused
from hypothesis import given, settings
from hypothesis import strategies as st
from sage_prompt import ZZ, Permutation, WeylGroup, dumps, loads

from sage_alcove import Alcoves, AlcoveWalks, DoubleAffineHeckeAlgebra, MacdonaldPolynomials

q = ZZ["q"].gen()
WORDS = st.lists(st.integers(0, 2), max_size=12)


@settings(max_examples=40, deadline=None, derandomize=True)
@given(st.sampled_from(["A2", "B2", "G2"]), WORDS, WORDS, st.booleans(), st.booleans())
def test_merged_walks_against_single_ones(name, word, other, is_alcove, dominant):
    A = Alcoves(name)
    z = A(other)
    orientation = z if is_alcove else z.direction()
    walks = AlcoveWalks(name, A(word), positive=True, dominant=dominant, orientation=orientation)
    # An alcove far out in a chamber orients the nearby hyperplanes as the chamber does.
    far = z if is_alcove else A(z.direction()) * A.x((50, 50))
    counts = Counter()
    for walk in AlcoveWalks(name, A(word), dominant=dominant, orientation=orientation):
        steps = walk.steps()
        for step in steps:
            is_above = step.alcove.side(step.hyperplane) == far.side(step.hyperplane)
            assert (step.sign > 0) == (is_above == (step.kind == "fold"))
        assert (walk in walks) == all(step.sign > 0 for step in steps if step.kind == "fold")
        if walk in walks:
            rises = sum(step.sign > 0 for step in steps) - len(walk.folds())
            counts[walk.end()] += q**rises * (q - 1) ** len(walk.folds())
    assert walks.shadow() == set(counts)
    assert all(walks.point_count(end) == c for end, c in counts.items())
    assert dominant or sum(counts.values()) == q ** A(word).length()
    assert loads(dumps(walks)) is walks and walks.point_count(A.x((90, 0))) == 0


@pytest.mark.parametrize(
    "name, affine, word",
    [("A2", ["A", 2, 1], [0, 1, 2, 0, 1, 2, 1]), ("B3", ["C", 3, 1], [0, 1, 2, 3, 2, 1, 0, 1])],
)
def test_the_bruhat_interval(name, affine, word):
    W, A = WeylGroup(affine), Alcoves(name)
    expected = {A(w) for w in W.bruhat_interval(W.one(), W.from_reduced_word(word))}
    for one in (A.one(), W.one()):
        assert AlcoveWalks(name, word, positive=True, orientation=one).shadow() == expected
    assert AlcoveWalks(name, word, positive=True).shadow() < expected


@pytest.mark.parametrize(
    "name, word", [("A1", [1, 0, 1, 0]), ("A2", [1, 0, 2, 1, 0]), ("A3", [2, 0, 1, 3, 2])]
)
def test_the_counts_expand_t_in_the_bernstein_basis(name, word):
    H, walks = DoubleAffineHeckeAlgebra(name), AlcoveWalks(name, word, positive=True)
    v, total = H.v(), H.zero()
    for end in walks.shadow():
        rise = sum(step.sign for step in AlcoveWalks(name, end).first().steps())
        element = H.Y(end.translation_index()) * ~H.T(end.direction().reduced_word()[::-1])
        total += walks.point_count(end)(v * v) / v ** (len(word) + rise) * element
    assert total == H.T(word)


def test_ways_to_give_an_orientation():
    W, word = WeylGroup("A2"), [0, 1, 2]
    assert AlcoveWalks("A2", word, orientation=W.one()) is AlcoveWalks("A2", word)
    walks = AlcoveWalks("A2", word, orientation=W.long_element())
    assert (
        walks
        is AlcoveWalks("A2", word, orientation=Permutation([3, 2, 1]))
        is AlcoveWalks("A2", word, orientation=[1, 2, 1])
    )
    assert "chamber at infinity s1*s2*s1" in repr(walks).replace("s2*s1*s2", "s1*s2*s1")
    assert "the alcove x[1,1]" in repr(AlcoveWalks("A2", word, orientation=Alcoves("A2").x((1, 1))))
    assert [x.sign for x in walks("cfc").steps()] == [
        -x.sign for x in AlcoveWalks("A2", word)("cfc").steps()
    ]
    for bad in ([0], "left", WeylGroup("B2").one(), Alcoves("B2").one()):
        with refused():
            AlcoveWalks("A2", word, orientation=bad)


def test_other_sheets_and_degrees():
    A = Alcoves("GL3")
    walks = AlcoveWalks("GL3", A.x((2, 0, 0)), positive=True, orientation=A.x((0, 0, 1)))
    assert sum(map(walks.point_count, walks.shadow())) == q**4
    assert walks.point_count(A.x((2, 0, 0))) != 0 == walks.point_count(A.x((3, 1, 1)))


@pytest.mark.parametrize("name, word", [("A1", [0, 1, 0]), ("C2", [0, 1, 2, 1, 0])])
def test_pictures_follow_the_orientation(name, word):
    A = Alcoves(name)
    sets = [AlcoveWalks(name, word, positive=True, orientation=x) for x in (None, [1], A([0, 1]))]
    assert len({walks.first().tikz() for walks in sets}) == 3
    for walks in sets:
        filled = [x for x in walks.plot_shadow() if x.options().get("rgbcolor") == "#C9DDF5"]
        assert len(filled) == len(walks.shadow()) + 1  # one is in the legend
    with refused("rank 1 and 2"):
        AlcoveWalks("A3", [0]).plot_shadow()


@pytest.mark.parametrize(
    "cartan_type, lam",
    [
        ("A2", (2, 1)),
        ("A2", (0, 0)),
        ("B2", (0, 2)),
        ("C2", (1, 1)),
        ("G2", (1, 0)),
        ("GL3", (2, 0, -1)),
        ("D3^2", (1, 1)),
        (BC2, (1, 0)),
        ("CC1", (2,)),
        ("CC2", (1, 0)),
    ],
    ids=str,
)
def test_the_sum_of_ram_and_yip(cartan_type, lam):
    M = general(cartan_type)
    terms = M.walks().P(lam)
    assert terms.sum() == M.X()(M.P()[lam]) and loads(dumps(terms)) == terms
    assert terms.cardinality() == M.weyl_group().cardinality() * 2 ** len(terms[0].walk())


def test_the_sum_over_a_huge_group_is_refused():
    with refused("too large"):
        MacdonaldPolynomials("E8").walks().P((0,) * 7 + (1,))

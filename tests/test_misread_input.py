"""Inputs that could be taken for something else, each with its right value."""

import warnings
from itertools import product

import pytest
from helpers import K, q, refused, t
from sage_prompt import (
    QQ,
    AffinePermutationGroup,
    CartanType,
    CoxeterGroup,
    CyclotomicField,
    ExtendedAffineWeylGroup,
    LaurentPolynomialRing,
    LaurentSeriesRing,
    Partition,
    Partitions,
    PowerSeriesRing,
    SymmetricFunctions,
    WeylGroup,
    dumps,
    loads,
    prod,
)

from sage_alcove import Alcoves, AlcoveWalks, DoubleAffineHeckeAlgebra, PoleError
from sage_alcove import MacdonaldPolynomials as MP


def test_a_value_for_a_variable_is_announced():
    f, T = MP("A1").P()[2].expand(), QQ["t"].gen()
    P = MP("A1", q=0, t=T).P()
    for read in (P, lambda g: P[0] * g, lambda g: P(MP("A1").to_sage(MP("A1").P()(g)))):
        with pytest.warns(UserWarning, match=r"sets q = 0 .*specialize\(q=0\)") as caught:
            assert read(f) == P[2]
        assert caught[0].filename == __file__
    jack = SymmetricFunctions(T.parent().fraction_field()).jack().P()[2]
    with pytest.warns(UserWarning, match="sets t = 3"):
        assert (m := MP("GL2", q=2, t=3).m())(jack) == m[2, 0] + m[1, 1] / 2


def test_nothing_is_announced_where_nothing_is_lost():
    f = MP("A1").P()[2].expand()
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert MP("A1", q=0).P()(f)[0] == q * (1 - t**2) / (1 - q * t)
        assert (P := DoubleAffineHeckeAlgebra("A1").polynomial_representation().P())(f) == P[2]
        assert (m := MP("A1", q=2, t=3).m())(MP("A1").m()[2].expand()) == m[2]


@pytest.mark.parametrize("kind", ["GL2", "GL3"])
def test_a_scalar_cancels_the_pole_of_y(kind):
    H, M, generic = DoubleAffineHeckeAlgebra(kind), MP(kind, t=0), MP(kind)
    n = M.lattice.size
    ys = [H.v() ** (n - 1) * H.Y([-(i == j) for i in range(n)]) for j in range(n)]
    for y, mu in product(ys, product(range(2), repeat=n)):
        for basis in ("E", "X"):
            f = getattr(generic, basis)()[mu]
            assert y * f.specialize(t=0) == (y * f).specialize(t=0)
    lam = (2, 1, 1)[:n]
    assert sum(ys) * M.P()[lam] == q * M.P()[lam]
    with pytest.raises(PoleError):
        H.Y([-1] + [0] * (n - 1)) * M.E().one()


def test_terms_cancel_the_pole_of_a_scalar():
    H = DoubleAffineHeckeAlgebra("GL2")
    h = (H.v() * H.Y((-1, 0)) - 1) / (1 - H.t())
    assert not h * MP("GL2", t=1).E().one()
    assert H.q() ** 2 * H.v() * H.Y((1, 0)) * (f := MP("GL2", q=0).E()[2, 0]) == f


ZETA = CyclotomicField(10).gen()


@pytest.mark.parametrize(
    "kind, given",
    [
        ("A1", {"q_root": -2, "v": 3}),
        ("A1", {"q_root": ZETA, "v": ZETA}),
        ("A2", {"q_root": ZETA, "v": 2}),
        ("C2", {"q_root": -q, "v": t}),
        ("A3", {"q_root": -2, "v": 3, "colattice": [(0, 1, 0)]}),
        (["CC", 1], {"q_root": -2, "v": 3, "k0": 2, "kn": -3, "u0": 5, "un": 7}),
    ],
    ids=str,
)
def test_the_polynomials_keep_the_roots_of_their_algebra(kind, given):
    H = DoubleAffineHeckeAlgebra(kind, **given)
    N = H.polynomial_representation()
    assert loads(dumps(N)) is N
    for mu, lam in product(N.lattice.generators(), H.setting.coweights.generators()):
        f = N.E()[mu]
        assert H.Y(lam) * f == N.E().eigenvalue(mu, lam) * f == N.X()(f).cherednik(lam)


def test_a_chosen_root_changes_no_polynomial():
    N, M = MP("A1", q_root=-2, v=3), MP("A1", q=4, v=3)
    assert N is MP("A1", **N.parameters()) and MP("A1", q_root=2, v=3) is M
    assert N is DoubleAffineHeckeAlgebra("A1").polynomial_representation().specialize(q2=-2, v=3)
    assert [x.E().eigenvalue(1, 1) for x in (N, M)] == [-QQ(1) / 6, QQ(1) / 6]
    assert M.E()[1] * N.P()[2] == M.E()[1] * M.P()[2] == M.X()(N.E()[1] * N.P()[2])
    value = MP("A1", q_root=ZETA, v=ZETA).P()[1].at_spectral_point(1)
    assert value == ZETA**2 + ZETA**-2
    with refused("give q"):
        MP("A1", q=4, q_root=2)


@pytest.mark.parametrize(
    "kind",
    [["C", 2, 1], ["B", 3, 1], ["G", 2, 1], ["A", 4, 2], ["D", 4, 3], CartanType("B3~").dual()],
    ids=str,
)
def test_alcoves_of_one_of_sages_groups(kind):
    W = WeylGroup(kind)
    w = W.from_reduced_word([1, 0, 2, 1])
    below = W.bruhat_interval(W.one(), w)
    for word in (w, w.reduced_word()):
        ends = AlcoveWalks(W, word, positive=True, orientation=W.one()).shadow()
        assert set(map(W, ends)) == set(below) and all(x in ends for x in below)
        assert not any(x in ends for x in W.elements_of_length(5)) and loads(dumps(ends)) == ends


def test_all_kinds_of_affine_weyl_groups():
    extended = ExtendedAffineWeylGroup(["B", 3, 1])
    for group in (CoxeterGroup(["B", 3, 1]), AffinePermutationGroup(["B", 3, 1]), extended.WF()):
        w = group.from_reduced_word([0, 2, 3])
        assert Alcoves(group) is Alcoves("C3") is Alcoves(extended)
        assert group(Alcoves(group)(w)) == w
    assert Alcoves(ExtendedAffineWeylGroup(["A", 2, 1], general_linear=True)) is Alcoves("GL3")
    walks = AlcoveWalks(["C", 2, 1], [1, 0, 2, 1], positive=True, orientation=Alcoves("C2").one())
    assert len(walks.shadow()) == 12


def psi(lam, mu):
    """Macdonald's formula (VI.6.24), by arms and legs."""

    def b(shape, cell):
        a, leg = shape.arm_length(*cell), shape.leg_length(*cell)
        return (1 - q**a * t ** (leg + 1)) / (1 - q ** (a + 1) * t**leg)

    strip = set(lam.cells()) - set(mu.cells())
    rows, columns = ({cell[k] for cell in strip} for k in (0, 1))
    if not lam.contains(mu) or len(columns) < len(strip):
        return K.zero()
    return prod(b(mu, s) / b(lam, s) for s in mu.cells() if s[0] in rows and s[1] not in columns)


def test_a_short_partition_in_branching():
    P = MP("GL4").P()
    for lam, size in product(Partitions(4), range(5)):
        for mu in Partitions(size, max_length=3):
            found = P.branching_coefficient(lam, mu, [1, 2])
            assert found == psi(lam, mu) == P[lam].branch([1, 2])[mu]
    assert P.branching_coefficient(Partition([2]), Partition([2]), [2]) == 1
    for kind, nodes in (("GL4", [1]), ("A2", [1]), ("C3", [2, 3])):
        with refused("nothing here determines"):
            MP(kind).P().branching_coefficient(Partition([2]), Partition([1]), nodes)


@pytest.mark.parametrize(
    "ring",
    [
        QQ["u"],
        QQ["w,u"],
        QQ["w"]["u"],
        LaurentPolynomialRing(QQ, "u"),
        PowerSeriesRing(QQ, "u"),
        LaurentSeriesRing(QQ, "u"),
    ],
    ids=str,
)
def test_a_generating_function_converts(ring):
    N, u = MP("GL3", q=0, t=0), ring.gens()[-1]
    X, E = N.X(), N.E()
    g = E(1 + u * X[0, 2, 0])
    assert str(g) == str(1 + u * (E[0, 2, 0] - E[2, 0, 0] - E[1, 1, 0])) and g not in E
    with refused("not symmetric"):
        N.P()(g)
    with refused("generating function"):
        E.product(g, g)


@pytest.mark.parametrize("word", ["no", "False", "", 2, [False]])
def test_a_flag_is_true_or_false(word):
    A, M = Alcoves("GL2"), MP("GL2")
    calls = [
        lambda x: AlcoveWalks("A1", [0], positive=x),
        lambda x: AlcoveWalks("A1", [0], dominant=x),
        lambda x: AlcoveWalks("A1", [0]).first().b_coroots(forward=x),
        lambda x: A.one().descents(positive=x),
        lambda x: A.one().to_sage(general_linear=x),
        lambda x: M.walks().pieri(1, (1, 0), compressed=x),
    ]
    for call in calls:
        assert call(1) == call(True) and call(0) == call(False)
        with refused("True or False") if word != [False] else pytest.raises(TypeError):
            call(word)

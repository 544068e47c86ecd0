"""E, P and products against Sage's NonSymmetricMacdonaldPolynomials, in every family of types."""

import re
from pathlib import Path

import pytest
from helpers import BC1, BC1_DUAL, BC2, BC2_DUAL, TWISTED, omega, q, rooted, t, weights
from sage_prompt import CartanType, NonSymmetricMacdonaldPolynomials, RootSystem

from sage_alcove import MacdonaldPolynomials, verify
from sage_alcove.arithmetic.compiled import COMPILED
from sage_alcove.cli.commands import main
from sage_alcove.kernel.methods import changes, choice
from sage_alcove.kernel.paper import operations
from sage_alcove.verification import methods
from sage_alcove.verification.oracle import SagePolynomials
from sage_alcove.walks.step_weights import StepWeights

SMALL = [
    "A1",
    "A2",
    "B2",
    "C2",
    "G2",
    BC1,
    BC1_DUAL,
    BC2,
    BC2_DUAL,
    ["A", 3, 2],
    ["D", 3, 2],
    ["D", 4, 3],
]
LARGE = [
    "B1",
    "C1",
    "D3",
    "A4",
    "B3",
    "C3",
    "D4",
    "D5",
    "F4",
    "E6",
    "E7",
    "E8",
    ["A", 6, 2],
    CartanType(["A", 6, 2]).dual(),
]


@pytest.mark.parametrize(
    "cartan_type", [*SMALL, *LARGE, *TWISTED, CartanType("G2").dual()], ids=str
)
def test_e_equals_sage(cartan_type):
    affine = CartanType(cartan_type)
    affine = affine if affine.is_affine() else affine.affine()
    family = NonSymmetricMacdonaldPolynomials(affine, q, t, -1)
    M = MacdonaldPolynomials(cartan_type)
    assert M.cartan_type() == affine.classical()
    space = family.L0()
    length = 6 if affine.rank() <= 3 else 3 if affine.rank() <= 6 else 2
    for mu in weights(M, length):
        weight = space.linear_combination(zip(space.fundamental_weights(), mu))
        assert M.to_sage(M.E()[mu]) == family[weight]
        assert M.X()(family[weight]) == M.E()[weight]


@pytest.mark.parametrize("cartan_type", SMALL, ids=str)
def test_verify_in_ranks_one_and_two(cartan_type):
    report = verify(cartan_type, max_length=4 if CartanType(cartan_type).rank() < 2 else 3)
    assert report.mismatches == []
    assert len(report.counts) == 7 and min(report.counts.values()) > 0


@pytest.mark.parametrize("cartan_type", ["A3", "B3", "C3", "D4", ["A", 5, 2], ["D", 4, 2]], ids=str)
def test_verify_in_higher_rank(cartan_type):
    assert verify(cartan_type, max_length=1).mismatches == []


@pytest.mark.parametrize(
    "cartan_type, mu, lam",
    [
        ("A2", (2, 1), (1, 1)),
        ("G2", (1, 0), (1, 0)),
        ("B3", (1, 0, 1), (0, 0, 1)),
        ("F4", omega(4, 4), (0,) * 4),
        ("E6", omega(6, 1), omega(6, 6)),
    ],
)
def test_product_equals_elimination_in_sage(cartan_type, mu, lam):
    M = rooted(cartan_type)
    sage = SagePolynomials(M)
    assert M.to_sage(M.P()[mu]) == sage.P(mu)
    if cartan_type != "E6":
        expected = M.P().sum_of_terms(sage.expand(sage.P(mu) * sage.P(lam), True).items())
        assert M.P()[mu] * M.P()[lam] == expected
    else:  # Sage takes long over the adjoint polynomial that elimination would need
        assert M.P()[mu] * M.P()[lam] == M.X()(sage.P(mu) * sage.P(lam))


def test_one_parent_for_each_way_to_name_a_type():
    names = [
        "G2",
        ["G", 2],
        ("G", 2),
        ["G", 2, 1],
        "G2~",
        RootSystem("G2"),
        RootSystem(["G", 2, 1]),
        CartanType("G2"),
    ]
    assert len({id(MacdonaldPolynomials(name)) for name in names}) == 1
    assert MacdonaldPolynomials("G2", q=q, t=t) is MacdonaldPolynomials("G2")
    assert (
        MacdonaldPolynomials("A5^2")
        is MacdonaldPolynomials("B3~*")
        is MacdonaldPolynomials(["A", 5, 2])
    )
    assert MacdonaldPolynomials("BC2") is MacdonaldPolynomials(BC2)


def wrong_in_one_place(function):
    def wrong(weights, *arguments, **keywords):
        result = dict(function(weights, *arguments, **keywords))
        if (0, 0) in result and len(result) > 1:
            result[0, 0] = result[0, 0] + weights.domain.one
        return result

    wrong.names = getattr(function, "names", None)
    return wrong


@pytest.mark.parametrize(
    "name, check",
    [
        ("e_to_x", "E against Sage"),
        ("e_to_x", "eigenvalues of Y"),
        ("p_to_m", "P against Sage"),
        ("p_times_p", "P*P against Sage"),
        ("e_times_p", "E*P against Sage"),
        ("e_times_e", "E*E against Sage"),
    ],
)
def test_verify_catches_a_wrong_coefficient(monkeypatch, name, check):
    module = next(module for module in (choice, changes, operations) if hasattr(module, name))
    monkeypatch.setattr(module, name, wrong_in_one_place(getattr(module, name)))
    report = verify("B2", max_length=2)
    assert not report and not report.ok
    mismatch = next(m for m in report.mismatches if m.check == check)
    assert mismatch.found != mismatch.expected
    assert "MISMATCH" in repr(report) and str(mismatch) in repr(report)


def test_verify_catches_a_wrong_walk_and_the_command_fails(monkeypatch, capsys):
    monkeypatch.setattr(StepWeights, "b", StepWeights.e)
    assert {m.check for m in verify("A1", 1).mismatches} == {
        "sums over walks against the kernel",
        'the algorithm "walks"',
    }
    assert main(["verify", "A1", "--max-length", "1"]) == 1
    assert "MISMATCH" in capsys.readouterr().out


@pytest.mark.wide
@pytest.mark.parametrize(
    "cartan_type, length",
    [
        *((x, 6) for x in SMALL),
        *((x, 3) for x in ["A3", "B3", "C3", ["A", 5, 2], ["D", 4, 2], ["A", 6, 2]]),
        ("D4", 2),
        ("F4", 2),
        (["E", 6, 2], 2),
        ("E6", 1),
        (["CC", 2], 4),
    ],
    ids=str,
)
def test_longer_weights(cartan_type, length):
    assert verify(cartan_type, length).mismatches == []


def test_the_default_run_reaches_every_method_of_the_manual():
    page = (Path(__file__).parents[2] / "doc" / "methods.rst").read_text()
    source = "".join(map(Path.read_text, Path(choice.__file__).parent.parent.rglob("*.py")))
    named = {*re.findall(r'``"(.*?)"``', page)}
    assert {*re.findall(r'Method\(\s*"(.*?)"', source)} <= named
    assert verify("GL4", 2).methods | verify("CC2", 2).methods == named


@pytest.mark.parametrize("k", range(1, len(choice.EXPANSIONS)))
def test_a_wrong_expansion_is_reported(k, monkeypatch):
    def wrong(task):
        def run():
            return {nu: c + c for nu, c in method.run().items()}

        method = right(task) if task.budget == float("inf") else None
        return method and method._replace(run=run)

    right = choice.EXPANSIONS[k]
    monkeypatch.setattr(methods, "EXPANSIONS", [wrong])
    applies = COMPILED or right.__name__ != "straightened_expansion"
    assert bool(verify("GL3", 2) and verify("CC1", 1)) != applies

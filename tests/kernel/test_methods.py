"""The methods for large Weyl groups, each against the transfer or the intertwiners."""

from contextlib import suppress

import numpy as np
import pytest
from helpers import BC2, general, omega
from hypothesis import given
from hypothesis import strategies as st
from sage_prompt import GF, QQ, CyclotomicField, Partition, SymmetricFunctions, oo, prod

from sage_alcove import MacdonaldPolynomials, PoleError
from sage_alcove.arithmetic.compiled import COMPILED
from sage_alcove.arithmetic.domains import Undefined
from sage_alcove.arithmetic.programs import PowerProducts
from sage_alcove.arithmetic.residues import Residues, integers, primes
from sage_alcove.kernel.method import ExpansionTask
from sage_alcove.kernel.methods import choice
from sage_alcove.kernel.methods.hall_littlewood import hall_littlewood_in_orbit_sums
from sage_alcove.kernel.methods.modular_operator import p_times_p_by_operator
from sage_alcove.kernel.methods.symbolic_operator import generic_product_by_operator, p_by_operator
from sage_alcove.kernel.paper.monomials import p_by_intertwiners
from sage_alcove.kernel.paper.transfer import p_times_symmetric
from sage_alcove.kernel.step_table import StepTable

CASES = [
    ("A1", (4,)), ("A2", (3, 2)), ("A3", (2, 0, 1)), ("B2", (1, 2)), ("C3", (1, 1, 0)),
    ("G2", (1, 1)), ("D4", (1, 0, 1, 0)), ("D4^3", (1, 1)), ("A5^2", (1, 0, 1)),
    ("D4^2", (1, 0, 1)), ("F4", (0, 0, 0, 1)), ("E6^2", (1, 0, 0, 0)),
]  # fmt: skip
every_case = pytest.mark.parametrize("cartan_type, lam", CASES)
LARGE = GF(2**61 - 1)
k = QQ["k"].gen()
SPECIAL = [{"q": 0}, {"q": 0, "t": 0}, {"q": 0, "t": -1}, {"q": k, "t": k}, {"q": 2, "t": 5}]
SPECIAL += [{"t": 0}, {"t": 1}, {"q": 1}, {"q": oo}, {"t": oo}, {"q": QQ(2) / 3, "t": QQ(-5) / 7}]
SPECIAL += [{"jack": 0}, {"jack": QQ(2) / 3}, {"jack": 1 / (k + 1)}, {"jack": GF(1009)(400)}]
SPECIAL += [{"q": -1, "t": 0}, {"q": CyclotomicField(7).gen(), "t": 2}, {"t": 3}]
SPECIAL += [{"jack": k}, {"jack": 1}, {"q": LARGE(3) ** 99, "t": -11}, {"q": GF(1009)(5), "t": 11}]
EVERYWHERE = {"Freudenthal", "Klimyk", "character", "added weights", "orbit sums", "straightening"}
EVERYWHERE |= {"modular operator", "numeric operator", "symbolic operator"}


def at(M, vector):
    """A generic vector at the parameters of M."""
    return {nu: x for nu, c in vector.items() if (x := M.params.element(c))}


def generic_product(M, mu, lam):
    table = StepTable(M.params.datum)
    return p_times_symmetric(table, mu, {lam: table.domain.one})


@every_case
def test_the_operator_with_all_parameters_generic(cartan_type, lam):
    M = general(cartan_type)
    table, mu = M.params.table, M.lattice.smallest()
    assert at(M, p_by_operator(table, lam)) == at(M, p_by_intertwiners(table, lam))
    assert at(M, generic_product_by_operator(table, mu, lam)) == at(M, generic_product(M, mu, lam))


@every_case
def test_every_method_at_special_parameters(cartan_type, lam):
    rings = [MacdonaldPolynomials(cartan_type, **values) for values in SPECIAL]
    if not rings[0].lattice.kind.is_simply_laced:
        rings.append(MacdonaldPolynomials(cartan_type, q=LARGE(3), t={"short": 5, "long": 7}))
        rings.append(MacdonaldPolynomials(cartan_type, jack={"short": k, "long": 3}))
        rings.append(MacdonaldPolynomials(cartan_type, jack={"short": QQ(1) / 2, "long": 3}))
        rings.append(MacdonaldPolynomials(cartan_type, q=QQ(1) / 2, t={"short": 5, "long": -7}))
    mu, names = rings[0].lattice.smallest(), set()
    for M in rings:
        table, generic = M.params.table, StepTable(M.params.datum)
        expansion, product = p_by_intertwiners(generic, lam), generic_product(M, mu, lam)
        factors = ({x: table.domain.one} for x in (mu, lam))
        for proposers, task, expected in (
            (choice.EXPANSIONS, ExpansionTask(table, lam), expansion),
            (choice.PRODUCTS, choice.product_task(table, *factors), product),
        ):
            for method in filter(None, (propose(task) for propose in proposers[1:])):
                with suppress(Undefined):
                    found = M.params.converter.vector_to_sage(method.run())
                    assert found == at(M, expected), (method.name, M)
                    names.add(method.name)
    assert names >= EVERYWHERE and ("fermionic" in names) == M.lattice.kind.is_simply_laced


@every_case
def test_the_q_analogues_which_only_large_orbits_choose(cartan_type, lam):
    M = MacdonaldPolynomials(cartan_type, q=0)
    found = hall_littlewood_in_orbit_sums(M.params.table, lam)
    expected = p_by_intertwiners(StepTable(M.params.datum), lam)
    assert M.params.converter.vector_to_sage(found) == at(M, expected)


@pytest.mark.parametrize("cartan_type, lam", [("A2", (2, 2)), ("B2", (1, 2)), ("G2", (1, 1))])
def test_small_primes_where_eigenvalues_coincide(cartan_type, lam):
    generic = generic_product(MacdonaldPolynomials(cartan_type), lam, lam)
    answered = 0
    for q, t in [(2, t) for t in range(0, 101, 3)] + [(1, 5), (100, 7), (10, 10), (3, 1)]:
        M = MacdonaldPolynomials(cartan_type, q=GF(101)(q), t=t)
        table = M.params.table
        factor = {lam: table.domain.one}
        try:
            found = p_times_p_by_operator(table, factor, factor)
        except Undefined:
            continue
        answered += 1
        assert M.params.converter.vector_to_sage(found) == at(M, generic)
    assert answered > 5


def test_a_true_pole_is_still_named():
    M = MacdonaldPolynomials("E7", q=LARGE(5) ** -17, t=5)
    with pytest.raises(PoleError, match=r"1 - q\*t\^17"):
        M.m()(M.P()[omega(7, 1)])
    M = MacdonaldPolynomials("A1", jack=-1)
    with pytest.raises(PoleError):
        M.m()(M.P()[2])


def test_combinations_multiply_modulo_a_prime():
    M = MacdonaldPolynomials("B3", q=LARGE(7), t=12)
    table = M.params.table
    f, g = {(1, 1, 0): LARGE(3), (0, 0, 2): LARGE(-1)}, {(0, 1, 1): LARGE(2), (2, 0, 1): LARGE(5)}
    X, P = M.X(), M.P()
    found = P.sum_of_terms(p_times_p_by_operator(table, f, g).items())
    assert X(found) == X(P.sum_of_terms(f.items())) * X(P.sum_of_terms(g.items()))


def test_what_is_chosen_in_large_groups():
    def chosen(mu, cartan_type, **values):
        table = MacdonaldPolynomials(cartan_type, **values).params.table
        tasks = choice.product_task(table, {mu: 1}, {mu: 1}), ExpansionTask(table, mu)
        return [choice.ranked(*x)[0].name for x in zip((choice.PRODUCTS, choice.EXPANSIONS), tasks)]

    assert chosen(omega(8, 2), "E8")[1] == "symbolic operator"
    assert chosen(omega(8, 4), "E8", q=LARGE(2), t=3) == ["modular operator"] * 2
    table = MacdonaldPolynomials("E8").params.table
    for i, j, name in ((2, 5, "symbolic operator"), (4, 8, "transfer")):
        task = choice.product_task(table, {omega(8, i): 1}, {omega(8, j): 1})
        assert choice.ranked(choice.PRODUCTS, task)[0].name == name
    expansion = "straightening" if COMPILED else "q-analogues"
    assert chosen(omega(8, 4), "E8", q=0) == ["straightening", expansion]
    assert chosen((2, 1, 1, *[0] * 13), "A16", q=0)[1] in ("q-analogues", "strips")
    assert chosen((1, 1), BC2) == chosen((1, 0), "A2") == ["transfer", "intertwiners"]


@pytest.mark.parametrize("values", [{}, {"q": 0}, {"q": LARGE(2), "t": 3}], ids=str)
def test_a_product_in_e7(values):
    P = MacdonaldPolynomials("E7", **values).P()
    a, b = P[omega(7, 3)], P[omega(7, 3 if values else 1)]
    assert (a * b).principal_specialization() == prod(x.principal_specialization() for x in (a, b))


def test_type_a_against_sages_symmetric_functions():
    shape, M = Partition([3, 2, 1]), MacdonaldPolynomials("GL6", jack=k)
    functions = SymmetricFunctions(M.base_ring())
    expected = functions.m()(functions.jack(t=1 / k).P()[shape])
    assert M.m()(M.P()[shape]) == M.m().sum_of_terms(expected)


moduli = st.sampled_from([2, 101, 2**31 - 1, 2**31 + 11, 2**61 - 1, 2**62 - 57])


@given(moduli, st.data())
def test_residues_against_integers(p, data):
    entry = st.one_of(st.integers(0, p - 1), st.sampled_from([0, p - 1]))
    a, b = (
        np.array(data.draw(st.lists(entry, min_size=9, max_size=9))).reshape(3, 3) for _ in "ab"
    )
    field, x, y = Residues(p), a.astype(object), b.astype(object)
    assert (field.multiply(a, b) == x * y % p).all()
    assert (field.add(a, b) == (x + y) % p).all() and (field.subtract(a, b) == (x - y) % p).all()
    assert (field.matmul(a, b) == x @ y % p).all()
    assert (field.sums(a, np.array([0])) == x.sum(axis=0) % p).all()
    assert (field.multiply(field.invert(a), a) == (a != 0)).all()
    values = PowerProducts(np.array([[2, 0, 1], [2, 3, 0]]))(field, a)
    assert (values == np.array([x[0] ** 2 * x[2], x[0] ** 2 * x[1] ** 3]) % p).all()


def test_long_sums_do_not_lose_digits():
    p = 2**62 - 57
    a = np.full((1, 5000), p - 1)
    assert Residues(p).matmul(a, a.T).tolist() == [[5000]]


@given(st.lists(st.integers(-(10**40), 10**40), min_size=1, max_size=5))
def test_integers_from_their_residues(numbers):
    assert integers([(field, field.array(numbers)) for field in primes(10**40)]) == numbers


@pytest.mark.parametrize("values", [{"q": 0}, {"q": 0, "t": 0}, {"q": LARGE(2), "t": 3}], ids=str)
def test_what_no_method_can_do_is_refused(values):
    with pytest.raises(ValueError, match="too large"):
        MacdonaldPolynomials("E8", **values).P()[(2,) * 8] ** 2

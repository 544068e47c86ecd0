"""Operators, and the families beside E and P. Each checks its result and returns a table row."""

from cases import check, label
from measure import once, timed

from sage_alcove import MacdonaldPolynomials
from sage_alcove.verification.oracle import SagePolynomials


def operators(cartan_type, mu, coefficients, which):
    """Apply T of the longest element, or Y of the first simple coroot, to the monomials of an E."""
    M = MacdonaldPolynomials(cartan_type)
    terms = M.X()(M.E()[mu]).dict()
    if coefficients == "integers":
        terms = {nu: 1 + place % 7 for place, nu in enumerate(terms)}
    w, coroot = M.weyl_group().long_element(), M.cartan_type().root_system().coroot_lattice()
    g = M.to_sage(M.X().sum_of_terms(terms.items()))
    if which == "T":
        theirs = g.parent().demazure_lusztig_operators(M.t(), -1, convention="dominant")
        theirs, w = theirs.Tw(tuple(w.reduced_word())), w.reduced_word()
    else:
        Y = SagePolynomials(M)._family._T_Y.Y()
        theirs = Y[Y.keys().simple_root(1)]
    fresh = [M.X().sum_of_terms(terms.items()) for _ in range(5)]  # the kernel has seen none

    def work():
        f = fresh.pop() if coefficients == "integers" else own
        return f.demazure_lusztig(w) if which == "T" else f.cherednik(coroot.simple_root(1))

    own = M.X()(M.E()[mu])
    name = f"{which} on {label(cartan_type, 'E', [mu])}, {len(terms)} terms"
    row, image = timed(name + ", integers" * (coefficients == "integers"), work)
    row["theirs"], expected = once(lambda: theirs(g))
    check(image == M.X()(expected), name)
    return row

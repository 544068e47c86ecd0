"""Branching to subgroups, and shadows of alcove walks. Each case checks its result."""

from cases import check, label
from groups import PARAMETERS, RESIDUES, lie, measured_row
from measure import cold, megabytes, once
from sage.combinat.root_system.weyl_characters import WeylCharacterRing
from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from sage_alcove import Alcoves, AlcoveWalks, MacdonaldPolynomials, clear_caches


def branching(cartan_type, parameters, lam, nodes, subgroup):
    """Check by the value at a point, which comes from the whole type's orbit sums."""
    f = MacdonaldPolynomials(cartan_type, **PARAMETERS[parameters]).P()[lam]
    name = f"{label(cartan_type, 'P', [lam])} to {subgroup}, {parameters}"
    row, g = measured_row(name, lambda: f.branch(nodes))
    f, g = (h if parameters else h.specialize(**RESIDUES) for h in (f, g))
    point = range(2, 2 + len(lam))
    check(f.evaluate(point) == g.evaluate(point), name)
    return row


def characters(cartan_type, lam, nodes, subgroup):
    M = MacdonaldPolynomials(cartan_type)
    name, chi = f"{label(cartan_type, ['chi'], [lam])} to {subgroup}", M.levi(nodes).chi()
    row, f = measured_row(name, lambda: chi(M.chi()[lam]))
    G, H = (WeylCharacterRing(x, style="coroots") for x in (cartan_type, subgroup))
    row["theirs"], g = once(lambda: G(*lam).branch(H, rule="levi"))
    check(g == H.sum(ZZ(c) * H(*(nu[i - 1] for i in nodes)) for nu, c in f.dict().items()), name)
    return row


def subgroup(cartan_type, lam, target, rule):
    """Check by the dimension, at q = t."""
    f, N = MacdonaldPolynomials(cartan_type).P()[lam], MacdonaldPolynomials(target)
    row, g = measured_row(
        f"{label(cartan_type, 'P', [lam])} to {target}", lambda: f.branch(N, rule)
    )
    degrees = (h.specialize(q=N.t()).to_weyl_character().degree() for h in (f, g))
    check(next(degrees) == next(degrees), row["case"])
    return row


def subgroup_characters(cartan_type, lam, target, rule):
    f, chi = MacdonaldPolynomials(cartan_type).chi()[lam], MacdonaldPolynomials(target).chi()
    name = f"{label(cartan_type, ['chi'], [lam])} to {target}"
    row, ours = measured_row(name, lambda: f.branch(chi, rule))
    G, H = (WeylCharacterRing(x, style="coroots") for x in (cartan_type, target))
    row["theirs"], g = once(lambda: G(*lam).branch(H, rule=rule))
    check(ours == chi(g), name)
    return row


def subgroup_beside_lie(cartan_type, lam, target):
    """Both programs take LiE's matrix of the restriction, and neither converts its answer."""
    kind, sizes = target.replace("x", ""), range(1, len(lam) + 1)
    rule = f"res_mat({kind},{cartan_type})"
    rows = [next(iter(lie(f"1X({rule}[{i}])")[1])) for i in sizes]
    f = MacdonaldPolynomials(cartan_type, q=0, t=0).chi()[lam]
    chi = MacdonaldPolynomials(target, q=0, t=0).chi()
    ours, g = cold(lambda: f.branch(chi, matrix(rows).transpose()))
    theirs, terms = lie(f"branch({list(lam)},{kind},{rule},{cartan_type})")
    check(g.dict() == terms, name := f"{label(cartan_type, ['chi'], [lam])} to {target}")
    return {"case": name, "ours": ours, "theirs": theirs}


def one_coefficient(cartan_type, lam, mu, nodes):
    """Check by a second computation, modulo a prime."""
    P = MacdonaldPolynomials(cartan_type, factored=True).P()
    name = f"{cartan_type} branching coefficient {list(lam)} {list(mu)}".replace(", ", ",")
    row, c = measured_row(name, lambda: P.branching_coefficient(lam, mu, nodes))
    modular = MacdonaldPolynomials(cartan_type, **RESIDUES).P()
    check(
        P.term(lam, c).specialize(**RESIDUES)[lam] == modular.branching_coefficient(lam, mu, nodes),
        name,
    )
    return row


def long_shadow(length):
    walks = AlcoveWalks("A1", Alcoves("A1").x(-length), positive=True)
    row, ends = measured_row(f"A1 shadow of a translation by {length}", walks.shadow)
    check(len(ends) == length + 1, row["case"])
    return row


def shadow(cartan_type, orientation, name):
    """All point counts for a word of length 40, which must add up to the size of its cell."""
    alcoves = Alcoves(cartan_type)
    word = alcoves.x((5,) * 3).reduced_word()[:40]
    orientation = alcoves.one() if orientation is None else orientation
    walks = AlcoveWalks(cartan_type, word, positive=True, orientation=orientation)
    clear_caches()
    seconds, counts = once(lambda: [*map(walks.point_count, walks.shadow())])
    check(sum(counts) == ZZ["q"].gen() ** 40, name)
    return {
        "case": f"{cartan_type}, length 40, {name}: {len(counts)} ends",
        "ours": seconds,
        "MB": megabytes(),
    }

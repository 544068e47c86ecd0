"""A formula as a lazy set of terms, one for each walk."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from math import prod

from sage.misc.prandom import randrange
from sage.misc.table import table
from sage.rings.integer import Integer
from sage.structure.sage_object import SageObject

from .. import storage
from ..arithmetic.limits.size import TERM, check
from ..arithmetic.rational import Rational
from ..arithmetic.vectors import accumulate
from ..coefficients.display import Formula, fixed_formula
from ..coefficients.scalars import read_integer
from ..internal import HidesInternals, internal
from ..sage_types import Data, Input, Picture, SageElement, SageInteger
from . import pictures, scenes
from .family import Family
from .rules import PolynomialRule
from .term import Label, Rule, Term, Total
from .walk import AlcoveWalk

MAX_ROWS = 2000
MAX_PICTURES = 200


class Expansion(HidesInternals, SageObject):
    """
    The terms of one formula, as a lazy finite set.

    EXAMPLES::

        sage: from sage_alcove import MacdonaldPolynomials
        sage: terms = MacdonaldPolynomials("A1").walks().PP(3, 5); terms
        Terms of P[3]*P[5] (Theorem 4.4)
        sage: terms.cardinality(), terms.restrict(6).cardinality()
        (18, 8)
        sage: terms.restrict(6).sum().factored()
        (1 - t)*(1 - q^3)*(1 - q^5)*(1 - q^6*t^2)/((1 - q)*(1 - q^2*t)*(1 - q^4*t)*(1 - q^7*t))*P[6]
    """

    def __init__(
        self,
        rule: Rule,
        blocks: Iterable[tuple[Family, ...]],
        recipe: tuple[Data, ...],
        labels: tuple[Label, ...] = (),
    ) -> None:
        self._rule, self._blocks = rule, list(blocks)
        self._recipe, self._labels = recipe, labels  # the call that made it, and its restrictions

    def __reduce__(self) -> storage.Reduction:
        indices = [self._rule.index_of(label) for label in self._labels]
        return storage.reduce("expansion", *self._recipe, indices)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Expansion) or type(other) is not type(self):
            return False
        return (self._recipe, self._labels) == (other._recipe, other._labels)

    def __hash__(self) -> int:
        return hash(self._rule.title)

    def _repr_(self) -> str:
        at = "".join(f", at {self._rule.index_of(label)}" for label in self._labels)
        return f"Terms of {self._rule.title}{at}"

    def __iter__(self) -> Iterator[Term]:
        def tuples(families: Sequence[Family]) -> Iterator[tuple[AlcoveWalk, ...]]:
            for walk in families[0]:
                yield from (
                    (walk, *rest) for rest in (tuples(families[1:]) if families[1:] else [()])
                )

        return (Term(self, walks) for block in self._blocks for walks in tuples(block))

    def __contains__(self, term: object) -> bool:
        if not isinstance(term, Term) or term._expansion._recipe != self._recipe:
            return False
        return all(term.own_label == label for label in self._labels)

    def __getitem__(self, rank: int) -> Term:
        rank = read_integer(rank, "the place of a term")
        rank += int(self.cardinality()) if rank < 0 else 0
        for block in self._blocks:
            counts = [family.paths.count() for family in block]
            if 0 <= rank < prod(counts):
                walks = []
                for family, count in zip(block[::-1], counts[::-1]):
                    rank, place = divmod(rank, count)
                    walks.append(family.walk_at(*family.paths.unrank(place)))
                return Term(self, tuple(walks[::-1]))
            rank -= prod(counts)
        raise IndexError(f"there are only {self.cardinality()} terms")

    def cardinality(self) -> SageInteger:
        """
        Return the number of terms, without listing them.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().PP(30, 30).cardinality()
            137260754729766
        """
        return Integer(sum(prod(f.paths.count() for f in block) for block in self._blocks))

    def random_element(self) -> Term:
        """
        Return a term, each with the same probability.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: len(MacdonaldPolynomials("A1").walks().PP(30, 30).random_element().walk())
            29
        """
        self._require_terms()
        return self[randrange(int(self.cardinality()))]

    def restrict(self, index: Input) -> Expansion:
        """
        Return the terms behind the coefficient of one basis element.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: [term.walk() for term in MacdonaldPolynomials("A1").walks().E(-2).restrict(0)]
            [Walk 'cf' of type (1, 0) from 1, Walk 'ff' of type (1, 0) from 1]
        """
        rule = self._rule
        label = rule.read_label(index)
        blocks = [
            (*b[:-1], b[-1].ending(lambda z: rule.label_of(z) == label)) for b in self._blocks
        ]
        return type(self)(rule, blocks, self._recipe, (*self._labels, label))

    def nonzero(self) -> Expansion:
        r"""
        Return the terms that are not 0 at the parameters of the parent, and print their weights
        there.

        In the formulas ``E`` and ``P`` of a reduced type, the other walks are not visited if `q`,
        or every `t`, is 0 while no parameter is infinite, or the other way round. Otherwise each
        term is tested. A term with a pole is kept.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: terms = MacdonaldPolynomials("G2", t=0).walks().E((-1,-1))
            sage: terms.cardinality(), terms.nonzero().cardinality()
            (65536, 105)
            sage: MacdonaldPolynomials("A1", t=0).walks().E(-2).nonzero().list()
            [Term X[-2] * 1, Term X[0] * 1, Term X[2] * 1, Term X[0] * q]
        """
        from .nonzero import NonzeroExpansion

        if type(self._rule) is not PolynomialRule:
            raise ValueError("nonzero() needs a formula for polynomials whose weights are integers")
        data = self._rule, self._blocks, self._recipe, self._labels
        return NonzeroExpansion(self, self._rule.params, *data)

    @internal
    def weight(self, term: Term) -> Formula:
        """Return the coefficient of a term as it is shown."""
        return self._rule.formula(term.generic_value())

    @internal
    def columns(self, term: Term) -> dict[tuple[str, str], object]:
        """Return the factors of a term as a table shows them, by their headings."""
        shown = term.factors()
        row: dict[tuple[str, str], object] = {
            (x, x): shown[x] for x in ("b_h", "e_h") if x in shown
        }
        row["+-c_1...c_r", r"\pm\prod_k c_k"] = self._rule.formula(term.step_product())
        if "scalar" in shown:
            row["scalar", r"\text{scalar}"] = shown["scalar"]
        return row

    def sum(self) -> Total:
        """
        Return the sum of the terms, adding them one walk at a time.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: M = MacdonaldPolynomials("B2")
            sage: M.walks().PP((1,0), (0,1)).sum() == M.P()[1,0] * M.P()[0,1]
            True
        """
        return self._rule.total(self.generic_sum())

    @internal
    def generic_sum(self) -> dict[Label, Rational]:
        """Return the generic coefficient of each basis element."""
        check(int(self.cardinality()) * TERM, "this sum over single walks")
        total: dict[Label, Rational] = {}
        for term in self:
            accumulate(total, term.own_label, term.generic_value())
        return total

    def _require_terms(self) -> None:
        if not self.cardinality():
            raise ValueError(f"there are no {self}")

    def _few(self, limit: int, what: str) -> Sequence[Term]:
        self._require_terms()
        if self.cardinality() > limit:
            raise ValueError(
                f"{what} holds at most {limit} terms, and there are {self.cardinality()}; use "
                "restrict() to take those of one weight"
            )
        return [*self]

    def list(self) -> Sequence[Term]:
        """
        Return all terms in a list.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().E(-1).list()
            [Term X[-1] * 1, Term X[1] * (1 - t)/(1 - q*t)]
        """
        check(int(self.cardinality()) * TERM * 100, "this list of terms")
        return [*self]

    def table(self) -> SageElement:
        """
        Return a table like those of Example 5.1, as text or, under ``latex``, as a tabular.

        Walks with black and grey folds are grouped by `p(h)`.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: MacdonaldPolynomials("A1").walks().PP(2, 2).table()
              p(h)   start     h   b_h                             e_h
            +-c_1...c_r                        scalar   basis
            ├──────┼─────────┼───┼───────────────────────────────┼─────────────────────────────────────┼──────────────────────────────────┼────────┼───────┤
              c      x[2]*s1   c   t^(1/2)*(1 - q^2)/(1 - q^2*t)   (1 + t)/t^(1/2)
            (1 - q)*(1 - q*t^2)/(1 - q*t)^2    1        P[0]
              c      x[2]*s1   g   t^(1/2)*(1 - q^2)/(1 - q^2*t)   1
            (1 - t)/(t^(1/2)*(1 - q*t))        1        P[2]
              c      x[2]      c   1                               1
            1                                  1        P[4]
              c      x[2]      g   1                               (1 - q^2*t^2)/(t^(1/2)*(1 -
            q^2*t))   -q^3*t^(1/2)*(1 - t)/(1 - q^3*t)   1        P[2]
              b      x[2]*s1   b   t^(1/2)*(1 - q^2)/(1 - q^2*t)   1
            q*t^(1/2)*(1 - t)/(1 - q*t)        1        P[2]
              b      x[2]      b   1                               (1 - q^2*t^2)/(t^(1/2)*(1 -
            q^2*t))   q*t^(1/2)*(1 - t)/(1 - q*t)        1        P[2]
        """

        def letters(walks: Iterable[AlcoveWalk]) -> Formula:
            text = " ".join(walk._letters or "-" for walk in walks)
            return fixed_formula(text, r"\mathtt{%s}" % text.replace(" ", r"\ "))  # noqa: UP031

        rows = []
        for term in self._few(MAX_ROWS, "a table"):
            walk = term.walk()
            row: dict[tuple[str, str], object] = {}
            if walk.parent()._rules.folds == "bg":
                row["p(h)", "p(h)"] = letters([walk.straightened()])
            row["start", r"\mathtt{b}(h)"], row["h", "h"] = (
                self._start_of(walk),
                letters(term.walks()),
            )
            row |= self.columns(term)
            row["basis", r"\text{basis}"] = self._rule.total({term.own_label: self._rule.one})
            rows.append(row)
        rows.sort(key=lambda row: str(row.get(("p(h)", "p(h)"), ""))[::-1].replace("b", "d"))
        header = [fixed_formula(*name) for name in rows[0]]
        return table([[*row.values()] for row in rows], header_row=header)

    def _start_of(self, walk: AlcoveWalk) -> object:
        return walk.start()

    def _gallery(self, columns: int | None) -> scenes.Scene:
        rule, terms, captions = self._rule, self._few(MAX_PICTURES, "a gallery"), []
        for term in terms:
            steps = r"\ ".join(walk._letters or "-" for walk in term.walks())
            element = rule.total({term.own_label: rule.one})._latex_()
            title = rf"\mathtt{{{steps}}}\ \to\ {element}"
            captions.append(scenes.Caption(title, self.weight(term)))
        return scenes.gallery([term.walk() for term in terms], captions, columns)

    def plot(self, columns: int | None = None, **options: Input) -> Picture:
        """
        Return a gallery of the walks in rank 1 or 2, as Sage graphics. ``options`` go to ``show``.

        Below each picture stand its steps, its basis element and, where it fits, its coefficient.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: type(MacdonaldPolynomials("A2").walks().E((1,-2)).plot())
            <class 'sage.plot.graphics.Graphics'>
        """
        return pictures.graphics(self._gallery(columns), options)

    def tikz(self, columns: int | None = None) -> str:
        """
        Return the gallery of :meth:`plot` as TikZ code.

        EXAMPLES::

            sage: from sage_alcove import MacdonaldPolynomials
            sage: "tikzpicture" in MacdonaldPolynomials("A2").walks().E((1,-2)).tikz()
            True
        """
        return pictures.tikz(self._gallery(columns))


@storage.reader("expansion")
def _stored(owner: object, name: str, *arguments: Data) -> Expansion:
    expansion = getattr(owner, name)(*arguments[:-1])
    for index in arguments[-1]:
        expansion = expansion.restrict(index)
    return expansion

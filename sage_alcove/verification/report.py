"""The outcome of a verification."""

from __future__ import annotations

from collections import Counter
from typing import NamedTuple

from sage.structure.sage_object import SageObject

from .. import storage
from ..coefficients.fields import same_value
from ..internal import HidesInternals, internal
from ..polynomials.element import Polynomial
from ..polynomials.products import Coincidence
from ..roots.indices import show_index
from ..sage_types import Data, Scalar


class Mismatch(NamedTuple):
    """One coefficient on which two computations of ``subject`` disagree."""

    check: str
    subject: str
    term: str
    found: Scalar
    expected: Scalar

    def __str__(self) -> str:
        return (
            f"{self.subject} ({self.check}): the coefficient of {self.term} is {self.found}, "
            f"expected {self.expected}"
        )


@storage.reader("report")
class Report(HidesInternals, SageObject):
    """
    What :func:`~sage_alcove.verify` compared: ``counts`` for each check, and the ``mismatches``.

    ``methods`` holds the names of the algorithms that were compared. The report is true, and
    ``ok``, if there is no mismatch.

    EXAMPLES::

        sage: from sage_alcove import verify
        sage: report = verify("A1", max_length=1)
        sage: report.ok, report.counts["E against Sage"], report.mismatches
        (True, 4, [])
    """

    _public_attributes = ("counts", "mismatches", "methods")

    def __init__(
        self, title: str, counts: Data = (), mismatches: Data = (), methods: Data = ()
    ) -> None:
        self._title = title
        self.counts: Counter[str] = Counter(dict(counts))
        self.mismatches = [Mismatch(*mismatch) for mismatch in mismatches]
        self.methods: set[str] = set(methods)

    def __reduce__(self) -> storage.Reduction:
        return storage.reduce(
            "report",
            self._title,
            dict(self.counts),
            [*map(tuple, self.mismatches)],
            sorted(self.methods),
        )

    def __bool__(self) -> bool:
        return not self.mismatches

    @property
    def ok(self) -> bool:
        """
        Whether everything agreed.

        EXAMPLES::

            sage: from sage_alcove import verify
            sage: verify("A1", max_length=0).ok
            True
        """
        return bool(self)

    def _repr_(self) -> str:
        total, wrong = sum(self.counts.values()), len(self.mismatches)
        outcome = f"{wrong} MISMATCHED coefficient{'s' * (wrong > 1)}" if wrong else "no mismatch"
        lines = [f"{self._title}: {total} comparisons, {outcome}"]
        lines += [f"{count:6d}  {check}" for check, count in self.counts.items()]
        return "\n".join([*lines, *map(str, self.mismatches)])

    @internal
    def compare(self, check: str, subject: str, found: Polynomial, expected: Polynomial) -> None:
        """Count one comparison, and note where it fails."""
        self.counts[check] += 1
        self.note(check, subject, found, expected)

    @internal
    def note_algorithms(self, subject: str, f: Polynomial, g: Polynomial) -> None:
        """Compute a product by each method that applies, and note where one differs from ``*``."""
        basis = (expected := f * g).parent()
        chosen, *others = basis.algorithms(f, g)
        self.methods.add(chosen)
        for name in others:
            try:
                found = basis.product(f, g, name)
            except Coincidence:
                continue
            self.methods.add(name)
            if found != expected:  # a degenerate basis may write one polynomial in two ways
                self.note(f'the algorithm "{name}"', subject, found, expected)

    @internal
    def note(self, check: str, subject: str, found: Polynomial, expected: Polynomial) -> None:
        """Note each coefficient in which two polynomials differ."""
        ours, theirs = found.dict(), expected.dict()
        for index in sorted({*ours, *theirs}):
            if not same_value(a := ours.get(index, 0), b := theirs.get(index, 0)):
                term = f"{found.parent().letter}[{show_index(index)}]"
                self.mismatches.append(Mismatch(check, subject, term, a, b))

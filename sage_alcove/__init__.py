"""Macdonald polynomials, alcove walks and double affine Hecke algebras for SageMath."""

from . import _startup  # noqa: F401  (must come before any import from Sage or FLINT)

# isort: split
# The modules that get a private name here register what pickles name.
from . import _moved  # noqa: F401
from .arithmetic.caches import clear_caches
from .arithmetic.limits.memory import memory_limit, set_memory_limit
from .arithmetic.limits.size import set_size_limit, size_limit
from .coefficients.factored_field import factored
from .coefficients.poles import PoleError
from .daha.algebra import DoubleAffineHeckeAlgebra
from .daha.group import DoubleAffineWeylGroup
from .difference import algebra as _difference  # noqa: F401
from .knots import daha_jones, superpolynomial
from .polynomials import reducible as _reducible  # noqa: F401
from .polynomials.bases.characters import lusztig_q_analogue
from .polynomials.parents import KoornwinderPolynomials, MacdonaldPolynomials
from .ranks import parents as _ranks  # noqa: F401
from .roots.alcoves import Alcoves
from .symbolic import near_top as _near_top  # noqa: F401
from .symbolic import steps as _steps  # noqa: F401
from .tables.table import ProductTable
from .verification.checks import verify
from .walks.walk_sets import AlcoveWalks

__all__ = [
    "AlcoveWalks",
    "Alcoves",
    "DoubleAffineHeckeAlgebra",
    "DoubleAffineWeylGroup",
    "KoornwinderPolynomials",
    "MacdonaldPolynomials",
    "PoleError",
    "ProductTable",
    "clear_caches",
    "daha_jones",
    "factored",
    "lusztig_q_analogue",
    "memory_limit",
    "set_memory_limit",
    "set_size_limit",
    "size_limit",
    "superpolynomial",
    "verify",
]


def __dir__() -> list[str]:
    return __all__

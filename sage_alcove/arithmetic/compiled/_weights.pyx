# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, binding=False
"""
The compiled loops over weights and residues. Each has a twin in Python or NumPy, named beside it.

A weight is packed into one integer with ``bits`` bits for each coordinate, so a reflection is one
multiplication. The caller makes sure that all coordinates fit. A function returns ``None`` if a
coefficient outgrows a machine integer, and its twin then does the work.
"""

from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free, llabs, malloc, realloc
from libc.string cimport memmove, memset

import numpy as np

from ..limits.memory import reserve, watch

include "tables.pxi"
include "characters.pxi"
include "strings.pxi"
include "residues.pxi"
include "spectra.pxi"
include "crew.pxi"
include "lines.pxi"

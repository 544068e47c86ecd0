# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True, binding=False
"""
The compiled twin of ``PlainRational``, as Python sees it. The arithmetic is in the included files.

A value holds its polynomial in a box, as one of FLINT's, or both. Whatever does not suit a box is
passed to the methods of ``Rational``, which both twins share.
"""

from cpython.exc cimport PyErr_CheckSignals
from cpython.ref cimport PyObject, Py_XDECREF, Py_XINCREF
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport calloc, free, llabs, malloc, qsort, realloc
from libc.string cimport memcpy, memmove, memset

import numpy as np

from ..dense import LARGE, Dense, boxed_if_filled
from ..exponents import BITS, ExponentError
from ..limits.cores import cores
from ..limits.memory import reserve as reserve_memory
from ..limits.memory import watch

include "boxes.pxi"
include "arithmetic.pxi"
include "threads.pxi"

MAX_AXES = AXES
THREADS_FROM = 100_000  # the cells in all terms of many sums, from which on threads pay

cdef Bench bench  # of whoever holds the interpreter's lock
cdef int64_t serials = 0


cdef int checked(int status) except -1:
    if bench.first.capacity > 1 << 20:
        clear_bench(&bench)
    if status == NO_MEMORY:
        raise MemoryError
    return status != UNFIT


cdef class FactorEntry:
    """A factor's row in the table that the arithmetic reads."""

    cdef Factor row

    def __cinit__(self):
        global serials
        serials += 1
        self.row.owner, self.row.serial = <void *> self, serials

    def __init__(self, base, order, degree, primes):
        if order and order <= MAX_ORDER and len(base) <= AXES and max(map(abs, base)) <= MAX_CELLS:
            self.row.order, self.row.degree, self.row.count = order, degree, len(primes)
            for axis, e in enumerate(base):
                self.row.base[axis] = e
            for n, p in enumerate(primes):
                self.row.primes[n] = p


cdef int by_serial(const void *a, const void *b) noexcept nogil:
    return 1 if (<Power *> a).factor.serial > (<Power *> b).factor.serial else -1


cdef class Cells:
    """Owns an unpacked polynomial, and lends its memory to NumPy."""

    cdef Poly *poly

    def __dealloc__(self):
        release(self.poly)

    def __getbuffer__(self, Py_buffer *view, int flags):
        cython_fill(view, self, self.poly.cells, self.poly.planes * self.poly.size * 8, 1, flags)


cdef extern from "Python.h":
    int cython_fill "PyBuffer_FillInfo"(Py_buffer *, object, void *, Py_ssize_t, int, int) except -1


cdef object cell(const Poly *poly, Py_ssize_t i):
    cdef int level = poly.planes - 1
    while level and not poly.cells[level * poly.size + i]:
        level -= 1
    number = <object> poly.cells[level * poly.size + i]
    for level in range(level - 1, -1, -1):
        number = (number << <int> BASE) + poly.cells[level * poly.size + i]
    return number


cdef dict terms_of(const Poly *poly, int axes, int sign, const int64_t *corner):
    """Return the terms by falling degree, in which order Sage builds a polynomial fastest."""
    cdef Py_ssize_t place[AXES]
    cdef Py_ssize_t i, rest, degree, top = 0, count = 0
    cdef int axis, level
    cdef dict terms = {}
    for axis in range(axes):
        place[axis], top = 0, top + poly.shape[axis] - 1
    cdef Py_ssize_t *heads = <Py_ssize_t *> calloc(top + 1 + poly.size, sizeof(Py_ssize_t))
    if heads == NULL:
        raise MemoryError
    cdef Py_ssize_t *after = heads + top + 1  # lists of cells, one for each degree; 0 ends one
    numbers = [list(range(corner[axis], corner[axis] + poly.shape[axis])) for axis in range(axes)]
    try:
        degree = 0
        for i in range(poly.size):
            for level in range(poly.planes):
                if poly.cells[level * poly.size + i]:
                    after[i], heads[degree] = heads[degree], i + 1
                    break
            for axis in range(axes - 1, -1, -1):
                place[axis], degree = place[axis] + 1, degree + 1
                if place[axis] < poly.shape[axis]:
                    break
                place[axis], degree = 0, degree - poly.shape[axis]
        for degree in range(top, -1, -1):
            i = heads[degree] - 1
            while i >= 0:
                key, rest = PyTuple_New(axes), i
                for axis in range(axes - 1, -1, -1):
                    number = (<list> numbers[axis])[rest % poly.shape[axis]]
                    Py_XINCREF(<PyObject *> number)
                    PyTuple_SET_ITEM(key, axis, number)
                    rest //= poly.shape[axis]
                terms[key] = cell(poly, i) if sign > 0 else -cell(poly, i)
                i = after[i] - 1
    finally:
        free(heads)
    return terms


cdef extern from "Python.h":
    tuple PyTuple_New(Py_ssize_t)
    void PyTuple_SET_ITEM(object, Py_ssize_t, object)


cdef class CompiledValue:
    """The data of a ``Rational``, and its arithmetic wherever a box serves."""

    cdef Value data  # it owns a reference to each factor
    cdef int axes
    cdef bint unboxed, tried  # the polynomial is only in ``other``; that suits no box
    cdef object other, dictionary
    cdef readonly object ring
    cdef public object value

    def __init__(self, ring, int sign, monomial, dict factors, poly, value):
        cdef FactorEntry factor
        self.ring, self.axes, self.value = ring, len(ring.names), value
        self.data.sign = sign
        if monomial:
            for axis, half in enumerate(ring.halves(monomial)):
                self.data.halves[axis] = half
        self.data.powers = <Power *> malloc((len(factors) + 1) * sizeof(Power))
        if self.data.powers == NULL:
            raise MemoryError
        for factor, e in factors.items():
            self.data.powers[self.data.count].e = e
            self.data.powers[self.data.count].factor = &factor.row
            Py_XINCREF(<PyObject *> factor)
            self.data.count += 1
        qsort(self.data.powers, self.data.count, sizeof(Power), by_serial)
        if poly is not ring.unit:
            self.other, self.unboxed = poly, True

    def __dealloc__(self):
        cdef int n
        for n in range(self.data.count):
            Py_XDECREF(<PyObject *> self.data.powers[n].factor.owner)
        clear(&self.data)

    cdef CompiledValue adopt(self, Value *data):
        """Return a value of this ring that takes over ``data``, which is left blank."""
        cdef CompiledValue result
        cdef int n
        try:
            result = CompiledValue.__new__(type(self))
        except BaseException:
            clear(data)
            raise
        result.data, result.ring, result.axes = data[0], self.ring, self.axes
        memset(data, 0, sizeof(Value))
        for n in range(result.data.count):
            Py_XINCREF(<PyObject *> result.data.powers[n].factor.owner)
        return result

    cdef void share(self, CompiledValue source) noexcept:
        self.other, self.unboxed, self.tried = source.other, source.unboxed, source.tried
        self.value = source.value

    cdef bint is_boxed(self) except -1:
        """Move the polynomial into a box if that suits it, and return whether it is in one."""
        cdef Py_ssize_t shape[AXES]
        cdef const int64_t[::1] cells
        cdef Poly *poly
        if not self.unboxed or self.tried:
            return not self.unboxed
        box = boxed_if_filled(self.other, SMALL_BOX, WASTE, MAX_CELLS)
        if box is None:
            self.tried = True
            return False
        for axis, size in enumerate(box.shape):
            shape[axis] = size
        cells = box.planes.ravel()
        poly = new_poly(shape, self.axes, len(box.planes), 0)
        if poly == NULL:
            raise MemoryError
        memcpy(poly.cells, &cells[0], cells.shape[0] * 8)
        poly.bits, poly.terms = box.bits, max(1, nonzero(poly.cells, poly.size))
        release(self.data.poly)
        self.data.poly, self.unboxed = poly, False
        if self.other is box:
            self.other = None
        return True

    @property
    def sign(self):
        return self.data.sign

    @property
    def lowest(self):
        return self.data.lowest

    @lowest.setter
    def lowest(self, bint known):
        self.data.lowest = known

    @property
    def monomial(self):
        total = 0
        for axis in range(self.axes):
            total = (total << BITS) + self.data.halves[axis]
        return total

    @property
    def factors(self):
        cdef int n
        if self.dictionary is None:
            self.dictionary = {
                <object> self.data.powers[n].factor.owner: self.data.powers[n].e
                for n in range(self.data.count)
            }
        return self.dictionary

    @property
    def poly(self):
        cdef int64_t origin[AXES]
        cdef Cells cells
        if self.other is not None:
            return self.other
        if self.data.poly == NULL:
            return self.ring.unit
        cells = Cells.__new__(Cells)
        cells.poly = unpacked(self.data.poly, self.axes)
        if cells.poly == NULL:
            raise MemoryError
        if cells.poly.terms < LARGE:
            memset(origin, 0, sizeof(origin))
            self.other = self.ring.context.from_dict(terms_of(cells.poly, self.axes, 1, origin))
            return self.other
        shape = [cells.poly.shape[axis] for axis in range(self.axes)]
        planes = np.frombuffer(cells, dtype=np.int64).reshape(cells.poly.planes, *shape)
        return Dense(planes, cells.poly.bits)

    def halves(self):
        """Return the doubled exponents of the monomial."""
        return [self.data.halves[axis] for axis in range(self.axes)]

    def size(self):
        """Return about the number of terms of the polynomial, and the number of factors."""
        return len(self.other) if self.unboxed else poly_of(&self.data).terms, self.data.count

    def prepared(self):
        """Return the same value, ready for many products: they will share one box."""
        self.is_boxed()
        return self

    def __bool__(self):
        return self.data.sign != 0

    def __neg__(self):
        cdef Value data
        checked(assign(&data, &self.data))
        data.sign = -data.sign
        cdef CompiledValue result = self.adopt(&data)
        result.share(self)
        return result

    cdef CompiledValue times(self, CompiledValue other):
        cdef Value data
        cdef Poly *a
        cdef Poly *b
        cdef int status
        cdef CompiledValue result, source
        if not self.data.sign or not other.data.sign:
            return other if self.data.sign else self
        cdef bint mine = self.unboxed or self.data.poly != NULL
        cdef bint both = mine and (other.unboxed or other.data.poly != NULL)
        # Two of FLINT's polynomials are multiplied by FLINT.
        if both and (self.unboxed and other.unboxed or not (self.is_boxed() and other.is_boxed())):
            return self.general_product(other)
        memset(&data, 0, sizeof(Value))
        status = merge(self.axes, &self.data, &other.data, &data)
        if status:
            clear(&data)
            raise MemoryError() if status == NO_MEMORY else ExponentError()
        if not both:
            source = self if mine else other
            data.poly = held(source.data.poly)
            result = self.adopt(&data)
            result.share(source)
            return result
        a, b = self.data.poly, other.data.poly
        if a.terms < b.terms:
            a, b = b, a
        status = schoolbook(&bench, self.axes, a, b, &data)
        if status == UNFIT:
            status = schoolbook(&bench, self.axes, b, a, &data)
        if status:
            clear(&data)
        return self.adopt(&data) if checked(status) else self.general_product(other)

    def __mul__(self, CompiledValue other not None):
        return self.times(other)

    cdef CompiledValue plus(self, CompiledValue other):
        cdef Value data
        if not self.data.sign or not other.data.sign:
            return self if self.data.sign else other
        cdef bint suits = can_cancel(&self.data) and can_cancel(&other.data)
        if suits and self.is_boxed() and other.is_boxed():
            memset(&data, 0, sizeof(Value))
            if checked(add(&bench, self.axes, &self.data, &other.data, &data)):
                return self.adopt(&data)
        return self.general_sum(other)

    def __add__(self, CompiledValue other not None):
        return self.plus(other)

    def __sub__(self, CompiledValue other not None):
        return self.plus(-other)

    def reduced(self):
        """Return the same value in lowest terms, with no monomial left in its polynomial."""
        cdef Value data
        cdef int status
        if self.data.lowest or not (self.unboxed or self.data.poly != NULL):
            return self
        if not self.unboxed or (self.data.count and can_cancel(&self.data) and self.is_boxed()):
            memset(&data, 0, sizeof(Value))
            status = reduce(&bench, self.axes, &self.data, &data)
            if status == 1:
                return self.adopt(&data)
            clear(&data)
            if checked(status):
                self.data.lowest = True
                return self
        return self.general_reduction()

    def side(self, int which, int sign):
        """Return the terms of the numerator, for 1, or of the denominator; ``None`` if unfit."""
        cdef Value data
        cdef int64_t corner[AXES]
        cdef int n, axis, status, count = 0
        if which > 0 and not self.is_boxed():
            return None
        cdef Power *powers = <Power *> malloc((self.data.count + 1) * sizeof(Power))
        if powers == NULL:
            raise MemoryError
        for n in range(self.data.count):
            if which * self.data.powers[n].e > 0:
                powers[count].factor = self.data.powers[n].factor
                powers[count].e = which * self.data.powers[n].e
                count += 1
        memset(&data, 0, sizeof(Value))
        data.sign = sign
        status = expand(
            &bench, self.axes, poly_of(&self.data) if which > 0 else &UNIT, powers, count, &data
        )
        free(powers)
        try:
            if not checked(status):
                return None
            for axis in range(self.axes):
                corner[axis] = max(which * self.data.halves[axis], 0) // 2
            reserve_memory(400 * poly_of(&data).terms)  # as Python's objects, and then as Sage's
            return terms_of(poly_of(&data), self.axes, data.sign, corner)
        finally:
            clear(&data)


def summed(list groups):
    """Return the sum of each list of values of one ring. The lists are emptied on the way."""
    cdef Py_ssize_t n, k, start, cells = 0, used = 0, count = len(groups)
    cdef list group, totals = []
    cdef CompiledValue term, total
    cdef Queue queue
    cdef Sum *job
    cdef int threads
    cdef const Value **terms = <const Value **> malloc(sum(map(len, groups)) * sizeof(void *) + 1)
    queue.sums, queue.count, queue.taken = <Sum *> calloc(count + 1, sizeof(Sum)), count, 0
    try:
        if terms == NULL or queue.sums == NULL:
            raise MemoryError
        for n in range(count):
            group, job = groups[n], queue.sums + n
            job.terms = terms + used
            for term in group:
                queue.axes = term.axes
                if len(group) < 2 or not (can_cancel(&term.data) and term.is_boxed()):
                    break
                terms[used], used, job.count = &term.data, used + 1, job.count + 1
                cells += poly_of(&term.data).size + 200
        threads = cores() if cells > THREADS_FROM else 1
        while queue.taken < count:
            start = queue.taken
            with nogil:
                work_for_a_moment(&queue, threads)
            for n in range(start, queue.taken):
                group, job = groups[n], queue.sums + n
                checked(job.status)
                total = group[0]
                if job.done:
                    total = total.adopt(&job.total)
                for k in range(max(job.done, 1), len(group)):
                    PyErr_CheckSignals()
                    watch()
                    total = total.plus(group[k])
                totals.append(total)
                group.clear()
            PyErr_CheckSignals()
            watch()
        return totals
    finally:
        for n in range(count if queue.sums != NULL else 0):
            clear(&queue.sums[n].total)
        free(queue.sums)
        free(terms)

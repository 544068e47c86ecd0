# cython: language_level=3, boundscheck=False, wraparound=False, cdivision=True
"""
The compiled twin of ``sweeps.plain_swept``, with the same bounds and carries.

It works in place, skips the cells that no term has reached, and lets other threads run.
"""

from cpython.ref cimport PyObject
from cpython.sequence cimport PySequence_Fast_ITEMS
from libc.stdint cimport int64_t, uint64_t
from libc.stdlib cimport calloc, free, realloc
from libc.string cimport memcpy, memset

import numpy as np

cdef extern from *:
    """
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
    #define WIDE __attribute__((target_clones("avx2", "default")))
    #else
    #define WIDE
    #endif
    #include <stdint.h>
    #define BLOCK 8
    #define EACH(statement) for (int j = 0; j < BLOCK; j++) statement

    /* The processor picks one of two builds of each loop. A block is read before it is written. */
    WIDE static void times(int64_t *x, Py_ssize_t k, Py_ssize_t low, Py_ssize_t high) {
        int64_t block[BLOCK], *p = x + high;
        while (p - x - BLOCK >= low + k) {
            p -= BLOCK;
            EACH(block[j] = p[j] - p[j - k]);
            EACH(p[j] = block[j]);
        }
        while (--p - x >= low + k) *p -= p[-k];
    }
    WIDE static void add_cells(int64_t *restrict x, const int64_t *restrict y,
                               Py_ssize_t n, int sign) {
        if (sign > 0) for (Py_ssize_t i = 0; i < n; i++) x[i] += y[i];
        else for (Py_ssize_t i = 0; i < n; i++) x[i] -= y[i];
    }
    WIDE static uint64_t changes(const uint64_t *x, Py_ssize_t n) {
        uint64_t found = 0;
        for (Py_ssize_t i = 0; i < n; i++) found |= x[i] ^ (x[i] << 1);
        return found;
    }
    """
    void times(int64_t *x, Py_ssize_t k, Py_ssize_t low, Py_ssize_t high) nogil
    void add_cells(int64_t *x, const int64_t *y, Py_ssize_t n, int sign) nogil
    uint64_t changes(const uint64_t *x, Py_ssize_t n) nogil

cdef enum:
    BASE = 40
    CEILING = 62
    SLACK = 6
    AXES = 32

cdef int64_t MASK = (<int64_t> 1 << BASE) - 1


cdef struct Box:
    int64_t *cells
    Py_ssize_t size, low, high  # a plane has ``size`` cells, and is zero outside low..high - 1
    int planes, bits


cdef struct Window:  # a smaller box inside a box
    int axes
    Py_ssize_t strides[AXES]
    Py_ssize_t corner[AXES]
    Py_ssize_t shape[AXES]


cdef int bit_length(uint64_t x) noexcept nogil:
    cdef int count = 0
    while x:
        x >>= 1
        count += 1
    return count


cdef int add_plane(Box *box) except -1 nogil:
    cdef int64_t *cells = <int64_t *> realloc(box.cells, (box.planes + 1) * box.size * 8)
    if cells == NULL:
        with gil:
            raise MemoryError
    memset(cells + box.planes * box.size, 0, box.size * 8)
    box.cells = cells
    box.planes += 1
    return 0


cdef void carry_from(Box *box, int level) noexcept nogil:
    cdef int64_t *x = box.cells + level * box.size
    cdef int64_t *above = x + box.size
    cdef int64_t mask = MASK
    cdef Py_ssize_t i, low = box.low, high = box.high
    for i in range(low, high):
        above[i] += x[i] >> BASE
        x[i] &= mask


cdef int carry(Box *box, int room) except -1 nogil:
    cdef int level, top
    cdef Py_ssize_t i
    for level in range(box.planes - 1):
        carry_from(box, level)
    cdef uint64_t *x = <uint64_t *> box.cells + (box.planes - 1) * box.size
    cdef uint64_t *below
    # The highest bit that differs from its neighbour is just above the digits.
    top = bit_length(changes(x + box.low, box.high - box.low) >> 1)
    if top + room > CEILING:
        add_plane(box)
        carry_from(box, box.planes - 2)
        top = BASE
    elif box.planes > 1 and top + BASE + max(room, <int> SLACK) < CEILING:
        below = x - box.size
        for i in range(box.low, box.high):
            below[i] += x[i] << BASE
        box.planes -= 1
        top += BASE + 1
    box.bits = max(top, <int> BASE) if box.planes > 1 else top
    return 0


cdef int reserve(Box *box, int room) except -1 nogil:
    if box.bits + room > CEILING:
        carry(box, max(room, 4))
    box.bits += room
    return 0


cdef void over(int64_t *x, Py_ssize_t k, Py_ssize_t low, Py_ssize_t high) noexcept nogil:
    cdef int64_t total
    cdef Py_ssize_t i = low + k, start
    if k >= 8:
        while i < high:
            add_cells(x + i, x + i - k, min(k, high - i), 1)
            i += k
        return
    for start in range(low, low + k):
        total, i = 0, start
        while i < high:
            total += x[i]
            x[i] = total
            i += k


cdef int multiply(Box *box, const int64_t *steps, Py_ssize_t count) except -1 nogil:
    """A step k multiplies by 1 - x^k, and -k divides by it."""
    cdef Py_ssize_t n, k
    cdef int level
    for n in range(count):
        k = steps[n] if steps[n] > 0 else -steps[n]
        reserve(box, 1 if steps[n] > 0 else bit_length(box.size // k))
        box.high = min(box.high + k, box.size) if steps[n] > 0 else box.size
        for level in range(box.planes):
            if steps[n] > 0:
                times(box.cells + level * box.size, k, box.low, box.high)
            else:
                over(box.cells + level * box.size, k, box.low, box.high)
    return 0


cdef int add(Box *box, Box *other, int sign) except -1 nogil:
    cdef Py_ssize_t start
    cdef int level
    reserve(box, 1)
    reserve(other, 1)
    while box.planes < other.planes:
        add_plane(box)
    box.bits = max(box.bits, other.bits)
    box.low, box.high = min(box.low, other.low), max(box.high, other.high)
    for level in range(other.planes):
        start = level * box.size + other.low
        add_cells(box.cells + start, other.cells + start, other.high - other.low, sign)
    return 0


cdef Py_ssize_t row_start(Window *window, Py_ssize_t row) noexcept nogil:
    cdef Py_ssize_t start = window.corner[window.axes - 1]
    cdef int axis
    for axis in range(window.axes - 2, -1, -1):
        start += (window.corner[axis] + row % window.shape[axis]) * window.strides[axis]
        row //= window.shape[axis]
    return start


cdef void copy(Box *box, Window *window, int64_t *packed, bint inwards) noexcept nogil:
    cdef Py_ssize_t width = window.shape[window.axes - 1], rows = 1, row
    cdef int64_t *place
    cdef int level, axis
    for axis in range(window.axes - 1):
        rows *= window.shape[axis]
    for level in range(box.planes):
        for row in range(rows):
            place = box.cells + level * box.size + row_start(window, row)
            if inwards:
                memcpy(place, packed, width * 8)
            else:
                memcpy(packed, place, width * 8)
            packed += width
    if inwards:
        box.low, box.high = row_start(window, 0), row_start(window, rows - 1) + width


cdef bint trim(Box *box, Window *window) noexcept nogil:
    """Shrink a window on the whole box to its terms, and return whether there are any."""
    cdef Py_ssize_t first[AXES]
    cdef Py_ssize_t last[AXES]
    cdef int axis, level, end = window.axes - 1
    cdef Py_ssize_t width = window.shape[end], row, left, right, place
    cdef int64_t *x
    cdef bint found = False
    for axis in range(window.axes):
        first[axis], last[axis] = box.size, -1
    for level in range(box.planes):
        for row in range(box.low // width, (box.high + width - 1) // width):
            x, left, right = box.cells + level * box.size + row * width, 0, width - 1
            while left < width and not x[left]:
                left += 1
            if left == width:
                continue
            while not x[right]:
                right -= 1
            found = True
            first[end], last[end] = min(first[end], left), max(last[end], right)
            for axis in range(end):
                place = row * width // window.strides[axis] % window.shape[axis]
                first[axis], last[axis] = min(first[axis], place), max(last[axis], place)
    for axis in range(window.axes):
        window.corner[axis], window.shape[axis] = first[axis], last[axis] - first[axis] + 1
    return found


cdef class _Part:
    """A polynomial, its place in the box, and the steps that it is to take there."""

    cdef Box box
    cdef Window window
    cdef int64_t[::1] packed
    cdef int64_t *steps
    cdef Py_ssize_t count

    def __dealloc__(self):
        free(self.box.cells)
        free(self.steps)

    cdef place(self, shape, corner, extent):
        cdef int axis
        self.window.axes, self.box.size = len(shape), 1
        if not 0 < len(shape) == len(corner) == len(extent) <= AXES:
            raise ValueError("the axes do not fit")
        for axis in range(self.window.axes - 1, -1, -1):
            if not 0 <= corner[axis] < corner[axis] + extent[axis] <= shape[axis]:
                raise ValueError("a polynomial leaves its box")
            self.window.strides[axis] = self.box.size
            self.window.corner[axis], self.window.shape[axis] = corner[axis], extent[axis]
            self.box.size *= <Py_ssize_t> shape[axis]

    cdef plan(self, binomials):
        cdef Py_ssize_t k, power, total = 1
        cdef int axis
        for _, power in binomials:
            total += abs(power)
        self.steps = <int64_t *> calloc(total, 8)
        if self.steps == NULL:
            raise MemoryError
        for exponents, power in binomials:
            k = 0
            for axis in range(self.window.axes):
                k += <Py_ssize_t> exponents[axis] * self.window.strides[axis]
            if k <= 0 and power:
                raise ValueError("a binomial is no power series")
            for _ in range(abs(power) if k < self.box.size else 0):
                self.steps[self.count] = k if power > 0 else -k
                self.count += 1

    cdef int fill(self) except -1 nogil:
        self.box.cells = <int64_t *> calloc(self.box.planes * self.box.size, 8)
        if self.box.cells == NULL:
            with gil:
                raise MemoryError
        copy(&self.box, &self.window, &self.packed[0], True)
        return multiply(&self.box, self.steps, self.count)


cdef _Part prepared(part, shape):
    cdef _Part result = _Part()
    poly, corner, binomials = part
    result.place(shape, corner, poly.shape)
    result.plan(binomials)
    result.box.planes, result.box.bits = len(poly.planes), poly.bits
    result.packed = poly.planes.ravel()
    return result


cdef class _Sum:
    """One job: prepared with Python's help, and then run without it."""

    cdef _Part total, other, whole
    cdef int sign
    cdef bint found

    def __init__(self, shape, first, second, sign, binomials):
        self.total, self.whole = prepared(first, shape), _Part()
        self.other = None if second is None else prepared(second, shape)
        self.sign = 0 if second is None else sign
        self.whole.place(shape, (0,) * len(shape), shape)
        self.whole.plan(binomials)

    cdef int run(self) except -1 nogil:
        cdef Box *box = &self.total.box
        self.total.fill()
        if self.sign:
            self.other.fill()
            add(box, &self.other.box, self.sign)
            free(self.other.box.cells)
            self.other.box.cells = NULL
        multiply(box, self.whole.steps, self.whole.count)
        carry(box, 0)
        self.found = trim(box, &self.whole.window)
        return 0

    cdef result(self):
        cdef Window *window = &self.whole.window
        if not self.found:
            return None
        extent = [window.shape[axis] for axis in range(window.axes)]
        planes = np.empty((self.total.box.planes, *extent), dtype=np.int64)
        cdef int64_t[::1] packed = planes.reshape(-1)
        copy(&self.total.box, window, &packed[0], False)
        corner = [window.corner[axis] for axis in range(window.axes)]
        return planes, self.total.box.bits, tuple(corner)


def swept(jobs):
    """See ``plain_swept``."""
    cdef list sums = [_Sum(*job) for job in jobs]
    cdef Py_ssize_t n, count = len(sums)
    cdef PyObject **items = PySequence_Fast_ITEMS(sums)
    with nogil:
        for n in range(count):
            (<_Sum> items[n]).run()
    return [(<_Sum> item).result() for item in sums]

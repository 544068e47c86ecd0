# Growing arrays, hash tables and root systems, for the loops of ``_weights.pyx``.

cimport cython

cdef extern from *:
    int lowest_bit "__builtin_ctzll"(uint64_t) nogil
    bint sum_overflows "__builtin_add_overflow"(int64_t, int64_t, int64_t *) nogil
    bint product_overflows "__builtin_mul_overflow"(int64_t, int64_t, int64_t *) nogil


cdef int look() except -1:
    """Give Ctrl-C and the memory limit their turn."""
    PyErr_CheckSignals()
    watch()
    return 0


cdef void *resized(void *old, size_t size) except NULL:
    if size > 1 << 22:
        reserve(size)
    cdef void *new = realloc(old, size + 1)
    if new == NULL:
        raise MemoryError
    return new


@cython.final
cdef class Numbers:
    """A list of machine integers."""

    cdef int64_t *data
    cdef Py_ssize_t count, room

    def __dealloc__(self):
        free(self.data)

    cdef inline int push(self, int64_t x) except -1:
        if self.count == self.room:
            self.data = <int64_t *> resized(self.data, 8 * (2 * self.room + 64))
            self.room = 2 * self.room + 64
        self.data[self.count] = x
        self.count += 1
        return 0

    cdef list listed(self):
        return [self.data[k] for k in range(self.count)]


@cython.final
cdef class Places:
    """Numbers different keys in the order in which they come."""

    cdef Numbers keys
    cdef uint32_t *slots  # a place plus 1, or 0
    cdef int bits

    def __cinit__(self, Py_ssize_t expected=0):
        self.keys, self.bits = Numbers(), 5
        while (<Py_ssize_t> 1) << self.bits < expected:
            self.bits += 1
        self.grow()

    def __dealloc__(self):
        free(self.slots)

    cdef int grow(self) except -1:
        cdef Py_ssize_t k
        if self.bits == 31:
            raise MemoryError
        self.slots = <uint32_t *> resized(self.slots, (<size_t> 8) << self.bits)
        self.bits += 1
        memset(self.slots, 0, (<size_t> 4) << self.bits)
        for k in range(self.keys.count):
            self.slot(self.keys.data[k])[0] = k + 1
        return 0

    cdef inline uint32_t *slot(self, int64_t key) noexcept:
        cdef uint64_t mixed = <uint64_t> key * 0x9E3779B97F4A7C15ULL
        cdef uint64_t k = (mixed ^ mixed >> 32) * 0xD6E8FEB86659FD93ULL >> (64 - self.bits)
        while self.slots[k] and self.keys.data[self.slots[k] - 1] != key:
            k = (k + 1) & (((<uint64_t> 1) << self.bits) - 1)
        return self.slots + k

    cdef inline Py_ssize_t find(self, int64_t key) noexcept:
        """Return the place of a key, or -1."""
        return <Py_ssize_t> self.slot(key)[0] - 1

    cdef inline Py_ssize_t place(self, int64_t key) except -1:
        """Return the place of a key, which is added if it is new."""
        cdef uint32_t *slot = self.slot(key)
        if slot[0]:
            return slot[0] - 1
        self.keys.push(key)
        slot[0] = self.keys.count
        if 2 * self.keys.count > (<Py_ssize_t> 1) << self.bits:
            self.grow()
        return self.keys.count - 1


cdef struct Roots:
    # With ``bias`` added, a coordinate is negative exactly if the top bit of its field is clear.
    int rank, bits
    int64_t bias, ones, half
    int64_t simple[64]
    int node[64]  # that of each top bit


cdef Roots roots_of(int bits, simple):
    cdef Roots r
    cdef int i
    r.rank, r.bits, r.half, r.ones = len(simple), bits, (<int64_t> 1) << (bits - 1), 0
    for i in range(r.rank):
        r.simple[i], r.node[bits * i + bits - 1] = simple[i], i
        r.ones += (<int64_t> 1) << bits * i
    r.bias = r.ones * r.half
    return r


cdef inline int64_t coordinate(const Roots *r, int64_t key, int i) noexcept:
    return (((key + r.bias) >> r.bits * i) & (2 * r.half - 1)) - r.half


cdef inline int64_t negatives(const Roots *r, int64_t key) noexcept:
    return ~(key + r.bias) & r.bias


@cython.final
cdef class Orbit:
    """Streams an orbit. Each weight is reached once, through its first negative coordinate."""

    cdef Roots *roots
    cdef Numbers stack
    cdef int64_t key, depth  # the current weight, and its height below the highest one

    cdef int start(self, Roots *roots, int64_t key, int64_t depth) except -1:
        self.roots, self.stack = roots, Numbers()
        self.stack.push(key)
        return self.stack.push(depth)

    cdef inline int advance(self) except -1:
        cdef Roots *r = self.roots
        cdef Numbers stack = self.stack
        cdef int64_t positives, bit, c, image
        cdef int i
        if not stack.count:
            return 0
        stack.count -= 2
        self.key, self.depth = stack.data[stack.count], stack.data[stack.count + 1]
        positives = (self.key - r.ones + r.bias) & r.bias
        if stack.count + 2 * r.rank > stack.room:
            stack.room = 2 * stack.count + 4 * r.rank
            stack.data = <int64_t *> resized(stack.data, 8 * stack.room)
        cdef int64_t *top = stack.data + stack.count
        while positives:
            bit, i = positives & -positives, r.node[lowest_bit(positives)]
            positives -= bit
            c = coordinate(r, self.key, i)
            image = self.key - c * r.simple[i]
            top[0], top[1] = image, self.depth + c  # always written, which spares a branch
            top += 2 * (not negatives(r, image) & (bit - 1))
        stack.count = top - stack.data
        return 1

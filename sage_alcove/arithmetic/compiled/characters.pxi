# Freudenthal's recursion, the rule of Brauer and Klimyk, and Hall-Littlewood straightening.

cdef int64_t SAFE = (<int64_t> 1) << 50  # a few thousand such coefficients can be added


def multiplicities(int bits, simple, weights, gaps, const int64_t[:, :] roots):
    """
    The twin of ``freudenthal.plain_multiplicities``, for dominant ``weights`` from the top down.

    A row of ``roots`` holds a positive root, its squared length, and its coroot.
    """
    cdef Roots r = roots_of(bits, simple)
    cdef Places known = Places(len(weights))
    cdef Numbers found = Numbers()
    cdef Py_ssize_t n, k, place
    cdef int64_t key, eta, nu, level, total, term, signs
    cdef int i
    for key in weights:
        known.place(key)
    found.push(1)
    for n in range(1, known.keys.count):
        look()
        key, total = known.keys.data[n], 0
        for k in range(roots.shape[0]):
            eta, level = key, 0
            for i in range(r.rank):
                level += roots[k, 2 + i] * coordinate(&r, key, i)
            while True:
                nu = eta = eta + roots[k, 0]
                level += 2
                signs = negatives(&r, nu)
                while signs:
                    i = r.node[lowest_bit(signs)]
                    nu -= coordinate(&r, nu, i) * r.simple[i]
                    signs = negatives(&r, nu)
                place = known.find(nu)
                if place < 0:
                    break
                if product_overflows(found.data[place], 2 * roots[k, 1] * level, &term):
                    return None
                if sum_overflows(total, term, &total):
                    return None
        found.push(total // <int64_t> gaps[n])
    return found.listed()


cdef extern from *:
    """
    #include <stdint.h>
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
    __attribute__((target_clones("avx512f", "avx2", "default")))
    #endif
    /* Reflect each shifted key whose coordinate is negative. On the wall, its count becomes 0. */
    static void reflect_all(int64_t *keys, int64_t *counts, Py_ssize_t n, int shift, int64_t half,
                            int64_t simple) {
        for (Py_ssize_t k = 0; k < n; k++) {
            int64_t m = (int64_t) ((uint64_t) keys[k] >> shift & (2 * half - 1)) - half + 1;
            int64_t below = -(int64_t) (m < 0);
            keys[k] -= (m & below) * simple;
            counts[k] = ((counts[k] ^ below) - below) & -(int64_t) (m != 0);
        }
    }
    """
    void reflect_all(int64_t *, int64_t *, Py_ssize_t, int, int64_t, int64_t)

cdef enum:
    BATCH = 512  # weights that are reflected together, without a branch


def klimyk(int bits, simple, weights, counts, int64_t lam):
    """The twin of ``straightening.plain_straightened`` at t = 0. It returns keys and values."""
    cdef Roots r = roots_of(bits, simple)
    cdef Places places = Places()
    cdef Numbers totals = Numbers()
    cdef Orbit orbit = Orbit()
    cdef int64_t keys[BATCH]  # with the bias
    cdef int64_t signed_counts[BATCH]
    cdef int64_t ready[2 * BATCH]
    cdef int64_t count = 0, key, c, rounds = 0
    cdef Py_ssize_t place, k, size = 0, kept, done, left = len(weights)
    cdef bint is_dominant
    cdef int i
    if max(counts) >= SAFE:
        return None
    orbit.stack = Numbers()
    while size or left or orbit.stack.count:
        rounds += 1
        if not rounds & 0xFFF:
            look()
        while size < BATCH:
            if orbit.advance():
                keys[size], signed_counts[size] = lam + orbit.key + r.bias, count
                size += 1
            elif left:
                left -= 1
                count = counts[left]
                orbit.start(&r, weights[left], 0)
            else:
                break
        for i in range(r.rank):
            reflect_all(keys, signed_counts, size, bits * i, r.half, r.simple[i])
        kept = done = 0
        for k in range(size):
            key, c = keys[k], signed_counts[k]
            keys[kept], signed_counts[kept], ready[done], ready[done + 1] = key, c, key, c
            is_dominant = not ~key & r.bias
            kept += (c != 0) & (not is_dominant)
            done += 2 * ((c != 0) & is_dominant)
        size = kept
        for k in range(0, done, 2):
            place = places.place(ready[k] - r.bias)
            if place == totals.count:
                totals.push(0)
            if sum_overflows(totals.data[place], ready[k + 1], totals.data + place):
                return None
    return places.keys.listed(), totals.listed()


def orbit_in_cone(int bits, simple, int64_t key, const int64_t[:, ::1] forms):
    """Yield lists of the keys in an orbit at which no affine form is negative; constants are last."""
    cdef Roots r = roots_of(bits, simple)
    cdef Orbit orbit = Orbit()
    cdef Numbers kept = Numbers()
    cdef int64_t weight[64]
    cdef int64_t value, signs, rounds = 0
    cdef Py_ssize_t i, j
    orbit.start(&r, key, 0)
    while orbit.advance():
        for i in range(r.rank):
            weight[i] = coordinate(&r, orbit.key, i)
        signs = 0
        for j in range(forms.shape[0]):
            value = forms[j, r.rank]
            for i in range(r.rank):
                value += forms[j, i] * weight[i]
            signs |= value
            if j & 1 and signs < 0:
                break
        if signs >= 0:
            kept.push(orbit.key)
        rounds += 1
        if not rounds & 0x3FFFF:
            look()
            yield kept.listed()
            kept.count = 0
    yield kept.listed()


cdef struct Row:  # a polynomial in t, whose lowest term has the degree ``low``
    int64_t *data
    int low, count


@cython.final
cdef class Level:
    """The weights of one height: pairs that start here, and the polynomials that have arrived."""

    cdef Numbers starts
    cdef Places places
    cdef Row *rows
    cdef Py_ssize_t room

    def __cinit__(self):
        self.starts, self.places = Numbers(), Places()

    def __dealloc__(self):
        cdef Py_ssize_t k
        for k in range(self.room):
            free(self.rows[k].data)
        free(self.rows)

    cdef int add(self, int64_t key, Row *row, int shift, int64_t sign, bint take) except -1:
        """Add ``sign`` times a power of t times a row. With ``take``, its memory may be reused."""
        cdef Py_ssize_t k = self.places.place(key)
        if k == self.room:
            self.rows = <Row *> resized(self.rows, (2 * k + 16) * sizeof(Row))
            memset(self.rows + k, 0, (k + 16) * sizeof(Row))
            self.room = 2 * k + 16
        cdef Row *own = self.rows + k
        cdef int low = row.low + shift, ahead, count, n = row.count
        if own.data == NULL:
            if take:
                own[0], own.low, row.data = row[0], low, NULL
                return 0
            own.low = low
        ahead = max(own.low - low, 0)
        count = max(own.count + ahead, low - own.low + ahead + n)
        if count > own.count:
            own.data = <int64_t *> resized(own.data, 8 * count)
            if ahead:
                memmove(own.data + ahead, own.data, 8 * own.count)
                memset(own.data, 0, 8 * ahead)
            memset(own.data + ahead + own.count, 0, 8 * (count - ahead - own.count))
            own.low, own.count = own.low - ahead, count
        cdef int64_t *target = own.data + (low - own.low)
        cdef int64_t *source = row.data
        if sign > 0:
            for k in range(n):
                target[k] += source[k]
        else:
            for k in range(n):
                target[k] -= source[k]
        return 0


cdef inline Level level_at(list levels, Py_ssize_t depth):
    if levels[depth] is None:
        levels[depth] = Level()
    return <Level> levels[depth]


def in_chamber(int bits, simple, int64_t key, int64_t nodes):
    """The twin of ``levi.plain_in_chamber``. ``nodes`` has the coordinate 1 at each of them."""
    cdef Roots r = roots_of(bits, simple)
    cdef Orbit orbit = Orbit()
    cdef Numbers found = Numbers()
    cdef int64_t seen = 0
    orbit.start(&r, key, 0)
    while orbit.advance():
        seen += 1
        if not seen & 0xFFFFF:
            look()
        if not negatives(&r, orbit.key) & nodes * r.half:
            found.push(orbit.key)
    return found.listed()


def straightened(
    int bits, simple, weights, depths, const int64_t[:, ::1] rows, int64_t lam, height, bint orbits
):
    """The twin of ``straightening.plain_straightened``. It returns a list for each key."""
    cdef Roots r = roots_of(bits, simple)
    cdef Orbit orbit = Orbit()
    cdef list levels = [None] * (height + 1)
    cdef Level level
    cdef Row start
    cdef Row *row
    cdef Numbers bounds = Numbers()
    cdef Py_ssize_t n, k, depth, first, last
    cdef int64_t key, m, size, root
    cdef int i
    result = {}
    for n in range(len(weights)):
        first, last = 0, rows.shape[1]
        while first < last and not rows[n, first]:
            first += 1
        while first < last and not rows[n, last - 1]:
            last -= 1
        bounds.push(first)
        bounds.push(last)
        orbit.start(&r, weights[n], depths[n])
        while first < last and orbit.advance():
            level = level_at(levels, orbit.depth)
            level.starts.push(lam + orbit.key)
            level.starts.push(n)
            if not level.starts.count & 0xFFF:
                look()
            if not orbits:
                break
    for depth in range(height, -1, -1):
        level, levels[depth] = levels[depth], None
        if level is None:
            continue
        look()
        for k in range(0, level.starts.count, 2):
            n = level.starts.data[k + 1]
            start.low, start.count = bounds.data[2 * n], bounds.data[2 * n + 1] - bounds.data[2 * n]
            start.data = <int64_t *> &rows[n, start.low]
            level.add(level.starts.data[k], &start, 0, 1, False)
        for n in range(level.places.keys.count):
            if not (n + 1) & 0xFFFF:
                look()
            key, row, size = level.places.keys.data[n], level.rows + n, 0
            while row.count and not row.data[row.count - 1]:
                row.count -= 1
            for k in range(row.count):
                size |= llabs(row.data[k])
            if size >= SAFE:
                return None
            if not size:
                continue
            if not negatives(&r, key):
                result[key] = [0] * row.low + [row.data[k] for k in range(row.count)]
                continue
            i = r.rank - 1  # taking the last negative coordinate visits the fewest weights
            while coordinate(&r, key, i) >= 0:
                i -= 1
            m, root = -coordinate(&r, key, i), r.simple[i]
            if m > 1:
                level_at(levels, depth - m + 1).add(key + (m - 1) * root, row, 0, -1, False)
                level_at(levels, depth - m).add(key + m * root, row, 1, 1, False)
            level_at(levels, depth - 1).add(key + root, row, 1, 1, True)
    return result

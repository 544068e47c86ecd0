# Products of rows of residues modulo an odd prime below 2^62, by Montgomery's reduction.

cdef extern from *:
    """
    #include <stdint.h>
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
    #define WIDE __attribute__((target_clones("avx2", "default")))
    #else
    #define WIDE
    #endif

    /* The products, each divided by 2^32. ``inverse`` is -1/p modulo 2^32. */
    WIDE static void row_product(uint32_t *out, const uint32_t *a, const uint32_t *b,
                                 Py_ssize_t n, uint32_t p, uint32_t inverse) {
        for (Py_ssize_t k = 0; k < n; k++) {
            uint64_t x = (uint64_t) a[k] * b[k];
            uint32_t y = (x + (uint64_t) ((uint32_t) x * inverse) * p) >> 32;
            out[k] = y - p < y ? y - p : y;
        }
    }
    WIDE static void row_add(uint32_t *out, const uint32_t *a, Py_ssize_t n, uint32_t p) {
        for (Py_ssize_t k = 0; k < n; k++) {
            uint32_t y = out[k] + a[k];
            out[k] = y - p < y ? y - p : y;
        }
    }
    static void wide_product(uint64_t *out, const uint64_t *a, const uint64_t *b,
                             Py_ssize_t n, uint64_t p, uint64_t inverse) {
        for (Py_ssize_t k = 0; k < n; k++) {
            unsigned __int128 x = (unsigned __int128) a[k] * b[k];
            uint64_t y = (x + (unsigned __int128) ((uint64_t) x * inverse) * p) >> 64;
            out[k] = y - p < y ? y - p : y;
        }
    }
    WIDE static void wide_add(uint64_t *out, const uint64_t *a, Py_ssize_t n, uint64_t p) {
        for (Py_ssize_t k = 0; k < n; k++) {
            int64_t y = out[k] + a[k] - p;
            out[k] = y < 0 ? y + p : y;
        }
    }
    """
    void row_product(uint32_t *, const uint32_t *, const uint32_t *, Py_ssize_t, uint32_t, uint32_t)
    void row_add(uint32_t *, const uint32_t *, Py_ssize_t, uint32_t)
    void wide_product(uint64_t *, const uint64_t *, const uint64_t *, Py_ssize_t, uint64_t, uint64_t)
    void wide_add(uint64_t *, const uint64_t *, Py_ssize_t, uint64_t)

ctypedef fused Word:
    uint32_t
    uint64_t

cdef enum:
    WIDTH = 32  # the points that are handled together, so that all their rows stay in the cache


cdef inline void products(Word *out, Word *a, Word *b, Word p, Word inverse) noexcept:
    if Word is uint32_t:
        row_product(out, a, b, WIDTH, p, inverse)
    else:
        wide_product(out, a, b, WIDTH, p, inverse)


def run_program(steps, size, inputs, outputs, p):
    """The twin of ``Program.plain``."""
    if p < 1 << 31:
        return run[uint32_t](steps, np.zeros((size + 3, WIDTH), np.uint32), inputs, outputs, p)
    return run[uint64_t](steps, np.zeros((size + 3, WIDTH), np.uint64), inputs, outputs, p)


cdef run(const int64_t[:, ::1] steps, Word[:, ::1] rows, const int64_t[:, :] inputs,
         const int64_t[::1] outputs, Word p):
    radix = (<object> 1) << 8 * sizeof(Word)
    cdef Word inverse = -pow(<object> p, -1, radix) % radix
    cdef Py_ssize_t size = rows.shape[0] - 3, start, k, j, n
    cdef Word *spare = &rows[size, 0]
    cdef Word *ones = &rows[size + 1, 0]
    cdef Word *squares = &rows[size + 2, 0]
    cdef Word *target
    for j in range(WIDTH):
        ones[j], squares[j] = 1, radix * radix % <object> p
    result = np.empty((outputs.shape[0], inputs.shape[1]), dtype=np.int64)
    cdef int64_t[:, ::1] out = result
    for start in range(0, inputs.shape[1], WIDTH):
        look()
        n = min(WIDTH, inputs.shape[1] - start)
        for k in range(inputs.shape[0]):
            for j in range(n):
                spare[j] = inputs[k, start + j]
            products(&rows[k, 0], spare, squares, p, inverse)
        for k in range(steps.shape[0]):
            target = &rows[steps[k, 0], 0]
            if k and steps[k, 0] == steps[k - 1, 0]:
                products(spare, &rows[steps[k, 1], 0], &rows[steps[k, 2], 0], p, inverse)
                if Word is uint32_t:
                    row_add(target, spare, WIDTH, p)
                else:
                    wide_add(target, spare, WIDTH, p)
            else:
                products(target, &rows[steps[k, 1], 0], &rows[steps[k, 2], 0], p, inverse)
        for k in range(outputs.shape[0]):
            products(spare, &rows[outputs[k], 0], ones, p, inverse)
            for j in range(n):
                out[k, start + j] = spare[j]
    return result

# The eigenvectors of a triangular matrix of polynomials, at many points modulo a prime below 2^28.
#
# Sixteen points fill the lanes of a vector register. Products of residues are added up in 64 bits,
# which hold 128 of them with room to spare, and Montgomery's reduction divides the sum by 2^32.

cdef extern from *:
    """
    #include <stdint.h>
    #include <stdlib.h>
    #include <string.h>
    #if defined(__x86_64__) && defined(__GLIBC__) && defined(__GNUC__) && !defined(__clang__)
    #include <immintrin.h>
    #define CLONES 1
    #endif
    #define LANES 16
    #define EACH for (int l = 0; l < LANES; l++)
    #define ALWAYS static inline __attribute__((always_inline))
    typedef struct { uint32_t x[LANES]; } __attribute__((aligned(64))) Lane;
    typedef struct { uint64_t x[LANES]; } __attribute__((aligned(64))) Wide;
    typedef struct {
        const uint32_t *entries;  /* by column, row down to the diagonal, and power of t */
        const uint32_t *points;
        uint32_t *vectors;        /* by place and point; they become their coordinates */
        Py_ssize_t size, degrees, count, rows, taken;
        uint32_t p, inverse, one, square;
        int status;               /* 1 if two eigenvalues coincide, and 2 if memory is short */
        const uint8_t *below;
    } Line;

    /* A sum of products, divided by 2^32. Its high half is first folded onto the low one. */
    ALWAYS uint32_t shrunk(uint64_t x, uint32_t p, uint32_t inverse) {
        uint32_t y = (x + (uint64_t) (uint32_t) ((uint32_t) x * inverse) * p) >> 32;
        return y - p < y ? y - p : y;
    }
    ALWAYS void fold(Wide *a, uint32_t one) {
        EACH a->x[l] = (uint64_t) (uint32_t) (a->x[l] >> 32) * one + (uint32_t) a->x[l];
    }
    ALWAYS void settle(Lane *out, Wide *a, const Line *job) {
        uint32_t p = job->p, inverse = job->inverse;
        fold(a, job->one);
        EACH out->x[l] = shrunk(a->x[l], p, inverse);
    }
    ALWAYS void times(Lane *out, const Lane *a, const Lane *b, const Line *job) {
        uint32_t p = job->p, inverse = job->inverse;
        Lane c;
        EACH c.x[l] = shrunk((uint64_t) a->x[l] * b->x[l], p, inverse);
        *out = c;
    }
    ALWAYS void less(Lane *out, const Lane *a, const Lane *b, uint32_t p) {
        Lane c;
        EACH { uint32_t y = a->x[l] - b->x[l]; c.x[l] = y + p < y ? y + p : y; }
        *out = c;
    }

    /* Four sums of products, which share their second factors: lanes, or else plain numbers. */
    typedef void (*Dots)(Wide *, const Lane *, const Lane *, Py_ssize_t, Py_ssize_t);
    typedef void (*Values)(Wide *, const uint32_t *, const Lane *, Py_ssize_t, Py_ssize_t);
    ALWAYS void dots(Wide *out, const Lane *a, const Lane *b, Py_ssize_t stride, Py_ssize_t n) {
        for (int r = 0; r < 4; r++) {
            Wide s = out[r];
            for (Py_ssize_t k = 0; k < n; k++)
                EACH s.x[l] += (uint64_t) a[r * stride + k].x[l] * b[k].x[l];
            out[r] = s;
        }
    }
    ALWAYS void values(Wide *out, const uint32_t *a, const Lane *b, Py_ssize_t stride, Py_ssize_t n) {
        for (int r = 0; r < 4; r++) {
            Wide s = out[r];
            for (Py_ssize_t k = 0; k < n; k++)
                EACH s.x[l] += (uint64_t) a[r * stride + k] * b[k].x[l];
            out[r] = s;
        }
    }
    #ifdef CLONES
    /* Compilers widen each factor first. The instruction for a product needs no widening, if the
       even and the odd lanes are taken apart. */
    #define APART(name, isa, V, A, LOAD, ADD, MUL, DOWN) \\
    __attribute__((target(isa))) \\
    static void name(Wide *out, const A *a, const Lane *b, Py_ssize_t stride, Py_ssize_t n) { \\
        for (int h = 0; h < LANES; h += sizeof(V) / 4) { \\
            V even[4] = {{0}}, odd[4] = {{0}}; \\
            for (Py_ssize_t k = 0; k < n; k++) { \\
                V y = *(const V *) (b[k].x + h), z = DOWN(y, 32); \\
                for (int r = 0; r < 4; r++) { \\
                    V x = LOAD; \\
                    even[r] = ADD(even[r], MUL(x, y)); \\
                    odd[r] = ADD(odd[r], MUL(sizeof(A) > 4 ? DOWN(x, 32) : x, z)); \\
                } \\
            } \\
            for (int r = 0; r < 4; r++) \\
                for (int l = 0; l < (int) sizeof(V) / 8; l++) { \\
                    out[r].x[h + 2 * l] += even[r][l]; \\
                    out[r].x[h + 2 * l + 1] += odd[r][l]; \\
                } \\
        } \\
    }
    #define BOTH(bits, isa) \\
    APART(dots_##bits, isa, __m##bits##i, Lane, *(const __m##bits##i *) (a[r * stride + k].x + h), \\
          _mm##bits##_add_epi64, _mm##bits##_mul_epu32, _mm##bits##_srli_epi64) \\
    APART(values_##bits, isa, __m##bits##i, uint32_t, _mm##bits##_set1_epi32(a[r * stride + k]), \\
          _mm##bits##_add_epi64, _mm##bits##_mul_epu32, _mm##bits##_srli_epi64)
    BOTH(256, "avx2")
    BOTH(512, "avx512f")
    #endif

    /* One group of points. The rows are taken four at a time. */
    ALWAYS int solve(Line *job, Py_ssize_t start, Lane *room, Dots add, Values evaluate) {
        Py_ssize_t n = job->size, cells = n * (n + 1) / 2, d = job->degrees;
        Py_ssize_t width = job->count - start < LANES ? job->count - start : LANES;
        Lane *matrix = room, *x = matrix + cells + 4, *gaps = x + 4 * n, *heads = gaps + 4 * n;
        Lane *v = heads + 4 * n, *powers = v + n, one, square, t, c, total;
        Wide sums[4];
        EACH { one.x[l] = job->one; square.x[l] = job->square; }
        EACH t.x[l] = job->points[start + (l < width ? l : 0)];
        times(&t, &t, &square, job);
        powers[0] = square;
        for (Py_ssize_t e = 1; e < d; e++) times(powers + e, powers + e - 1, &t, job);
        for (Py_ssize_t k = 0; k < cells; k += 4) {
            memset(sums, 0, sizeof sums);
            for (Py_ssize_t e = 0; e < d; e += 128) {
                if (e) for (int r = 0; r < 4; r++) fold(sums + r, job->one);
                evaluate(sums, job->entries + k * d + e, powers + e, d, d - e < 128 ? d - e : 128);
            }
            for (int r = 0; r < 4; r++) settle(matrix + k + r, sums + r, job);
        }
        for (Py_ssize_t j = 0; j < n; j++)
            EACH v[j].x[l] = job->vectors[j * job->count + start + (l < width ? l : 0)];
        for (Py_ssize_t i = 0; i < job->rows; i += 4) {
            int m = job->rows - i < 4 ? job->rows - i : 4;
            Lane *first = matrix + i * (i + 1) / 2 + i, running[4], all = one;
            Lane own[4], before[4];
            /* One inverse serves all differences of eigenvalues in these rows. */
            for (int r = 0; r < m; r++) {
                own[r] = first[r * (2 * i + r + 3) / 2];
                running[r] = one;
            }
            for (Py_ssize_t j = i; j < n; j++)
                for (int r = 0; r < m; r++)
                    if (job->below[(i + r) * n + j]) {
                        less(gaps + r * n + j, own + r, matrix + j * (j + 3) / 2, job->p);
                        heads[r * n + j] = running[r];
                        times(running + r, running + r, gaps + r * n + j, job);
                    }
            for (int r = 0; r < m; r++) { before[r] = all; times(&all, &all, running + r, job); }
            EACH if (!all.x[l]) return 1;
            total = one;
            for (int bit = 27; bit >= 0; bit--) {
                times(&total, &total, &total, job);
                if ((job->p - 2) >> bit & 1) times(&total, &total, &all, job);
            }
            for (int r = m - 1; r >= 0; r--) {
                times(&c, &total, before + r, job);
                times(&total, &total, running + r, job);
                running[r] = c;
            }
            for (Py_ssize_t j = n - 1; j >= i; j--)
                for (int r = 0; r < m; r++)
                    if (job->below[(i + r) * n + j]) {
                        times(heads + r * n + j, heads + r * n + j, running + r, job);
                        times(running + r, running + r, gaps + r * n + j, job);
                    }
            for (Py_ssize_t j = i; j < n; j++) {
                memset(sums, 0, sizeof sums);
                for (Py_ssize_t k = i; k < j; k += 128) {
                    if (k > i) for (int r = 0; r < 4; r++) fold(sums + r, job->one);
                    add(sums, x + k, matrix + j * (j + 1) / 2 + k, n, j - k < 128 ? j - k : 128);
                }
                for (int r = 0; r < 4; r++) {
                    if (r < m && job->below[(i + r) * n + j]) {
                        settle(&c, sums + r, job);
                        times(x + r * n + j, &c, heads + r * n + j, job);
                    } else if (j == i + r) x[r * n + j] = one;
                    else memset(x + r * n + j, 0, sizeof(Lane));
                }
            }
            for (int r = 0; r < m; r++)
                for (Py_ssize_t j = i + r + 1; j < n; j++)
                    if (job->below[(i + r) * n + j]) {
                        times(&c, v + i + r, x + r * n + j, job);
                        less(v + j, v + j, &c, job->p);
                    }
        }
        for (Py_ssize_t j = 0; j < n; j++)
            for (int l = 0; l < width; l++) job->vectors[j * job->count + start + l] = v[j].x[l];
        return 0;
    }
    static int solve_plain(Line *job, Py_ssize_t start, Lane *room) {
        return solve(job, start, room, dots, values);
    }
    #ifdef CLONES
    __attribute__((target("avx2"))) static int solve_256(Line *job, Py_ssize_t start, Lane *room) {
        return solve(job, start, room, dots_256, values_256);
    }
    __attribute__((target("avx512f,avx512dq,avx512vl,prefer-vector-width=512")))
    static int solve_512(Line *job, Py_ssize_t start, Lane *room) {
        return solve(job, start, room, dots_512, values_512);
    }
    #endif

    static int widest = 512;  /* the tests lower this, to reach the other versions */
    static void *solve_line(void *argument) {
        Line *job = argument;
        int (*run)(Line *, Py_ssize_t, Lane *) = solve_plain;
        Py_ssize_t start, lanes = job->size * (job->size + 27) / 2 + job->degrees + 8;
        Lane *room = aligned_alloc(sizeof(Lane), lanes * sizeof(Lane));
        if (!room) { job->status = 2; return NULL; }
        #ifdef CLONES
        if (widest >= 256 && __builtin_cpu_supports("avx2")) run = solve_256;
        if (widest >= 512 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq"))
            run = solve_512;
        #endif
        memset(room + job->size * (job->size + 1) / 2, 0, (4 * job->size + 4) * sizeof(Lane));
        while ((start = __atomic_fetch_add(&job->taken, LANES, __ATOMIC_RELAXED)) < job->count)
            if (run(job, start, room)) job->status = 1;
        free(room);
        return NULL;
    }
    """
    ctypedef struct Line:
        const uint32_t *entries
        const uint32_t *points
        const unsigned char *below
        uint32_t *vectors
        Py_ssize_t size, degrees, count, rows, taken
        uint32_t p, inverse, one, square
        int status
    int widest
    void *solve_line(void *) noexcept nogil


def take_off_eigenvectors(
    const uint32_t[:, ::1] entries, const unsigned char[:, ::1] below, const uint32_t[::1] points,
    uint32_t[:, ::1] vectors, Py_ssize_t rows, p, int cores, int bits=512
):
    """The twin of ``lines.plain_take_off``. ``entries`` ends with three spare rows."""
    global widest
    cdef Line job
    job.entries, job.below, job.points = &entries[0, 0], &below[0, 0], &points[0]
    job.vectors, job.size, job.count = &vectors[0, 0], vectors.shape[0], points.shape[0]
    job.degrees, job.rows, job.taken, job.status, widest = entries.shape[1], rows, 0, 0, bits
    job.p, job.inverse = p, -pow(p, -1, 1 << 32) % (1 << 32)
    job.one, job.square = pow(2, 32, p), pow(2, 64, p)
    with nogil:
        together(solve_line, &job, min(cores, (job.count + 15) // 16))
    if job.status == 2:
        raise MemoryError
    return not job.status

# Many sums on several cores.
#
# The threads run only the code of ``arithmetic.pxi``. They end with each call, so the process can
# fork, and they take no new sum after a moment, so the caller can look at Ctrl-C and the memory.

include "crew.pxi"

from posix.time cimport CLOCK_MONOTONIC, clock_gettime, timespec

cdef enum:
    MOMENT = 20_000_000  # nanoseconds


cdef struct Sum:
    const Value **terms
    Py_ssize_t count, done  # ``total`` holds the first ``done`` terms
    int status
    Value total


cdef struct Queue:
    Sum *sums
    Py_ssize_t count, taken
    int axes
    int64_t deadline


cdef int64_t now() noexcept nogil:
    cdef timespec time
    clock_gettime(CLOCK_MONOTONIC, &time)
    return <int64_t> time.tv_sec * 1_000_000_000 + time.tv_nsec


cdef void add_up(Bench *bench, Queue *queue, Sum *job) noexcept nogil:
    cdef Value total
    while job.done < job.count:
        memset(&total, 0, sizeof(Value))
        job.status = add(bench, queue.axes, &job.total, job.terms[job.done], &total)
        if job.status:
            return
        clear(&job.total)
        job.total, job.done = total, job.done + 1
        if job.done % 16 == 0 and now() > queue.deadline + 10 * MOMENT:
            return


cdef void *work(void *argument) noexcept nogil:
    cdef Queue *queue = <Queue *> argument
    cdef Bench bench
    cdef Py_ssize_t n
    memset(&bench, 0, sizeof(Bench))
    while True:
        n = count_up(&queue.taken, 1)
        if n >= queue.count:
            break
        add_up(&bench, queue, queue.sums + n)
        if now() > queue.deadline:
            break
    clear_bench(&bench)
    return NULL


cdef void work_for_a_moment(Queue *queue, int cores) noexcept nogil:
    queue.deadline = now() + MOMENT
    together(work, queue, min(cores, queue.count - queue.taken))
    queue.taken = min(queue.taken, queue.count)

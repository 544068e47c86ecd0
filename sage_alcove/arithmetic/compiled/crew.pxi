# Running one function on several cores. The threads end with the call, so the process can fork.

from posix.signal cimport sigfillset, sigset_t, SIG_SETMASK

cdef extern from "<pthread.h>" nogil:
    ctypedef struct pthread_t:
        pass
    int pthread_create(pthread_t *, void *, void *(*)(void *) noexcept nogil, void *)
    int pthread_join(pthread_t, void **)
    int pthread_sigmask(int, const sigset_t *, sigset_t *)

cdef enum:
    MAX_THREADS = 64


cdef void together(void *(*work)(void *) noexcept nogil, void *job, Py_ssize_t count) noexcept nogil:
    """Call ``work`` on up to ``count`` threads, of which ours is one. They share the job out."""
    cdef pthread_t threads[MAX_THREADS]
    cdef sigset_t every, before
    cdef int started = 0, n
    if count > 1:
        sigfillset(&every)
        pthread_sigmask(SIG_SETMASK, &every, &before)  # signals belong to the caller's thread
        for n in range(min(count, <Py_ssize_t> MAX_THREADS) - 1):
            started += not pthread_create(threads + started, NULL, work, job)
        pthread_sigmask(SIG_SETMASK, &before, NULL)
    work(job)
    for n in range(started):
        pthread_join(threads[n], NULL)

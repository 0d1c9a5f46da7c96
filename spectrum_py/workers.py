"""Work shared between processes or threads."""

import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from typing import TypeVar

from spectrum_py import i18n

Item = TypeVar("Item")
Result = TypeVar("Result")
#: More would mostly wait for Python's lock, and each keeps its own draws in memory.
_MOST_THREADS = 3


def cores() -> int:
    usable = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return usable or 1


def in_order(
    function: Callable[[Item], Result], items: Iterable[Item], workers: int
) -> Generator[Result, None, None]:
    """`map`, in `workers` other processes, or in this one for zero. Closing it stops them."""
    if not workers:
        yield from map(function, items)
        return
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    # Each process has a core to itself, so threads in the linear algebra would only compete.
    for name in ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"):
        os.environ.setdefault(name, "1")
    # Spawning is the one way to start a process that is safe on every system, and beside Qt.
    context = multiprocessing.get_context("spawn")
    workers = min(workers, 61)  # Windows allows no more
    pool = ProcessPoolExecutor(workers, context, _prepare, (i18n.language(),))
    yield from _shared(pool, function, items, 2 * workers)


def in_threads(
    function: Callable[[Item], Result], items: Iterable[Item], workers: int
) -> Generator[Result, None, None]:
    """`map` for work on large arrays, during which numpy lets other threads run."""
    workers = min(workers, _MOST_THREADS)
    if workers < 2:
        yield from map(function, items)
    else:
        yield from _shared(ThreadPoolExecutor(workers), function, items, workers)


def _shared(
    pool: Executor, function: Callable[[Item], Result], items: Iterable[Item], ahead: int
) -> Generator[Result, None, None]:
    pending: deque[Future[Result]] = deque()
    try:
        for item in items:
            pending.append(pool.submit(function, item))
            # Few results wait, so memory does not grow with the number of items.
            if len(pending) > ahead:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def stop_all() -> None:
    """Call before exiting early: otherwise Python waits for the work in progress."""
    if multiprocessing := sys.modules.get("multiprocessing"):
        for worker in multiprocessing.active_children():
            worker.terminate()


def _prepare(language: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent process handles Ctrl+C
    i18n.set_language(language)
    threading.Thread(target=_exit_with_parent, daemon=True).start()


def _exit_with_parent() -> None:
    import multiprocessing

    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)

"""A few long tasks on several cores, with progress from inside each, and a prompt Cancel."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import closing
from functools import partial
from multiprocessing.shared_memory import SharedMemory
from typing import Any, TypeVar

from spectrum_py.errors import Cancelled
from spectrum_py.results import Progress
from spectrum_py.workers import in_order

Result = TypeVar("Result")
#: Takes its index, and a function to tell how far it has come, from 0 to 1.
Task = Callable[[int, Callable[[float], None]], Result]


def _in_worker(task: Task[Result], board_name: str, index: int) -> Result:
    with closing(SharedMemory(board_name)) as memory:
        board: Any = memory.buf

        def report(share: float) -> None:
            if board[0]:
                raise Cancelled
            board[1 + index] = int(100 * share)

        return task(index, report)


def each_with_progress(
    task: Task[Result], count: int, workers: int, progress: Progress | None
) -> list[Result]:
    """The results of `count` tasks, in order. With under two workers they run in this process."""
    tell = progress or (lambda _done, _total: None)
    if min(workers, count) < 2:

        def report(index: int, share: float) -> None:
            tell(int(100 * (index + share)), 100 * count)

        return [task(index, partial(report, index)) for index in range(count)]

    # The first byte tells the workers to stop. Each of the others is one task's percentage.
    with closing(SharedMemory(create=True, size=1 + count)) as memory:
        board: Any = memory.buf
        results = in_order(
            partial(_in_worker, task, memory.name), range(count), min(workers, count)
        )
        thread = ThreadPoolExecutor(1)
        future = thread.submit(lambda: list(results))
        try:
            while wait([future], 0.1).not_done:
                tell(sum(board[1 + index] for index in range(count)), 100 * count)
            tell(100 * count, 100 * count)
            return future.result()
        finally:
            board[0] = 1
            thread.shutdown(wait=False)
            memory.unlink()

"""Work that a screen needs but must not wait for."""

from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor

from PySide6.QtCore import QObject, Signal

from .postbox import sender_to

_THREAD = ThreadPoolExecutor(1, "later")


class Later(QObject):
    #: With what the latest request gave. Earlier requests are dropped.
    done = Signal(object)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._awaited: Future | None = None

    def request(self, work: Callable[[], object]) -> None:
        """`work` must touch no widget."""
        self.cancel()
        self._awaited = _THREAD.submit(work)
        self._awaited.add_done_callback(sender_to(self._receive))

    def cancel(self) -> None:
        awaited, self._awaited = self._awaited, None
        if awaited:
            awaited.cancel()

    def _receive(self, future: Future) -> None:
        if future is self._awaited:
            self._awaited = None
            self.done.emit(future.result())

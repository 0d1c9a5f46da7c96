"""Runs projections off the interface thread, and never holds results of older inputs."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from PySide6.QtCore import QObject, Qt, Signal

from spectrum_py.engine import run
from spectrum_py.errors import Cancelled, InputError
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.results import Results
from spectrum_py.workers import cores

# Ranges have their own queue, so that an edit never waits behind them.
_ESTIMATES = ThreadPoolExecutor(1, "estimate")
_RANGES = ThreadPoolExecutor(1, "ranges")


class Runner(QObject):
    changed = Signal()
    #: (done, total) draws of the ranges; (0, 0) when none are under way.
    progress = Signal(int, int)
    _news = Signal(object, object)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.results: Results | None = None
        self.error: str | None = None
        self._wants_ranges = False
        # One event a request: it stops that work, and tells its news from an older request's.
        self._stop = threading.Event()
        self._news.connect(self._receive, Qt.ConnectionType.QueuedConnection)

    def request(self, projection: Projection, *, ranges: bool = True) -> None:
        """Drop the results and work out new ones: the estimate first, then any ranges."""
        self.cancel()
        self.results = self.error = None
        self._wants_ranges = ranges and projection["show_ranges"] and projection["aim"]
        self._start(_ESTIMATES, projection, 0)
        self.changed.emit()

    def cancel(self) -> None:
        """Stop the work under way. Results that have arrived stay."""
        self._stop.set()
        self.progress.emit(0, 0)

    def cancel_ranges(self) -> None:
        """Give up the ranges, but not the estimate."""
        self._wants_ranges = False
        if self.results is not None:
            self.cancel()

    def _start(self, queue: ThreadPoolExecutor, projection: Projection, draws: int) -> None:
        self._stop = stop = threading.Event()

        def tell(news: object) -> None:
            with suppress(RuntimeError):  # the runner's window has closed
                self._news.emit(stop, news)

        queue.submit(_work, projection, draws, stop, tell)

    def _receive(self, stop: threading.Event, news: object) -> None:
        if stop.is_set():
            return
        if isinstance(news, tuple):
            self.progress.emit(*news)
            return
        self.progress.emit(0, 0)
        if isinstance(news, Results):
            self.results = news
            if self._wants_ranges and not news.draws:
                self._start(_RANGES, news.projection, news.projection["range_draws"])
        else:
            self.results = None
            unexpected = _("The projection could not be worked out: {cause}").format(cause=news)
            self.error = str(news) if isinstance(news, InputError) else unexpected
        self.changed.emit()
        if isinstance(news, Exception) and not isinstance(news, InputError):
            raise news


def _work(
    projection: Projection, draws: int, stop: threading.Event, tell: Callable[[object], None]
) -> None:
    def progress(done: int, total: int) -> None:
        if stop.is_set() or not threading.main_thread().is_alive():
            raise Cancelled
        tell((done, total))

    if stop.is_set():
        return
    try:
        seed = projection["range_seed"]
        tell(run(projection, draws=draws, seed=seed, progress=progress, workers=cores()))
    except Cancelled:
        pass
    except Exception as error:
        tell(error)

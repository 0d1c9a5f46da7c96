"""Runs projections off the interface thread, and drops the results of older inputs."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from spectrum_py.analysis.comparison import with_baseline
from spectrum_py.engine import run
from spectrum_py.errors import Cancelled, InputError
from spectrum_py.i18n import _
from spectrum_py.notices import Check, Level
from spectrum_py.projection import Projection
from spectrum_py.projection.curves import lacks_curve
from spectrum_py.results import Results
from spectrum_py.workers import cores

from . import settings
from .postbox import sender_to

# Ranges have their own queue, so that an edit never waits behind them.
_ESTIMATES = ThreadPoolExecutor(1, "estimate")
_RANGES = ThreadPoolExecutor(1, "ranges")
#: Milliseconds before the ranges begin, so that a run of edits does not start them each time.
RANGES_DELAY = 700
_NO_RANGES = Check("no_ranges", Level.CAUTION, "ranges")


def draws_wanted(projection: Projection) -> int:
    wanted = projection["aim"] and (settings.ranges_are_on() or projection["show_ranges"])
    return int(projection["range_draws"]) if wanted and not lacks_curve(projection) else 0


class Runner(QObject):
    changed = Signal()
    #: (done, total) draws of the ranges; (0, 0) when none are under way.
    progress = Signal(int, int)

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.results: Results | None = None
        self.error: str | None = None
        self._draws = 0
        #: The last that `progress` said.
        self.count = (0, 0)
        self.progress.connect(self._note_count)
        self._pause = QTimer(self, singleShot=True, interval=RANGES_DELAY)
        self._pause.timeout.connect(self._start_ranges)
        # One event a request: it stops that work, and marks which request an outcome belongs to.
        self._stop = threading.Event()

    @property
    def awaits_ranges(self) -> bool:
        return bool(self._draws and not self.error and not (self.results and self.results.draws))

    def request(self, projection: Projection) -> None:
        """Drop the results and calculate new ones: the estimate first, then any ranges."""
        self.cancel()
        self.results = self.error = None
        self._draws = draws_wanted(projection)
        self._start(_ESTIMATES, projection, 0)
        self.changed.emit()

    def cancel(self) -> None:
        """Stop the work under way. Results that have arrived stay."""
        self._stop.set()
        self._pause.stop()
        self.progress.emit(0, 0)

    def cancel_ranges(self) -> None:
        """Give up the ranges, but not the estimate."""
        self._draws = 0
        if self.results is not None:
            self.cancel()
            self.changed.emit()

    def _note_count(self, done: int, total: int) -> None:
        self.count = (done, total)

    def _start_ranges(self) -> None:
        if self.results:
            self.progress.emit(0, self._draws)
            self._start(_RANGES, self.results.projection, self._draws)

    def _start(self, queue: ThreadPoolExecutor, projection: Projection, draws: int) -> None:
        self._stop = stop = threading.Event()
        send = partial(sender_to(self._receive), stop)
        queue.submit(_work, projection, draws, stop, send)

    def _receive(self, stop: threading.Event, outcome: object) -> None:
        if stop.is_set():
            return
        if isinstance(outcome, tuple):
            self.progress.emit(*outcome)
            return
        self.progress.emit(0, 0)
        if isinstance(outcome, Results):
            self.results = outcome
            if self.awaits_ranges:
                self._pause.start()
        elif self.results and isinstance(outcome, InputError):
            # Only the ranges failed. The estimate is still sound.
            text = _("The ranges could not be calculated. {cause}").format(cause=outcome)
            self.results, self._draws = self.results._with_warnings([_NO_RANGES.notice(text)]), 0
        else:
            self.results = None
            unexpected = _("The projection could not be calculated: {cause}").format(cause=outcome)
            self.error = str(outcome) if isinstance(outcome, InputError) else unexpected
        self.changed.emit()
        if isinstance(outcome, Exception) and not isinstance(outcome, InputError):
            raise outcome


def _work(
    projection: Projection, draws: int, stop: threading.Event, send: Callable[[object], None]
) -> None:
    def progress(done: int, total: int) -> None:
        if stop.is_set() or not threading.main_thread().is_alive():
            raise Cancelled
        send((done, total))

    if stop.is_set():
        return
    try:
        seed = projection["range_seed"]
        spare = cores() - 1  # One is left for the window.
        results = run(projection, draws=draws, seed=seed, progress=progress, workers=spare)
        send(with_baseline(results, progress, spare))
    except Cancelled:
        pass
    except Exception as error:
        send(error)

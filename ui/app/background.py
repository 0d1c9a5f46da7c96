"""Long work that the user waits for, with a progress bar and Cancel, and a live window."""

import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeVar

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QProgressBar,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.errors import Cancelled
from spectrum_py.results import Progress

from ..widgets.messages import APPLICATION, plain_label

T = TypeVar("T")

#: Work that ends within this many seconds shows no dialog.
DIALOG_DELAY = 0.25


def in_background(parent: QWidget | None, text: str, work: Callable[[Progress], T]) -> T:
    """What `work` gives or raises, on another thread. It must touch no widget.

    After Cancel, its next call of `progress(done, total)` raises Cancelled.
    """
    task = _Task()
    thread = ThreadPoolExecutor(1, "task")
    future = thread.submit(work, task.progress)
    thread.shutdown(wait=False)
    # The window is redrawn meanwhile. Clicks and keys wait until the dialog is there to take them.
    deadline = time.monotonic() + DIALOG_DELAY
    while wait([future], 0.02).not_done and time.monotonic() < deadline:
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if not future.done():
        with _waiting(parent, text, task) as dialog:
            loop, timer = QEventLoop(), QTimer(dialog, interval=25)
            timer.timeout.connect(lambda: loop.quit() if future.done() else dialog.refresh())
            timer.start()
            loop.exec()
            timer.stop()
    return future.result()


def in_foreground(parent: QWidget | None, text: str, work: Callable[[Progress], T]) -> T:
    """For drawing, which Qt allows on this thread alone. The window lives at each `progress`."""
    task = _Task()
    with _waiting(parent, text, task) as dialog:

        def progress(done: int, total: int) -> None:
            QApplication.processEvents()
            task.progress(done, total)
            dialog.refresh()

        return work(progress)


class _Task:
    def __init__(self) -> None:
        self.stop = threading.Event()
        self.count = (0, 0)

    def progress(self, done: int, total: int) -> None:
        if self.stop.is_set():
            raise Cancelled
        self.count = (done, total)


class _Waiting(QDialog):
    def __init__(self, parent: QWidget | None, text: str, task: _Task) -> None:
        super().__init__(parent, modal=True)
        self.setWindowTitle(APPLICATION)
        self.setProperty("in_progress", True)
        self.setMinimumWidth(380)
        self._task = task
        self._bar = QProgressBar(maximum=0)
        self._buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self._buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (plain_label(text), self._bar, self._buttons):
            layout.addWidget(widget)

    def reject(self) -> None:
        # The dialog stays until the work has stopped, so that no file appears after it.
        self._task.stop.set()
        self._buttons.setEnabled(False)

    def refresh(self) -> None:
        done, total = self._task.count
        self._bar.setMaximum(total)
        self._bar.setValue(done)


@contextmanager
def _waiting(parent: QWidget | None, text: str, task: _Task) -> Iterator[_Waiting]:
    dialog = _Waiting(parent, text, task)
    dialog.show()
    try:
        yield dialog
    finally:
        dialog.accept()
        dialog.deleteLater()

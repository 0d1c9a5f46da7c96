"""Handing a worker thread's result to an object of the window, which may have closed by then."""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from typing import Any
from weakref import WeakMethod

from PySide6.QtCore import QObject, Qt, Signal
from shiboken6 import isValid


class _Postbox(QObject):
    """It is never deleted. An object's own signal crashes if sent while that is being deleted."""

    _sent = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._sent.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def send(self, address: WeakMethod, *arguments: object) -> None:
        with suppress(RuntimeError):  # The program is ending.
            self._sent.emit((address, arguments))

    def _deliver(self, letter: tuple[WeakMethod, tuple[object, ...]]) -> None:
        address, arguments = letter
        if (method := address()) and isValid(method.__self__):
            method(*arguments)


_postbox = cache(_Postbox)


def sender_to(method: Callable[..., Any]) -> Callable[..., None]:
    """A function for any thread. It calls a QObject's `method` on this one, if it still exists."""
    return partial(_postbox().send, WeakMethod(method))

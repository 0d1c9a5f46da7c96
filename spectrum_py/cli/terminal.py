"""Data go to standard output; warnings and progress go to standard error."""

import io
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from spectrum_py.content.cells import printable
from spectrum_py.formats.io.safe_write import writing_atomically
from spectrum_py.i18n import _

_BAR = 30


def prepare_streams() -> None:
    """A console that lacks a character shows a replacement instead of failing."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")


def tell(line: str) -> None:
    wipe = f"\r{' ' * 79}\r" if sys.stderr.isatty() else ""
    print(wipe + " ".join(printable(line).splitlines()), file=sys.stderr)


def warn(text: str, *, note: bool = False) -> None:
    tell((_("Note: {text}") if note else _("Warning: {text}")).format(text=text))


@contextmanager
def csv_output(target: str) -> Iterator[BinaryIO]:
    """Standard output for `-`. It takes UTF-8 whatever the console's encoding."""
    if target == "-":
        sys.stdout.flush()
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    else:
        with writing_atomically(Path(target)) as stream:
            yield stream


class ProgressBar:
    """Drawn in place on a terminal. In a log, a line every few seconds."""

    def __init__(self) -> None:
        self._terminal = sys.stderr.isatty()
        self._pause = 0.1 if self._terminal else 5.0
        self._last = time.monotonic()
        self._drawn = False

    def __call__(self, done: int, total: int) -> None:
        if done == total:
            if self._drawn and self._terminal:
                print(f"\r{' ' * 79}\r", end="", file=sys.stderr, flush=True)
            self._drawn = False
        elif time.monotonic() - self._last > self._pause:
            self._last, self._drawn = time.monotonic(), True
            bar = ("#" * (_BAR * done // total)).ljust(_BAR, "-")
            line = f"[{bar}] {100 * done // total:3d}%  " + _("Ctrl+C cancels")
            print(line, end="\r" if self._terminal else "\n", file=sys.stderr, flush=True)

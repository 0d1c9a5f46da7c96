"""`spectrum-py check`."""

import shutil
import sys
import textwrap
from argparse import Namespace
from collections.abc import Iterator, Sequence
from pathlib import Path

from spectrum_py import api
from spectrum_py.checks import where_to_mend
from spectrum_py.cli import terminal
from spectrum_py.cli.outputs import expanded
from spectrum_py.content.cells import printable
from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import prefix_errors
from spectrum_py.i18n import _
from spectrum_py.notices import LEVEL_LABELS, Level, Notice

_BAD_FILE, _SERIOUS = 1, 2


def check(arguments: Namespace) -> int:
    """A bad file is reported, and the rest are still checked."""
    previous = api.load(arguments.previous) if arguments.previous else None
    bad_file = serious = False
    for file in expanded(arguments.files):
        try:
            projection = api.load(file)
            with prefix_errors(Path(file).name):
                notices = api.check(projection, previous)
        except InputError as error:
            terminal.tell(str(error))
            bad_file = True
            continue
        print(printable(f"{projection.title} ({Path(file).name})"), *_lines(notices), "", sep="\n")
        serious |= any(notice.level is Level.SERIOUS for notice in notices)
    return _BAD_FILE if bad_file else _SERIOUS if serious and arguments.strict else 0


def _lines(notices: Sequence[Notice]) -> Iterator[str]:
    if all(notice.level is Level.NOTE for notice in notices):
        yield "  " + _("No check fails.")
    for notice in notices:
        text = _("{place}: {cause}").format(place=_(LEVEL_LABELS[notice.level]), cause=notice)
        yield from _wrapped(printable(text), "  ")
        if place := where_to_mend(notice):
            yield from _wrapped(_("Where: {place}").format(place=place), "    ")


def _wrapped(text: str, indent: str) -> list[str]:
    # A log keeps each notice on one line, so that it can be searched.
    width = shutil.get_terminal_size().columns - 1 if sys.stdout.isatty() else 10_000
    return textwrap.wrap(text, max(width, 40), initial_indent=indent, subsequent_indent="    ")

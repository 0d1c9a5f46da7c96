"""Asking before Save replaces a file that another program has changed."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from spectrum_py.formats.io.outputs import Stamp, stamp_of
from spectrum_py.i18n import _

from ..widgets.messages import ask


def ask_if_changed(parent: QWidget, path: Path, stamp: Stamp) -> str:
    """`replace`, `other` for another name, or `cancel`. `stamp` is the file's when it was read."""
    if stamp_of(path) in (None, stamp):
        return "replace"
    question = _("“{file}” has been changed by another program since you opened it.")
    answers = {"other": _("Save &as…"), "replace": _("&Replace it"), "cancel": _("Cancel")}
    return ask(parent, question.format(file=path.name), answers)

"""Message boxes and labels. Titles, notes and file names in them stay plain text."""

import html
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget

from spectrum_py.errors import Cancelled, InputError

APPLICATION = "Spectrum-Py"
_Role = QMessageBox.ButtonRole


def message_box(parent: QWidget | None, icon: QMessageBox.Icon, text: str) -> QMessageBox:
    box = QMessageBox(icon, APPLICATION, "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    return box


def show_message(parent: QWidget | None, text: str) -> None:
    box = message_box(parent, QMessageBox.Icon.Warning, text)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget | None, text: str, answers: Mapping[str, str], escape: str = "") -> str:
    """The id of the answer chosen. Enter gives the first, and Escape `escape` or the last."""
    escape = escape or list(answers)[-1]
    box = message_box(parent, QMessageBox.Icon.Question, text)
    roles = [_Role.AcceptRole, *[_Role.DestructiveRole] * (len(answers) - 2), _Role.RejectRole]
    buttons = [box.addButton(*pair) for pair in zip(answers.values(), roles, strict=True)]
    box.setDefaultButton(buttons[0])
    box.setEscapeButton(buttons[list(answers).index(escape)])
    box.exec()
    box.deleteLater()
    chosen = (id for id, b in zip(answers, buttons, strict=True) if b is box.clickedButton())
    return next(chosen, escape)


@contextmanager
def errors_shown(parent: QWidget | None) -> Iterator[None]:
    """Bad input ends the block with its message. Cancel ends it in silence."""
    try:
        yield
    except InputError as error:
        show_message(parent, str(error))
    except Cancelled:
        pass


def plain_label(text: str = "", *, scale: float = 1, bold: bool = False) -> QLabel:
    label = QLabel()
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setText(text)
    label.setWordWrap(True)
    if bold or scale != 1:
        font = label.font()
        font.setPointSizeF(font.pointSizeF() * scale)
        font.setBold(bold)
        label.setFont(font)
    return label


def plain_tip(text: str) -> str:
    """Tooltips guess at markup, so they are given it outright, with `text` escaped."""
    return f"<p style='white-space:pre-wrap'>{html.escape(text)}</p>"


def plain_item(text: str) -> str:
    """`text` for a menu or a button, where a lone & would mark a mnemonic."""
    return " ".join(text.split()).replace("&", "&&")

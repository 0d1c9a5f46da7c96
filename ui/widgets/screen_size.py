"""Sizing a dialog for the screen that it is on."""

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QDialog


def fit_to_screen(dialog: QDialog, width: int, height: int) -> None:
    """As near that size as leaves room for the title bar."""
    room = dialog.screen().availableGeometry().size() - QSize(24, 48)
    dialog.resize(QSize(width, height).boundedTo(room))

"""The buttons that answer a question which the status line asks."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

#: Does its work and may give a remark, or raises InputError having changed nothing.
Command = Callable[[], str | None]


class Offer(QWidget):
    def __init__(self, attempt: Callable[[Command], None]) -> None:
        super().__init__()
        self._attempt = attempt
        self._buttons: list[QPushButton] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(0, 0, 0, 0)
        self._row.addStretch()
        self.hide()

    def make(self, answers: Mapping[str, Command]) -> None:
        for text, command in answers.items():
            button = QPushButton(text, autoDefault=False)
            button.clicked.connect(lambda _checked=False, command=command: self._attempt(command))
            self._row.insertWidget(len(self._buttons), button)
            self._buttons.append(button)
        self.show()

    def clear(self) -> None:
        self.hide()
        while self._buttons:
            button = self._buttons.pop()
            button.hide()
            button.deleteLater()

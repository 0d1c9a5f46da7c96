"""The Source button's small text window."""

from collections.abc import Sequence

from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QPlainTextEdit,
    QScrollArea,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.i18n import _
from spectrum_py.projection.declaration import Input

from ..app.draft import Draft
from ..widgets.messages import plain_label


class SourceDialog(QDialog):
    """A note for each input. As in the manual, closing keeps them; the editor's Undo does not."""

    def __init__(self, draft: Draft, inputs: Sequence[Input], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Source"))
        self._draft = draft
        self.boxes = {entry: QPlainTextEdit() for entry in inputs}
        notes = QWidget()
        column = QVBoxLayout(notes)
        column.setContentsMargins(0, 0, 0, 0)
        for entry, box in self.boxes.items():
            box.setPlainText(draft.note(entry))
            box.setTabChangesFocus(True)
            box.setAccessibleName(_(entry.label))
            box.moveCursor(box.textCursor().MoveOperation.End)
            column.addWidget(plain_label(_(entry.label)))
            column.addWidget(box)
        scroll = QScrollArea(widgetResizable=True)
        scroll.setFrameShape(QScrollArea.Shape.NoFrame)
        scroll.setWidget(notes)
        buttons = QDialogButtonBox()
        buttons.addButton(_("Close"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        layout = QVBoxLayout(self)
        purpose = _("Say where the figures come from. The note is saved and printed with them.")
        layout.addWidget(plain_label(purpose))
        layout.addWidget(scroll)
        layout.addWidget(buttons)
        self.resize(560, min(180 + 110 * len(inputs), 560))
        self.boxes[inputs[0]].setFocus()

    def done(self, result: int) -> None:
        notes = {
            entry: box.toPlainText()
            for entry, box in self.boxes.items()
            if box.document().isModified() or box.toPlainText() != self._draft.note(entry)
        }
        self._draft.enter({}, _("Source"), notes)
        super().done(result)
        self.deleteLater()

"""What every editing dialog has: Undo and Redo, OK and Cancel, and care for unconfirmed work."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QDialog,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.i18n import _

from ..app.draft import Draft, Editable
from ..grid.input_grid import push_button
from ..widgets.messages import ask, plain_tip, show_message
from ..widgets.status_line import StatusLine
from .input_panel import InputPanel


class ProblemBar(QWidget):
    """Names the tables that break a rule across cells, and offers the way back."""

    def __init__(self, draft: Draft, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._draft = draft
        self.notice = StatusLine()
        self.back = push_button(_("Go back to the last valid table"), draft.drop_unfinished)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 0, 0)
        row.addWidget(self.notice, 1)
        row.addWidget(self.back)
        draft.changed.connect(self._follow_draft)
        self._follow_draft()

    def _follow_draft(self) -> None:
        line = _("{problem}. Continue editing until this is corrected.")
        problems = self._draft.problems.values()
        self.notice.refuse("\n".join(line.format(problem=problem) for problem in problems))
        self.setVisible(bool(problems))


class DraftDialog(QDialog):
    """A subclass fills `body`, lists its `panels`, and takes the draft in `keep`."""

    def __init__(self, value: Editable, parent: QWidget | None) -> None:
        super().__init__(parent)
        self.setModal(True)
        self.draft = Draft(value, self)
        self.panels: list[InputPanel] = []
        self.body = QVBoxLayout()
        self.problems = ProblemBar(self.draft)
        self.undo_button = self._history_button(self.draft.undo_action)
        self.redo_button = self._history_button(self.draft.redo_action)
        self.ok_button = push_button(_("OK"), self.accept, _("Keep the changes (Ctrl+Enter)"))
        self.cancel_button = push_button(_("Cancel"), self.reject)
        for keys in ("Ctrl+Return", "Ctrl+Enter"):
            QShortcut(QKeySequence(keys), self).activated.connect(self.accept)

        self.foot = QHBoxLayout()
        self.foot.addWidget(self.undo_button)
        self.foot.addWidget(self.redo_button)
        self.foot.addStretch()
        # Not a QDialogButtonBox, which would make Enter close the editor.
        self.foot.addWidget(self.ok_button)
        self.foot.addWidget(self.cancel_button)
        layout = QVBoxLayout(self)
        layout.addLayout(self.body, 1)
        layout.addWidget(self.problems)
        layout.addLayout(self.foot)
        self.draft.changed.connect(self._follow_history)
        self._follow_history()

    def _history_button(self, action: QAction) -> QPushButton:
        self.addAction(action)
        button = push_button(action.text(), action.trigger)
        button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        return button

    def _follow_history(self) -> None:
        pairs = (
            (self.undo_button, self.draft.undo_action),
            (self.redo_button, self.draft.redo_action),
        )
        for button, action in pairs:
            button.setEnabled(action.isEnabled())
            button.setToolTip(plain_tip(action.toolTip()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # No button is the default, but Enter still presses the one that has the keyboard.
        enter, focus = event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter), self.focusWidget()
        if enter and isinstance(focus, QPushButton):
            focus.click()
        else:
            super().keyPressEvent(event)

    def keep(self) -> bool:
        """Take the valid draft; False leaves the window open."""
        raise NotImplementedError

    def finish_typing(self) -> bool:
        return all(panel.finish_typing() for panel in self.panels)

    def accept(self) -> None:
        if not self.finish_typing():
            return
        if problems := self.draft.problems:
            self.draft.revisited.emit([entry.name for entry in problems])
            advice = _("Correct the table, or go back to the last valid one.")
            show_message(self, "\n".join([*problems.values(), "", advice]))
        elif self.keep():
            super().accept()

    def discard(self) -> None:
        super().reject()

    def reject(self) -> None:
        """Cancel, Esc and the window's X all ask before any work is lost."""
        answer = "discard"
        if self.draft.modified or any(panel.has_typing for panel in self.panels):
            answers = {"keep": _("&Keep"), "discard": _("&Discard"), "stay": _("Continue editing")}
            answer = ask(self, _("Keep the changes made in this editor?"), answers)
        if answer == "keep":
            self.accept()
        elif answer == "discard":
            self.discard()

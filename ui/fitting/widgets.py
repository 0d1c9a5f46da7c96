"""Parts that the fitting screens share."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QInputDialog,
    QListWidget,
    QListWidgetItem,
    QScrollArea,
    QSplitter,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.errors import Cancelled
from spectrum_py.i18n import _
from spectrum_py.projection import Projection

from ..app.draft import Draft
from ..app.session import Document, Session
from ..displays.screen import Screen
from ..grid.input_grid import InputGrid
from ..widgets.messages import ask, errors_shown
from ..widgets.style import SMALL, button, label, primary, scrolling

_STATES = {
    True: Qt.CheckState.Checked,
    False: Qt.CheckState.Unchecked,
    None: Qt.CheckState.PartiallyChecked,
}


def guarded(parent: QWidget, command: Callable[[], object]) -> Callable[[], None]:
    """`command`, with a message in place of an error."""

    def run() -> None:
        with errors_shown(parent):
            command()

    return run


def stacked(*parts: tuple[QWidget, int]) -> QScrollArea:
    """Each with its least height, in lines of text. A small screen scrolls."""
    splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
    for part, lines in parts:
        part.setMinimumHeight(lines * part.fontMetrics().height())
        splitter.addWidget(part)
    splitter.setSizes([1000 * lines for _part, lines in parts])
    return scrolling(splitter)


def ask_name(parent: QWidget, title: str, name: str = "") -> str:
    """Raises Cancelled."""
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setLabelText(_("Name:"))
    dialog.setTextValue(name)
    dialog.setOkButtonText(_("OK"))
    dialog.setCancelButtonText(_("Cancel"))
    name = " ".join(dialog.textValue().split()) if dialog.exec() else ""
    dialog.deleteLater()
    if not name:
        raise Cancelled
    return name


def fill_choices(box: QComboBox, names: Sequence[str]) -> None:
    """The chosen name stays chosen, or else its place does."""
    if list(names) != [box.itemText(row) for row in range(box.count())]:
        name, row = box.currentText(), box.currentIndex()
        box.clear()
        box.addItems(list(names))
        box.setCurrentIndex(
            names.index(name) if name in names else min(max(row, 0), len(names) - 1)
        )


class SwitchList(QWidget):
    """Sites or surveys, each with a box that switches it on or off."""

    switched = Signal(int, bool)
    chosen = Signal()

    def __init__(
        self, add: Callable[[], None], rename: Callable[[int], None], remove: Callable[[int], None]
    ) -> None:
        super().__init__()
        self.list = QListWidget()
        self.list.setAccessibleName(_("Used in the fit"))
        self.add = button(_("Add…"), guarded(self, add), "plus")
        self.rename = button(_("Rename…"), guarded(self, lambda: rename(self.list.currentRow())))
        self.remove = button(_("Remove"), guarded(self, lambda: remove(self.list.currentRow())))
        column, row = QVBoxLayout(self), QHBoxLayout()
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(SMALL)
        column.addWidget(label(_("Used in the fit"), muted=True))
        column.addWidget(self.list, 1)
        column.addWidget(self.add)
        column.addLayout(row)
        row.addWidget(self.rename)
        row.addWidget(self.remove)
        self.setFixedWidth(max(row.sizeHint().width(), 12 * self.fontMetrics().height()))
        self.list.itemChanged.connect(
            lambda item: self.switched.emit(self.list.row(item), item.checkState() == _STATES[True])
        )
        self.list.currentRowChanged.connect(self.chosen)

    def set_rows(self, rows: Sequence[tuple[str, bool | None]], *, editable: bool = True) -> None:
        """None marks a site of which only some values are used."""
        self.list.blockSignals(True)
        while self.list.count() > len(rows):
            self.list.takeItem(self.list.count() - 1)
        for row, (name, used) in enumerate(rows):
            item = self.list.item(row) or QListWidgetItem(self.list)
            item.setText(name)
            item.setCheckState(_STATES[used])
        if self.list.currentRow() < 0:
            self.list.setCurrentRow(0)
        self.list.blockSignals(False)
        self.add.setEnabled(editable)
        for each in (self.rename, self.remove):
            each.setEnabled(editable and bool(rows))


class DataGrid(QWidget):
    """The editors' grid, on one of the values in `tables`."""

    #: The value after an edit, and the name of that edit.
    edited = Signal(object, str)

    def __init__(self) -> None:
        super().__init__()
        self.grid: InputGrid | None = None
        self._subject: object = None
        self._following = False
        self._empty = label("", muted=True)
        self._empty.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        self._column.addWidget(self._empty, 1)

    def finish_typing(self) -> bool:
        return self.grid is None or self.grid.finish_typing()

    def show_text(self, text: str) -> None:
        if self.grid:
            self.grid.hide()
            self.grid.deleteLater()
        self.grid = None
        self._empty.say(text)

    def show_table(self, table: Any, subject: object) -> None:
        """The grid and its cursor stay for as long as `subject` and the table's rows do."""
        subject = subject, table.names, table.years
        if self.grid and subject == self._subject:
            self._following = True
            self.grid.draft.replace(table, "")
            self._following = False
            return
        self.show_text("")
        draft = Draft(table)
        self.grid, self._subject = InputGrid(draft, table.inputs()), subject
        draft.setParent(self.grid)
        # These data have no source notes, and an interpolated value would count as a measured one.
        for name, command in self.grid.commands.items():
            if name.startswith(("source", "interpolate")):
                command.setVisible(False)
                if name in self.grid.buttons:
                    self.grid.buttons[name].hide()
        draft.changed.connect(self._pass_on)
        self._column.addWidget(self.grid, 1)

    def go_to_row(self, row: int, *, first_column: bool) -> None:
        """So that what is typed next goes into a new row, and not over an old figure."""
        if self.grid:
            view = self.grid.view
            column = 0 if first_column else view.currentIndex().column()
            view.setCurrentIndex(self.grid.model.index(row, column))
            view.setFocus()

    def _pass_on(self) -> None:
        if self.grid and not self._following:
            self.edited.emit(self.grid.draft.value, self.grid.draft.history.undoText())


class ProposingScreen(Screen):
    """Shows a fit that changes nothing until it is accepted, as one step of Undo."""

    def __init__(self, session: Session, action: str) -> None:
        super().__init__(session)
        self._action = action
        #: The projection that was fitted, and the result.
        self._proposal: tuple[Projection, Projection] | None = None
        self.accept = primary(button(_("Accept the fit"), self._accept, "check"))
        self.discard = button(_("Discard"), lambda: self.propose(None))

    @property
    def document(self) -> Document:
        assert self.session.current
        return self.session.current

    @property
    def proposed(self) -> Projection | None:
        """None also once the projection has changed."""
        current = self.session.current
        is_current = self._proposal and current and self._proposal[0] is current.projection
        return self._proposal[1] if self._proposal and is_current else None

    def propose(self, fitted: Projection | None) -> None:
        self._proposal = (self.document.projection, fitted) if fitted else None
        self.refresh()

    def refresh(self) -> None:
        for each in (self.accept, self.discard):
            each.setVisible(self.proposed is not None)

    def _accept(self) -> None:
        if fitted := self.proposed:
            self._proposal = None
            self.document.edit(fitted, self._action)
            self.refresh()

    def may_leave(self) -> bool:
        if self.proposed is None:
            return True
        answers = {"accept": _("Accept the fit"), "discard": _("Discard"), "stay": _("Cancel")}
        answer = ask(self, _("The new fit is not yet part of the projection."), answers)
        if answer == "accept":
            self._accept()
        elif answer == "discard":
            self.propose(None)
        return answer != "stay"

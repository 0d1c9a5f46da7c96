"""The grid that all editors share, with Repeat, Interpolate, Multiply and Source."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import numpy as np
from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QInputDialog, QMenu, QPushButton, QVBoxLayout, QWidget

from spectrum_py.errors import InputError
from spectrum_py.formats.spreadsheets.numbers import parse_number
from spectrum_py.i18n import _, format_number
from spectrum_py.projection.declaration import Input

from ..app.draft import Draft
from ..dialogs.file_dialogs import choose_to_open, choose_to_save, file_filter
from ..widgets.status_line import StatusLine
from . import block_edits, clipboard
from .grid_model import GridModel
from .grid_view import GridView
from .number_edit import are_counts, full_text
from .source_dialog import SourceDialog

#: Does its work and may give a remark, or raises InputError having changed nothing.
Command = Callable[[], str | None]


def push_button(text: str, slot: Callable[[], object] | None = None, tip: str = "") -> QPushButton:
    """A button that Enter, pressed in a field or a cell, never sets off."""
    button = QPushButton(text, autoDefault=False)
    button.setToolTip(tip)
    if slot:
        button.clicked.connect(lambda: slot())
    return button


def spreadsheet_filter() -> str:
    return file_filter(_("Spreadsheets"), ".xlsx", ".xlsm", ".csv", ".tsv", ".txt")


def choose_spreadsheet_name(parent: QWidget, title: str, name: str) -> Path | None:
    return choose_to_save(
        parent, title, name, {".xlsx": _("Excel workbook"), ".csv": _("CSV file")}
    )


class InputGrid(QWidget):
    """Yearly inputs one under another, or tables with the same rows side by side."""

    #: The cursor or the selection moved.
    moved = Signal()

    def __init__(
        self, draft: Draft, inputs: Sequence[Input] = (), parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.draft = draft
        self.model = GridModel(draft, self)
        self.view = GridView(self.model)
        self.notice = StatusLine()
        self.commands: dict[str, QAction] = {}
        self.buttons: dict[str, QPushButton] = {}
        self._add_commands()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view, 1)
        layout.addLayout(self._button_row())
        layout.addWidget(self.notice)
        self.view.refused.connect(self.notice.refuse)
        self.view.selectionModel().selectionChanged.connect(self.moved)
        self.view.selectionModel().currentChanged.connect(self.moved)
        draft.changed.connect(self.notice.say)
        self.set_inputs(inputs)

    def _add_commands(self) -> None:
        keys = QKeySequence.StandardKey
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._add("copy", _("Copy"), self._copy, keys.Copy)
        self._add("paste", _("Paste"), self._paste, keys.Paste)
        self._add("clear", _("Empty the cells"), self._clear, keys.Delete)
        self.commands["clear"].setShortcuts([QKeySequence("Del"), QKeySequence("Backspace")])
        self._add_separator()
        self._add("repeat", _("Repeat"), self._repeat, "Ctrl+R")
        self._add("repeat_across", _("Repeat across"), partial(self._repeat, True))
        self._add("repeat_down", _("Repeat down"), partial(self._repeat, False), "Ctrl+D")
        self._add("interpolate", _("Interpolate"), self._interpolate, "Ctrl+I")
        self._add("interpolate_across", _("Interpolate across"), partial(self._interpolate, True))
        self._add("interpolate_down", _("Interpolate down"), partial(self._interpolate, False))
        self._add("multiply", _("Multiply…"), self._multiply, "Ctrl+U")
        self._add("source", _("Source…"), self._source, "Shift+F2")
        self._add_separator()
        self._add("fill", _("Fill from a spreadsheet…"), self._fill_from_file)
        self._add("save", _("Save to a spreadsheet…"), self._save_to_file)

    def _add(
        self, name: str, text: str, command: Command, keys: str | QKeySequence.StandardKey = ""
    ) -> None:
        action = self.commands[name] = QAction(text, self)
        action.setShortcut(QKeySequence(keys))
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        action.triggered.connect(lambda: self._attempt(command))
        self.view.addAction(action)

    def _add_separator(self) -> None:
        separator = QAction(self)
        separator.setSeparator(True)
        self.view.addAction(separator)

    def _button_row(self) -> QHBoxLayout:
        tips = {
            "repeat": _("Copy the first selected value to the cells that follow it ({keys})"),
            "interpolate": _("Fill in between the first and the last selected value ({keys})"),
            "multiply": _("Multiply the selected cells by a number ({keys})"),
            "source": _("Note where these figures come from ({keys})"),
        }
        row = QHBoxLayout()
        for name, tip in tips.items():
            action = self.commands[name]
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            self.buttons[name] = push_button(action.text(), action.trigger, tip.format(keys=keys))
            # A click leaves the keyboard in the table.
            self.buttons[name].setFocusPolicy(Qt.FocusPolicy.TabFocus)
            row.addWidget(self.buttons[name])
        row.addStretch()
        files = push_button(_("Spreadsheet"))
        menu = QMenu(files)
        menu.addActions([self.commands["fill"], self.commands["save"]])
        files.setMenu(menu)
        row.addWidget(files)
        return row

    def set_inputs(self, inputs: Sequence[Input]) -> None:
        """`inputs` must fit one sheet: `layout.group_inputs` gathers those that do."""
        if tuple(inputs) != self.model.sheet.inputs:
            self.model.set_inputs(inputs)
            self.view.setAccessibleName(self.model.sheet.title)
            self.notice.say()

    @property
    def current_input(self) -> Input | None:
        index = self.view.currentIndex()
        return self.model.entry_at(index) if index.isValid() else None

    def finish_typing(self) -> bool:
        """Enter any value still being typed; False if it is refused."""
        return self.view.finish_typing()

    def _attempt(self, command: Command) -> None:
        if not self.model.sheet.inputs or not self.finish_typing():
            return
        try:
            self.notice.say(command() or "")
        except InputError as error:
            message = _("{cause}. Nothing was changed.")
            self.notice.refuse(message.format(cause=str(error).rstrip(".")))

    def _copy(self) -> None:
        clipboard.put_block(block_edits.copied(self.model.cells, self.view.selection()))

    def _paste(self) -> str:
        sheet, selected = self.model.sheet, self.view.selection()
        if not selected.any():
            raise InputError(_("Select the cell where the numbers should start"))
        block = clipboard.take_block(sheet, sheet.part_at(*np.argwhere(selected)[0]).entry)
        cells, remark = block_edits.paste(sheet, self.model.cells, selected, block)
        self.model.enter(cells, _("Paste"))
        return remark

    def _clear(self) -> None:
        cells = np.where(self.view.selection(), np.nan, self.model.cells)
        self.model.enter(cells, _("Empty the cells"))

    def _along(self, across: bool | None) -> tuple[block_edits.Selection, bool]:
        selected = self.view.selection()
        if across is None:
            across = block_edits.runs_across(selected, self.model.sheet.yearly)
        return selected, across

    def _repeat(self, across: bool | None = None) -> None:
        self.model.enter(block_edits.repeat(self.model.cells, *self._along(across)), _("Repeat"))

    def _interpolate(self, across: bool | None = None) -> None:
        cells = block_edits.interpolate(self.model.cells, *self._along(across))
        self.model.enter(cells, _("Interpolate"))

    def _multiply(self) -> str | None:
        selected = self.view.selection()
        if not selected.any():
            raise InputError(_("Select the cells to multiply"))
        dialog = QInputDialog(self)
        dialog.setWindowTitle(_("Multiply"))
        dialog.setLabelText(_("Multiply the selected cells by:"))
        dialog.setOkButtonText(_("OK"))
        dialog.setCancelButtonText(_("Cancel"))
        if not dialog.exec():
            return None
        # Elsewhere a % sign is only a unit, and “110%” would multiply by 110.
        if "%" in dialog.textValue() or np.isnan(factor := parse_number(dialog.textValue())):
            message = _("Type the multiplier as a plain number, such as {example} for a tenth more")
            raise InputError(message.format(example=format_number(1.1, 1)))
        self.model.enter(block_edits.multiply(self.model.cells, selected, factor), _("Multiply"))
        return _("Multiplied by {factor}.").format(factor=full_text(factor))

    def _source(self) -> None:
        sheet, selected = self.model.sheet, self.view.selection()
        inputs = [part.entry for part in sheet.parts if selected[part.rows, part.columns].any()]
        SourceDialog(self.draft, inputs or sheet.inputs, self).exec()

    def _fill_from_file(self) -> str | None:
        from spectrum_py.formats.spreadsheets.grid_files import read_grid

        title, sheet = _("Fill from a spreadsheet"), self.model.sheet
        if not (path := choose_to_open(self, title, spreadsheet_filter())):
            return None
        labels, *translations = sheet.labels_in_every_language()
        found = read_grid(path, *labels, are_counts(sheet.inputs), translations)
        given = ~np.isnan(found)
        line = _("Read from the file “{file}”.").format(file=path.name)
        notes = {
            part.entry: f"{self.draft.note(part.entry)}\n{line}".strip()
            for part in sheet.parts
            if given[part.rows, part.columns].any() and line not in self.draft.note(part.entry)
        }
        self.model.enter(np.where(given, found, self.model.cells), title, notes)
        return _("Cells read from “{file}”: {count} of {total}.").format(
            file=path.name, count=format_number(given.sum()), total=format_number(given.size)
        )

    def _save_to_file(self) -> str | None:
        from spectrum_py.formats.spreadsheets.grid_files import write_grid

        sheet = self.model.sheet
        path = choose_spreadsheet_name(self, _("Save to a spreadsheet"), _(sheet.inputs[0].label))
        if not path:
            return None
        write_grid(path, sheet.title, sheet.row_labels, sheet.column_labels, self.model.cells)
        return _("Saved as “{file}”.").format(file=path.name)

"""The grid that all editors share, with Repeat, Interpolate, Multiply and Source."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np
from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QInputDialog, QMenu, QPushButton, QScrollArea, QVBoxLayout, QWidget

from spectrum_py.ages import Array
from spectrum_py.errors import Cancelled, InputError
from spectrum_py.formats.spreadsheets.numbers import parse_number
from spectrum_py.i18n import _, format_number
from spectrum_py.projection.declaration import Input

from ..app.draft import Draft
from ..dialogs.file_dialogs import (
    choose_spreadsheet_name,
    choose_to_open,
    spreadsheet_filter,
)
from ..widgets.flow import FlowLayout
from ..widgets.status_line import StatusLine
from . import block_edits
from .block_edits import Selection
from .grid_model import GridModel
from .grid_view import GridView
from .number_edit import full_text
from .offer import Command, Offer
from .source_dialog import SourceDialog
from .transfer import Transfer


def push_button(text: str, slot: Callable[[], object] | None = None, tip: str = "") -> QPushButton:
    """A button that Enter, pressed in a field or a cell, never sets off."""
    button = QPushButton(text, autoDefault=False)
    button.setToolTip(tip)
    if slot:
        button.clicked.connect(lambda: slot())
    return button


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
        self.offer = Offer(self._attempt)
        self.transfer = Transfer(self.view, self.model, self.offer)
        self.commands: dict[str, QAction] = {}
        self.buttons: dict[str, QPushButton] = {}
        self._add_commands()
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        # Above the table, the tools are in view on a screen that is too small for all of it.
        layout.addLayout(self._button_row())
        layout.addWidget(self.view, 1)
        layout.addWidget(self.notice)
        layout.addWidget(self.offer)
        self.view.refused.connect(self.notice.refuse)
        self.view.selectionModel().selectionChanged.connect(self.moved)
        self.view.selectionModel().currentChanged.connect(self.moved)
        draft.changed.connect(self.notice.say)
        draft.changed.connect(self.offer.clear)
        self.model.modelReset.connect(self.offer.clear)
        self.set_inputs(inputs)

    def _add_commands(self) -> None:
        keys = QKeySequence.StandardKey
        self.view.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self._add("copy", _("Copy"), self.transfer.copy, keys.Copy)
        self._add("paste", _("Paste"), self.transfer.paste, keys.Paste)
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

    def _button_row(self) -> FlowLayout:
        tips = {
            "repeat": _("Copy the first selected value to the cells that follow it ({keys})"),
            "interpolate": _("Fill in between the values entered in the selection ({keys})"),
            "multiply": _("Multiply the selected cells by a number ({keys})"),
            "source": _("Note where these figures come from ({keys})"),
        }
        row = FlowLayout()
        for name, tip in tips.items():
            action = self.commands[name]
            keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
            self.buttons[name] = push_button(action.text(), action.trigger, tip.format(keys=keys))
            # A click leaves the keyboard in the table.
            self.buttons[name].setFocusPolicy(Qt.FocusPolicy.TabFocus)
            row.addWidget(self.buttons[name])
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
        self.offer.clear()
        try:
            self.notice.say(command() or "")
        except Cancelled:
            self.notice.say()
        except InputError as error:
            message = _("{cause}. Nothing was changed.")
            self.notice.refuse(message.format(cause=str(error).rstrip(".")))
        if self.notice.text():
            QTimer.singleShot(20, self, self._show_notice)

    def _show_notice(self) -> None:
        """On a small screen it can be below the part of the page that is in view."""
        area = self.parentWidget()
        while area is not None and not isinstance(area, QScrollArea):
            area = area.parentWidget()
        if area is not None:
            area.ensureWidgetVisible(self.offer if self.offer.isVisible() else self.notice, 0, 4)

    def _clear(self) -> None:
        cells = np.where(self.view.selection(), self.model.empty, self.model.cells)
        self.model.enter(cells, _("Empty the cells"))

    def _along(self, across: bool | None) -> tuple[Selection, bool]:
        selected = self.view.selection()
        if across is None:
            across = block_edits.runs_across(selected, self.model.sheet.yearly)
        return selected, across

    def _enter(self, cells: Array, where: Selection, text: str) -> bool:
        """Those of `cells` that are `where`. Grey cells among them become entered ones."""
        model, where = self.model, where.copy()
        # A year of PMTCT is entered for every regimen at once, so its other grey cells must stay.
        for part in (part for part in model.sheet.parts if len(part.entry.row_labels()) > 3):
            at = part.rows, part.columns
            where[at] |= model.is_filled[at] & where[at].any(axis=0)
        return model.enter(np.where(where, cells, model.cells), text)

    def _repeat(self, across: bool | None = None) -> str | None:
        selected, across = self._along(across)
        cells = block_edits.repeat(self.model.shown, selected, across)
        return None if self._enter(cells, selected, _("Repeat")) else _unchanged()

    def _interpolate(self, across: bool | None = None) -> str | None:
        model, (selected, across) = self.model, self._along(across)
        # A grey cell at an end counts, as it is what the user sees.
        cells = block_edits.interpolate(model.shown, model.is_entered, selected, across)
        if self._enter(cells, selected, _("Interpolate")):
            return None
        if model.is_entered[selected].all():
            return _("Every cell selected has an entered value. Empty those that are to be filled.")
        return _unchanged()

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
        cells = block_edits.multiply(self.model.shown, selected, factor)
        # The grey years on either side are entered too, or they would follow the new values.
        beside = block_edits.with_neighbours(selected) & self.model.is_filled
        if np.array_equal(cells, self.model.shown, equal_nan=True):
            return _unchanged()
        self._enter(cells, selected | beside, _("Multiply"))
        return _("Multiplied by {factor}.").format(factor=full_text(factor))

    def _source(self) -> None:
        sheet, selected = self.model.sheet, self.view.selection()
        inputs = [part.entry for part in sheet.parts if selected[part.rows, part.columns].any()]
        SourceDialog(self.draft, inputs or sheet.inputs, self).exec()

    def _fill_from_file(self) -> str | None:
        path = choose_to_open(self, _("Fill from a spreadsheet"), spreadsheet_filter())
        return self.transfer.read_file(path) if path else None

    def _save_to_file(self) -> str | None:
        from spectrum_py.formats.grids.grid_files import write_grid

        sheet = self.model.sheet
        path = choose_spreadsheet_name(self, _("Save to a spreadsheet"), _(sheet.inputs[0].label))
        if not path:
            return None
        write_grid(path, sheet.title, sheet.row_labels, sheet.column_labels, self.model.cells)
        return _("Saved as “{file}”.").format(file=path.name)


def _unchanged() -> str:
    return _("Nothing was changed: the cells are empty, or already have these values.")

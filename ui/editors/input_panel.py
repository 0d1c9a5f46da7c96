"""Any list of inputs: the form, a row of buttons, the grid with its list of tables, and help."""

from collections.abc import Callable, Iterator, Sequence

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.projection.declaration import Input

from ..app.draft import Draft
from ..grid.input_grid import Command, InputGrid, push_button
from ..grid.layout import group_inputs, titled
from ..widgets.flow import FlowLayout
from ..widgets.labels import PlainLabel
from ..widgets.messages import plain_tip
from ..widgets.status_line import StatusLine
from .input_form import InputForm, SteadyComboBox

_NOTE_LENGTH, _NAME_LENGTH = 400, 60


def _in_reading_order(layout: QLayout) -> Iterator[QWidget]:
    for item in filter(None, map(layout.itemAt, range(layout.count()))):
        widget = item.widget()
        if isinstance(widget, InputForm):
            yield from (
                w for field in widget.fields.values() for w in (field.control, field.source)
            )
        elif inner := widget.layout() if widget else item.layout():
            yield from _in_reading_order(inner)
        elif widget and widget.focusPolicy() & Qt.FocusPolicy.TabFocus:
            yield widget


def _name_of(group: Sequence[Input]) -> str:
    """The table's own headings name the inputs that a long name leaves out."""
    whole = " · ".join(map(titled, group))
    short = len(whole) <= _NAME_LENGTH or len(group) == 1
    return whole if short else f"{titled(group[0])} (+{len(group) - 1})"


class InputPanel(QWidget):
    """`in_use` gives those of `inputs` that the draft's options leave in use; by default, all."""

    #: Another table is shown, or other cells are selected.
    moved = Signal()

    def __init__(
        self,
        draft: Draft,
        inputs: Sequence[Input],
        in_use: Callable[[], Sequence[Input]] | None = None,
        form_columns: int = 1,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent)
        self.draft = draft
        self._in_use = in_use or (lambda: inputs)
        self._groups: list[tuple[Input, ...]] = []
        self._helped: Input | None = None
        self.form = InputForm(draft, inputs, form_columns)
        self.button_row = FlowLayout()
        #: What a button of `button_row` did, or why it could not.
        self.notice = StatusLine()
        self.grid = InputGrid(draft)
        self.help = PlainLabel("muted")
        self.help.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.help.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self._lay_out()

        self.form.focused.connect(self._show_help)
        self.grid.moved.connect(self._follow_grid)
        self.grid.view.installEventFilter(self)
        self.tables.currentIndexChanged.connect(self._pick_table)
        draft.changed.connect(self._follow_draft)
        draft.revisited.connect(self.bring_into_view)
        self._follow_draft()

    def _lay_out(self) -> None:
        self.tables = SteadyComboBox()
        self.tables.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.tables.setMaxVisibleItems(25)
        self.tables.setAccessibleName(_("Table"))
        self._tables_label = QLabel(textFormat=Qt.TextFormat.PlainText)
        self._tables_label.setBuddy(self.tables)
        picker = QHBoxLayout()
        picker.addWidget(self._tables_label)
        picker.addWidget(self.tables, 1)
        self._filler = QWidget()
        self._filler.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Expanding)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.addWidget(self.form)
        self.column.addLayout(self.button_row)
        self.column.addLayout(picker)
        self.column.addWidget(self.grid, 1)
        self.column.addWidget(self.notice)
        self.column.addWidget(self.help)
        self.column.addWidget(self._filler, 1)
        self.form.setVisible(bool(self.form.fields))

    def add_button(self, text: str, command: Command | None = None, tip: str = "") -> QPushButton:
        """`command` may give a remark, or raise InputError; either is shown in `notice`."""
        button = push_button(text, (lambda: self.attempt(command)) if command else None, tip)
        self.button_row.addWidget(button)
        return button

    def add_under_buttons(self, widget: QWidget) -> None:
        self.column.insertWidget(self.column.indexOf(self.button_row) + 1, widget)

    def add_in_place_of_grid(self, widget: QWidget) -> None:
        """For a list of inputs that has no array."""
        self.column.insertWidget(self.column.indexOf(self._filler), widget, 1000)

    def follow_in_tab_order(self, previous: QWidget | None = None) -> None:
        """Make Tab go from any `previous` through the panel, from top to bottom."""
        for widget in _in_reading_order(self.column):
            if previous:
                self.setTabOrder(previous, widget)
            previous = widget

    def take_focus(self) -> None:
        fields = [
            field.control for field in self.form.fields.values() if not field.control.isHidden()
        ]
        if self._groups or fields:
            (self.grid.view if self._groups else fields[0]).setFocus()

    def attempt(self, command: Command) -> None:
        if self.finish_typing():
            try:
                self.notice.say(command() or "")
            except InputError as error:
                self.notice.refuse(str(error))

    @property
    def has_typing(self) -> bool:
        return self.form.has_typing or self.grid.view.has_typing

    def finish_typing(self) -> bool:
        """Enter any value still being typed. If it is refused, go back to it and give False."""
        return self.form.finish_typing() and self.grid.finish_typing()

    def bring_into_view(self, names: Sequence[str]) -> None:
        """Show a table that contains one of the inputs named, unless one is already shown."""
        containing = [
            at for at, group in enumerate(self._groups) if any(e.name in names for e in group)
        ]
        if containing and self.tables.currentIndex() not in containing:
            self.tables.setCurrentIndex(containing[0])

    def _follow_draft(self) -> None:
        inputs = self._in_use()
        self.form.show_only(inputs)
        self.notice.say()
        groups = group_inputs(inputs)
        if groups != self._groups or not groups:
            self._list_tables(groups)
        self._show_help(self._helped if self._helped in inputs else next(iter(inputs), None))

    def _list_tables(self, groups: list[tuple[Input, ...]]) -> None:
        shown = set(self.grid.model.sheet.inputs)
        self._groups = groups
        at = next((at for at, group in enumerate(groups) if shown & set(group)), 0)
        self.tables.blockSignals(True)
        self.tables.clear()
        self.tables.addItems([_name_of(group) for group in groups])
        self.tables.setCurrentIndex(at)
        self.tables.blockSignals(False)
        self.tables.setVisible(len(groups) > 1)
        self.grid.setVisible(bool(groups))
        self._filler.setVisible(not groups)
        self._show_table()

    def _pick_table(self) -> None:
        shown = self.grid.model.sheet.inputs
        if shown == self._groups[self.tables.currentIndex()]:
            return
        if self.grid.finish_typing():
            self._show_table()
        else:
            self.tables.setCurrentIndex(self._groups.index(shown))

    def _show_table(self) -> None:
        at, count = self.tables.currentIndex(), len(self._groups)
        inputs = self._groups[at] if count else ()
        if count > 1:
            caption = _("Table {number} of {count}:").format(number=at + 1, count=count)
        else:
            # The headers name the inputs, but for a lone one with rows and columns of its own.
            unnamed = len(inputs) == 1 and len(inputs[0].axes) + inputs[0].yearly > 1
            caption = titled(inputs[0]) if unnamed else ""
        self._tables_label.setText(caption)
        self._tables_label.setVisible(bool(caption))
        self.grid.set_inputs(inputs)
        self.moved.emit()

    def _follow_grid(self) -> None:
        self._show_help(self.grid.current_input)
        self.moved.emit()

    def _show_help(self, entry: Input | None) -> None:
        self._helped = entry
        if entry is None:
            self.help.clear()
            return
        text = f"{titled(entry)} — {_(entry.help)}"
        note = self.draft.note(entry)
        if short := " ".join(note.split()):
            short = short if len(short) <= _NOTE_LENGTH else short[:_NOTE_LENGTH] + "…"
            text += "\n" + _("Source: {note}").format(note=short)
        self.help.say(text)
        self.help.setToolTip(plain_tip(note) if note else "")

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self._show_help(self.grid.current_input)
        return False

"""Flags, choices and lone numbers, as a compact form."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QGridLayout,
    QLabel,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.projection.declaration import Input

from ..app.draft import Draft
from ..grid.layout import titled
from ..grid.number_edit import NumberEdit
from ..grid.source_dialog import SourceDialog
from ..widgets.icons import icon
from ..widgets.messages import plain_label, plain_tip
from ..widgets.status_line import StatusLine, typing_refused

#: The least and the most room for the labels, in letters. A longer one wraps.
_LABEL_ROOM = (22, 64)


class SteadyComboBox(QComboBox):
    """The mouse wheel scrolls the page, and never changes the choice."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class Field(QObject):
    """One input's label, control and Source button."""

    focused = Signal(object)

    def __init__(self, draft: Draft, entry: Input, form: "InputForm") -> None:
        super().__init__(form)
        self.draft, self.entry, self._notice = draft, entry, form.notice
        self.control = self._make_control()
        self.control.setAccessibleName(titled(entry))
        self.label = plain_label(titled(entry))
        self.label.setBuddy(self.control)
        self.source = QToolButton(autoRaise=True)
        self.source.setAccessibleName(_("Source…"))
        self.source.clicked.connect(self._edit_source)
        self.widgets = (self.label, self.control, self.source)
        for widget in self.widgets:
            widget.setParent(form)
            widget.setToolTip(plain_tip(_(entry.help)))
        self.control.installEventFilter(self)
        self.source.installEventFilter(self)

    def _make_control(self) -> QCheckBox | QComboBox | NumberEdit:
        if self.entry.is_flag:
            box = QCheckBox()
            box.clicked.connect(self._chosen)
            return box
        if self.entry.choices:
            combo = SteadyComboBox()
            for choice, label in self.entry.choices.items():
                combo.addItem(_(label), choice)
            combo.currentIndexChanged.connect(self._chosen)
            return combo
        edit = NumberEdit()
        edit.setFixedWidth(edit.fontMetrics().horizontalAdvance("0" * 14))
        edit.left.connect(self.commit)
        return edit

    def load(self) -> None:
        value, control = self.draft.shown(self.entry), self.control
        if isinstance(control, QCheckBox):
            control.setChecked(value)
        elif isinstance(control, QComboBox):
            control.setCurrentIndex(control.findData(value))
        else:
            control.load(float("nan") if value is None else value)
        note = self.draft.note(self.entry)
        self.source.setIcon(icon("file-text" if note else "note-pencil"))
        self.source.setToolTip(
            plain_tip(_("Source: {note}").format(note=note or _("Note where this comes from")))
        )

    @property
    def has_typing(self) -> bool:
        return isinstance(self.control, NumberEdit) and self.control.typed

    def commit(self) -> bool:
        """Enter the typed number; False if it is refused."""
        control = self.control
        if not isinstance(control, NumberEdit) or not control.typed:
            return True
        try:
            self.draft.enter({self.entry: control.number(self.entry)}, _(self.entry.label))
        except InputError as error:
            control.mark_refused(str(error))
            self._notice.refuse(typing_refused(_(self.entry.label), error))
            return False
        self._give_up_typing()
        return True

    def _give_up_typing(self) -> None:
        self.load()
        self._notice.say()

    def _chosen(self) -> None:
        control = self.control
        value = control.currentData() if isinstance(control, QComboBox) else self._checked()
        if value is None or value == self.draft.shown(self.entry):
            return
        try:
            self.draft.enter({self.entry: value}, _(self.entry.label))
        except InputError as error:
            self.load()
            self._notice.refuse(str(error))

    def _checked(self) -> bool:
        return isinstance(self.control, QCheckBox) and self.control.isChecked()

    def _edit_source(self) -> None:
        if self.commit():
            SourceDialog(self.draft, [self.entry], self.source).exec()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.FocusIn:
            self.focused.emit(self.entry)
        elif isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress:
            if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
                self.commit()
                return True
            if event.key() == Qt.Key.Key_Escape and self.has_typing:
                self._give_up_typing()
                return True
        return False


class InputForm(QWidget):
    """A field for each of `inputs` that is not an array. `show_only` hides those not in use."""

    #: The Input whose field took the keyboard.
    focused = Signal(object)

    def __init__(
        self, draft: Draft, inputs: Sequence[Input], columns: int = 1, parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.notice = StatusLine()
        self.fields = {e.name: Field(draft, e, self) for e in inputs if not e.is_array}
        self._columns = columns
        self._shown: list[Field] | None = None
        self._grid = QGridLayout()
        self._grid.setVerticalSpacing(3)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(self._grid)
        layout.addWidget(self.notice)
        for field in self.fields.values():
            field.load()
            field.focused.connect(self.focused)
        draft.changed.connect(self._load)
        self.show_only(inputs)

    def show_only(self, inputs: Sequence[Input]) -> None:
        shown = [field for field in self.fields.values() if field.entry in inputs]
        if shown == self._shown:
            return
        self._shown = shown
        for field in self.fields.values():
            if field not in shown:
                field.load()
            for widget in field.widgets:
                self._grid.removeWidget(widget)
                widget.setVisible(field in shown)
        # Counting hidden fields too keeps the first column still when an option is changed.
        rows = -(-len(self.fields) // self._columns)
        for at, field in enumerate(shown):
            row, column = at % rows, 4 * (at // rows)
            self._grid.addWidget(field.label, row, column)
            self._grid.addWidget(field.control, row, column + 1, Qt.AlignmentFlag.AlignLeft)
            self._grid.addWidget(field.source, row, column + 2)
        for column in range(self._columns):
            labels = [field.label for field in shown[column * rows : (column + 1) * rows]]
            self._size_labels(labels)
            self._grid.setColumnStretch(4 * column, 100 if labels else 0)
            self._grid.setColumnStretch(4 * column + 3, 1)

    def _size_labels(self, labels: Sequence[QLabel]) -> None:
        metrics = self.fontMetrics()
        least, most = (letters * metrics.averageCharWidth() for letters in _LABEL_ROOM)
        widest = max((metrics.horizontalAdvance(label.text()) + 2 for label in labels), default=0)
        for label in labels:
            label.setMinimumWidth(min(widest, least))
            label.setMaximumWidth(min(widest, most))

    def _load(self) -> None:
        # A refused number stays in its field, with its reason, until the user deals with it.
        for field in self.fields.values():
            if not field.has_typing:
                field.load()
        if not self.has_typing:
            self.notice.say()

    @property
    def has_typing(self) -> bool:
        return any(field.has_typing for field in self.fields.values())

    def finish_typing(self) -> bool:
        """Enter any value still being typed. If one is refused, go back to it and give False."""
        for field in self.fields.values():
            if not field.commit():
                field.control.setFocus()
                return False
        return True

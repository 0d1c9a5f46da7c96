"""A slider beside a form's field."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QGridLayout, QSlider

from spectrum_py.i18n import _

from ..editors.input_form import Field, InputForm
from ..grid.number_edit import NumberEdit

_STEPS = 200
_COLUMN = 3


class FieldSlider(QSlider):
    """While it is dragged the results follow it; letting go is one step to undo."""

    #: The input's name, and the value under the handle.
    dragged = Signal(str, float)
    dropped = Signal()

    def __init__(self, form: InputForm, field: Field, low: float, high: float) -> None:
        super().__init__(Qt.Orientation.Horizontal, form)
        self._form, self._field, self._low = form, field, low
        self._step = max((high - low) / _STEPS, 10**-field.entry.decimals)
        if field.entry.decimals == 0:
            self._step = round(self._step)
        self.setRange(0, round((high - low) / self._step))
        self.setMinimumWidth(90)
        self.setAccessibleName(_(field.entry.label))
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self._follow_draft()
        field.draft.changed.connect(self._follow_draft)
        self.valueChanged.connect(self._moved)
        self.sliderReleased.connect(self._let_go)
        self._has_moved = False

    @property
    def _number(self) -> float:
        return round(self._low + self.value() * self._step, self._field.entry.decimals)

    def _moved(self) -> None:
        control = self._field.control
        assert isinstance(control, NumberEdit)
        control.load(self._number)
        self._has_moved = True
        if self.isSliderDown():
            self.dragged.emit(self._field.entry.name, self._number)
        else:
            self._let_go()

    def _let_go(self) -> None:
        # A click that moves nothing must not round a typed value to the slider's steps.
        if self._has_moved:
            self._has_moved = False
            self._field.draft.enter({self._field.entry: self._number}, _(self._field.entry.label))
            self.dropped.emit()

    def _follow_draft(self) -> None:
        self.blockSignals(True)
        index = (self._field.draft.shown(self._field.entry) - self._low) / self._step
        self.setValue(round(min(max(index, 0), self.maximum())))
        self.blockSignals(False)
        # The form moves its rows up as options hide others, and the slider keeps to its field.
        grid = self._form.findChild(QGridLayout)
        assert grid
        at = grid.indexOf(self._field.control)
        grid.removeWidget(self)
        self.setVisible(at >= 0)
        if at >= 0:
            grid.addWidget(self, grid.getItemPosition(at)[0], _COLUMN)  # type: ignore[index]
            grid.setColumnStretch(_COLUMN, 100)
            self.setTabOrder(self._field.source, self)

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()

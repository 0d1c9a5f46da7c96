"""A display's settings, declared once for its toolbar, its Configure dialog and its menu."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import QSize
from PySide6.QtGui import QActionGroup
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QMenu,
    QWidget,
)

from spectrum_py.i18n import _
from spectrum_py.indicators import SEX_LABELS, age_label
from spectrum_py.indicators.declaration import Indicator
from spectrum_py.reports.years import headline_year

from ..app.session import Document
from ..widgets.messages import plain_item

_LONG_MENU = 25


@dataclass(frozen=True)
class Option:
    name: str
    label: str
    #: Value to its label; None for a switch.
    choices: Mapping[Any, str] | None
    default: Any
    #: Also on the toolbar.
    on_toolbar: bool = False

    def resolve(self, settings: Mapping[str, Any]) -> Any:
        """The setting, unless it is no longer on offer."""
        value = settings.get(self.name, self.default)
        return value if self.choices is None or value in self.choices else self.default


def years_of(documents: Iterable[Document]) -> range:
    projections = [document.projection for document in documents]
    return range(min(p.first_year for p in projections), max(p.last_year for p in projections) + 1)


def usual_year(documents: Sequence[Document]) -> int:
    """The headline year, among those that all the projections share if there are any."""
    projections = [document.projection for document in documents]
    shared = range(
        max(p.first_year for p in projections), min(p.last_year for p in projections) + 1
    )
    return headline_year(shared or years_of(documents))


def year_option(
    name: str, label: str, years: range, default: int, on_toolbar: bool = True
) -> Option:
    return Option(name, label, {year: str(year) for year in years}, default, on_toolbar)


def interval_option(default: int = 1) -> Option:
    choices = {1: _("Every year"), 5: _("Every 5 years"), 10: _("Every 10 years")}
    return Option("interval", _("Interval"), choices, default, on_toolbar=True)


def breakdown_options(indicator: Indicator, age: str) -> list[Option]:
    sexes = {sex: _(SEX_LABELS[sex]) for sex in indicator.sexes}
    return [
        Option("sex", _("Sex"), sexes, "both", on_toolbar=True),
        Option(
            "age", _("Age group"), {a: age_label(a) for a in indicator.ages}, age, on_toolbar=True
        ),
    ]


def stored_option(default: bool = False) -> Option:
    return Option("stored", _("Spectrum's stored results"), None, default, on_toolbar=True)


def with_a_choice(options: Iterable[Option]) -> list[Option]:
    return [option for option in options if option.choices is None or len(option.choices) > 1]


class _Snug(QComboBox):
    """As wide as its choice. The longest title would take a line from the chart at all times."""

    def __init__(self) -> None:
        super().__init__()
        self.currentIndexChanged.connect(self.updateGeometry)

    def sizeHint(self) -> QSize:
        width = self.fontMetrics().horizontalAdvance(self.currentText()) + 44
        return QSize(width, super().sizeHint().height())

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()


def new_field(option: Option) -> QComboBox | QCheckBox:
    if option.choices is None:
        return QCheckBox(option.label)
    box = _Snug() if option.name == "baseline" else QComboBox()
    box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setMaximumWidth(640)
    box.setMaxVisibleItems(22)
    box.setAccessibleName(option.label)
    box.setToolTip(option.label)
    return box


def fill_field(field: QComboBox | QCheckBox, option: Option, value: Any) -> None:
    field.blockSignals(True)
    if isinstance(field, QCheckBox):
        field.setChecked(value)
    elif option.choices is not None:
        labels = list(option.choices.values())
        if labels != [field.itemText(k) for k in range(field.count())]:
            field.clear()
            field.addItems(labels)
            field.view().setMinimumWidth(min(field.view().sizeHintForColumn(0) + 30, 600))
        field.setCurrentIndex(list(option.choices).index(value))
        field.updateGeometry()
    field.blockSignals(False)


def field_value(field: QComboBox | QCheckBox, option: Option) -> Any:
    if isinstance(field, QCheckBox):
        return field.isChecked()
    return list(option.choices or ())[field.currentIndex()]


class ConfigureDialog(QDialog):
    def __init__(
        self, options: Sequence[Option], settings: Mapping[str, Any], parent: QWidget | None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Configure the display"))
        self.setMinimumWidth(400)
        self._options, self._before = options, {o.name: o.resolve(settings) for o in options}
        self.fields = {option.name: new_field(option) for option in options}
        form = QFormLayout(self)
        for option in options:
            fill_field(self.fields[option.name], option, self._before[option.name])
            form.addRow("" if option.choices is None else option.label, self.fields[option.name])
        standard = QDialogButtonBox.StandardButton
        buttons = QDialogButtonBox(standard.Ok | standard.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form.addRow(buttons)

    def values(self) -> dict[str, Any]:
        return {o.name: field_value(self.fields[o.name], o) for o in self._options}

    def changes(self) -> dict[str, Any]:
        """What was left alone goes on following the projections, as a last year does."""
        return {name: value for name, value in self.values().items() if value != self._before[name]}


def add_to_menu(menu: QMenu, option: Option, value: Any, choose: Callable[..., None]) -> None:
    """`choose(name=value)` is called on a click."""

    def add(parent: QMenu, label: str, checked: bool, chosen: Any) -> Any:
        action = parent.addAction(plain_item(label))
        action.setCheckable(True)
        action.setChecked(checked)
        act = partial(choose, **{option.name: chosen})
        action.triggered.connect(lambda: act())
        return action

    if option.choices is None:
        add(menu, option.label, value, not value)
        return
    submenu = QMenu(option.label, menu)
    menu.addMenu(submenu)
    group, choices = QActionGroup(submenu), list(option.choices.items())
    # A century of years would not fit the screen: they go by decade.
    by_decade = len(choices) > _LONG_MENU and isinstance(choices[0][0], int)
    parent = submenu
    for k, (choice, label) in enumerate(choices):
        if by_decade and (k == 0 or choice % 10 == 0):
            parent = QMenu(f"{choice}–{min(choice // 10 * 10 + 9, choices[-1][0])}", submenu)
            submenu.addMenu(parent)
        group.addAction(add(parent, label, choice == value, choice))

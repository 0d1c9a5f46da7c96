"""What a table was understood to contain. Its country, column and unit can be changed."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QComboBox, QGridLayout, QLabel, QWidget

from spectrum_py.content.blocks import Chart, Table
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.curve_files import CurveFile, CurveSource
from spectrum_py.formats.curves.curve_preview import curve_chart, curve_table
from spectrum_py.formats.io.reading import quoted
from spectrum_py.formats.series.choosing import Choice, series_for
from spectrum_py.formats.series.meaning import RATES
from spectrum_py.formats.series.series import UNIT_LABELS, Series
from spectrum_py.formats.series.table_file import TableFile, area_label
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.projection.inputs.epidemic import CURVES
from spectrum_py.text import plain_words

from ..app.background import in_background
from .preview import Preview


@dataclass(frozen=True)
class Understood:
    #: What accepting gives.
    value: Any
    #: The country, column, unit and target that were used.
    choice: Choice
    chart: Chart
    table: Table
    summary: Sequence[str]
    warnings: Sequence[str]


@dataclass(frozen=True)
class Options:
    """What the user may choose from."""

    tables: TableFile
    country: str | None
    units: Sequence[str]
    #: Id to label.
    targets: Mapping[str, str]


class TablePreview(Preview):
    """What stays ambiguous is shown in place of the chart, until a choice settles it."""

    def __init__(
        self,
        parent: QWidget | None,
        title: str,
        accept: str,
        understand: Callable[[Choice], Understood],
        options: Options | None,
    ) -> None:
        super().__init__(parent, title, accept=accept)
        self._understand, self._options = understand, options
        self.understood: Understood | None = None
        self._choice = Choice()
        self.boxes: dict[str, QComboBox] = {}
        if options:
            self._add_boxes()
        self._read(Choice())

    def _add_boxes(self) -> None:
        grid = QGridLayout()
        labels = {
            "area": _("Country"),
            "column": _("Column or row"),
            "unit": _("Unit in the file"),
            "target": _("Use as"),
        }
        for k, (name, text) in enumerate(labels.items()):
            box = self.boxes[name] = QComboBox(maxVisibleItems=20)
            box.setSizeAdjustPolicy(
                QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
            )
            box.activated.connect(lambda _index, name=name: self._choose(name))
            label = QLabel(text)
            label.setBuddy(box)
            row, column = divmod(k, 2)
            grid.addWidget(label, row, 2 * column)
            grid.addWidget(box, row, 2 * column + 1)
        grid.setColumnStretch(1, 2)
        grid.setColumnStretch(3, 5)
        self.column.insertLayout(0, grid)

    def _choose(self, name: str) -> None:
        value = self.boxes[name].currentData()
        if name == "area":
            self._read(Choice(value))
        elif name == "column":
            self._read(Choice(self._choice.area, value))
        else:
            self._read(replace(self._choice, **{name: value}))

    def _read(self, choice: Choice) -> None:
        try:
            self.understood = found = self._understand(choice)
        except InputError as error:
            self.understood, self._choice = None, choice
            self.ask(str(error))
        else:
            self._choice = found.choice
            self.show_figures(found.chart, found.table, found.summary, found.warnings)
        if self._options:
            self._fill_boxes(self._options)

    def _fill_boxes(self, options: Options) -> None:
        try:
            area, found, _warnings = series_for(options.tables, options.country, self._choice.area)
        except InputError:
            area, found = self._choice.area, []
        self._choice = replace(self._choice, area=area)
        areas = sorted(options.tables.areas, key=lambda area: plain_words(area_label(area)))
        automatic = _("As the file says")
        items: dict[str, dict[Any, str]] = {
            "area": {area: quoted(area_label(area), 60) for area in areas} or {"": _("Not named")},
            "column": {None: automatic, **_columns(found, self._choice.column)},
            "unit": {"": automatic, **{unit: _(UNIT_LABELS[unit]) for unit in options.units}},
            "target": {"": automatic, **options.targets},
        }
        for name, box in self.boxes.items():
            box.clear()
            for value, label in items[name].items():
                box.addItem(label, value)
            chosen = getattr(self._choice, name)
            box.setCurrentIndex(next((k for k, v in enumerate(items[name]) if v == chosen), -1))
        self.boxes["area"].setEnabled(len(areas) > 1)
        self.boxes["target"].setEnabled(self._choice.column is not None)


def _columns(found: Sequence[Series], chosen: int | None) -> dict[int, str]:
    """UNAIDS's workbook has every series twice, sorted in two ways. Each is listed once."""
    labels: dict[int, str] = {}
    seen = set()
    for k, series in enumerate(found):
        label = " · ".join(filter(None, (series.region, series.label))) or series.place
        if series.has() and ((label, tuple(series.cells())) not in seen or k == chosen):
            seen.add((label, tuple(series.cells())))
            labels[k] = quoted(
                f"{label} ({series.place})" if label in labels.values() else label, 140
            )
    return labels


def ask_for_curve(parent: QWidget | None, path: Path, projection: Projection) -> CurveFile | None:
    """The file's curves as the user accepts them, or None. Raises InputError, or Cancelled."""
    reading = _("Reading “{file}”…").format(file=path.name)
    source = in_background(parent, reading, lambda _progress: CurveSource(path))

    def understand(choice: Choice) -> Understood:
        file = source.read(projection, choice)
        chart, table = curve_chart(file), curve_table(file)
        return Understood(file, file.given.choice, chart, table, file.summary, file.warnings)

    options, accept = None, _("Use this curve")
    if source.tables and (source.tables.areas or source.tables.series()):
        targets = {name: _(label) for name, label in CURVES.items()}
        options = Options(source.tables, projection.country, list(RATES), targets)
    elif source.read(projection).kind == "spu":
        accept = _("Use these draws")
    dialog = TablePreview(parent, path.name, accept, understand, options)
    return dialog.understood.value if dialog.exec() and dialog.understood else None

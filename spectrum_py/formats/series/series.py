"""One indicator for one group of people over the years, and reading its cells."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import prefix_errors, quoted
from spectrum_py.formats.series.layout import Position
from spectrum_py.formats.series.meaning import COUNTS, RATES, Meaning
from spectrum_py.formats.spreadsheets.figures import Figure, is_nothing, numbers_in, read_figure
from spectrum_py.formats.spreadsheets.numbers import (
    Cell,
    Notation,
    decimal_marks,
    refuse_parts_of_people,
)
from spectrum_py.formats.spreadsheets.sheets import Sheet, as_text
from spectrum_py.formats.spreadsheets.years import is_split_year, year_in
from spectrum_py.i18n import N_, _, format_exact, format_years
from spectrum_py.projection.model import EARLIEST_YEAR, LATEST_YEAR

UNIT_LABELS = {
    "percent": N_("Percent"),
    "per_1000": N_("Per 1,000"),
    "per_10000": N_("Per 10,000"),
    "per_100000": N_("Per 100,000"),
    "per_million": N_("Per million"),
    "proportion": N_("Proportion, 0 to 1"),
    "people": N_("Number of people"),
    "thousands": N_("Thousands of people"),
    "millions": N_("Millions of people"),
}
#: For figures that are neither people nor rates, and are taken as they stand.
PLAIN = "plain"
#: Indicators that tables give as a number of people or as a percentage.
_EITHER = ("art", "pmtct", "know_status", "suppressed", "", "other", "several")
_SHARES = ("prevalence", "incidence", "on_art_of_known", "suppressed_of_on_art")
#: In percent. No country's incidence has come near it, but per 1,000 many have passed it.
_HIGHEST_INCIDENCE = 10
_SIGNS = {"%": "percent", "‰": "per_1000"}
#: Where a year is, and where its figure is.
Entry = tuple[Position, Position]


@dataclass(frozen=True)
class Figures:
    """Year to percent, or to people, in order of year."""

    values: dict[int, float]
    low: dict[int, float]
    high: dict[int, float]
    #: For a cell such as `<0.1`, its limit. The value is half of it.
    limits: dict[int, float]
    #: The cell of each (bound, year). The estimate's bound is "".
    cells: Mapping[tuple[str, int], Position]
    warnings: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Series:
    sheet: Sheet
    meaning: Meaning
    #: Its labels and headings, as the table has them.
    label: str
    heading: Position
    #: An ISO code; the name of an area that is no known country; or empty.
    area: str = ""
    region: str = ""
    #: Why the unit must be asked, or empty.
    doubt: str = ""
    #: By bound: "" for the estimate, `low`, `high` or `range`.
    entries: dict[str, list[Entry]] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    @property
    def indicator(self) -> str:
        return self.meaning.indicator

    @property
    def sex(self) -> str:
        return self.meaning.sex or "both"

    @property
    def age(self) -> str:
        return self.meaning.age

    @property
    def group(self) -> str:
        return self.meaning.group

    @property
    def place(self) -> str:
        return self.sheet.place(*self.heading)

    @property
    def unit(self) -> str:
        """`percent` or `people`: what `read` gives."""
        return "people" if self.written_unit in COUNTS else "percent"

    @property
    def stated_unit(self) -> str:
        """A key of `UNIT_LABELS`, if a heading, a note or the cells' own signs state it."""
        signs = (
            unit for sign, unit in _SIGNS.items() if any(sign in as_text(c) for c in self.cells())
        )
        return self.meaning.unit or next(signs, "")

    @property
    def written_unit(self) -> str:
        """The stated unit, or the one that is usual for the indicator."""
        if unit := self.stated_unit:
            return unit
        if self.indicator in _SHARES:
            return "percent"
        return (self.indicator in _EITHER and self.unit_by_figures()) or "people"

    def unit_by_figures(self) -> str:
        """Where no unit is stated. Empty for small whole numbers, which may be either."""
        if self.meaning.is_share:
            return "percent"
        notation = Notation.of((n for cell in self.cells() for n in numbers_in(cell)), "", True)
        try:
            numbers = [read_figure(cell, notation).value for cell in self.cells()]
        except InputError:
            return ""
        if any(number > 100 for number in numbers):
            return "people"
        return "percent" if any(number % 1 > 0 for number in numbers) else ""

    def is_at(self, other: "Series") -> bool:
        return (
            self.sheet is other.sheet
            and self.heading == other.heading
            and self.label == other.label
        )

    def cells(self, bound: str = "") -> list[Cell]:
        return [self.sheet.cell(*at) for _year, at in self.entries.get(bound, ())]

    @property
    def years(self) -> set[int]:
        cells = (
            self.sheet.cell(*year) for entries in self.entries.values() for year, _at in entries
        )
        return {found[0] for cell in cells if (found := year_in(cell))}

    def position(self, bound: str, year: int) -> Position | None:
        """A year's cell, even if it is empty."""
        entries = self.entries.get(bound) or self.entries.get("", [])
        return next(
            (at for y, at in entries if (year_in(self.sheet.cell(*y)) or [0])[0] == year), None
        )

    def people(self) -> Figures:
        return self.read("" if self.unit == "people" else "people")

    def has(self, bound: str = "") -> bool:
        return not all(map(is_nothing, self.cells(bound)))

    def error(self, cause: str, position: Position | None = None) -> InputError:
        return self.sheet.error(*(position or self.heading), cause)

    def read(self, unit: str = "", usual: str = "") -> Figures:
        """The figures in percent or people. Raises InputError, which names the cell.

        `unit` overrules the table. `usual` is the unit to assume where the table states none.
        """
        if self.doubt and not unit:
            cause = _("{doubt}; state the unit in this heading alone").format(doubt=self.doubt)
            raise self.error(cause)
        written = unit or self.stated_unit or usual or self.written_unit
        figures = _Reading(self, written, chosen=bool(unit)).figures()
        if self.indicator == "incidence" and not (unit or self.stated_unit):
            year = max(figures.values, key=figures.values.__getitem__, default=0)
            if figures.values.get(year, 0) >= _HIGHEST_INCIDENCE:
                cause = _(
                    "an incidence of {value} is too high for a percentage; add its unit, such as "
                    "“per 1,000”, to the heading"
                )
                value = format_exact(figures.values[year])
                raise self.error(cause.format(value=value), figures.cells["", year])
        return figures


def describe_people(series: Series) -> str:
    """Such as “pregnant women, ages 15–24”."""
    sex = {"male": _("men"), "female": _("women")}.get(series.sex, "")
    ages = {"": "", "all": _("all ages"), "adults": _("adults")}.get(
        series.age, _("ages {ages}").format(ages=series.age.replace("-", "–"))
    )
    return ", ".join(filter(None, (_(series.group) if series.group else sex, ages)))


class _Reading:
    def __init__(self, series: Series, unit: str, chosen: bool) -> None:
        self.series, self.sheet, self.unit, self.chosen = series, series.sheet, unit, chosen
        written = [
            n for bound in series.entries for c in series.cells(bound) for n in numbers_in(c)
        ]
        # A rate per 100,000, or thousands of people, may have decimals and thousands alike.
        count = {"people": True, "percent": False, "per_1000": False, "proportion": False}.get(unit)
        if count is None and not decimal_marks(written):
            written = [n for row in self.sheet.rows.values() for c in row for n in numbers_in(c)]
        unsettled = count is None and not decimal_marks(written)
        self.notation = Notation() if unsettled else Notation.of(written, "", count)
        self.found: dict[str, dict[int, float]] = {"": {}, "low": {}, "high": {}}
        self.limits: dict[int, float] = {}
        self.cells: dict[tuple[str, int], Position] = {}

    def figures(self) -> Figures:
        for bound, entries in self.series.entries.items():
            for when, at in entries:
                if not is_nothing(self.sheet.cell(*at)):
                    self._add(bound, self._year(when), at)
        if self.unit == "people":
            for (bound, year), at in self.cells.items():
                with prefix_errors(self.sheet.place(*at)):
                    refuse_parts_of_people(self.found[bound][year], self.found[bound].values())
        values, low, high = (
            {y: float(round(v)) if self.unit in COUNTS else v for y, v in sorted(found.items())}
            for found in self.found.values()
        )
        return Figures(values, low, high, self.limits, self.cells, tuple(self._warnings()))

    def _year(self, position: Position) -> int:
        cell = self.sheet.cell(*position)
        if found := year_in(cell):
            return found[0]
        cause = _("“{text}” is not a year from {earliest} to {latest}").format(
            text=quoted(as_text(cell)), earliest=EARLIEST_YEAR, latest=LATEST_YEAR
        )
        raise self.sheet.error(*position, cause if cell != "" else _("the year is missing"))

    def _add(self, bound: str, year: int, at: Position) -> None:
        with prefix_errors(self.sheet.place(*at)):
            figure = read_figure(self.sheet.cell(*at), self.notation, ranges=bound == "range")
            factor = self._factor(figure, quoted(as_text(self.sheet.cell(*at))))
            is_limit = not math.isnan(figure.limit)
            value = figure.limit if bound == "high" and is_limit else figure.value
            for side, number in {"low": figure.low, "high": figure.high, bound: value}.items():
                if side != "range" and not math.isnan(number):
                    self._store(side, year, float(f"{number * factor:.14g}"), at)
            if is_limit and not bound:
                self.limits[year] = figure.limit * factor

    def _factor(self, figure: Figure, text: str) -> float:
        if self.unit == PLAIN:
            return 1
        if self.unit in COUNTS:
            too_many = abs(figure.value) * COUNTS[self.unit] > 1e10
            if figure.sign or too_many or (figure.value < 0 and self.series.indicator):
                raise InputError(_("“{text}” is not a number of people").format(text=text))
            return COUNTS[self.unit]
        own = _SIGNS.get(figure.sign, self.unit)
        if own != self.unit and not self.chosen and self.unit != "proportion":
            cause = _("“{text}” is not in the unit that the table states: {unit}")
            raise InputError(cause.format(text=text, unit=_(UNIT_LABELS[self.unit]).lower()))
        if own == "proportion" and figure.value > 1 and not self.chosen:
            cause = _("“{text}” is not a proportion from 0 to 1; if it is a percentage, write %")
            raise InputError(cause.format(text=text))
        return RATES[self.unit if self.chosen else own]

    def _store(self, bound: str, year: int, value: float, at: Position) -> None:
        """A year may be repeated only with the same value."""
        first = self.found[bound].setdefault(year, value)
        earlier = self.cells.setdefault((bound, year), at)
        if first != value:
            cause = _("{year} is given twice, as {value} here and as {first} at {place}")
            raise InputError(
                cause.format(
                    year=year,
                    value=format_exact(value),
                    first=format_exact(first),
                    place=self.sheet.place(*earlier),
                )
            )

    def _warnings(self) -> list[str]:
        sheet, lines = self.sheet, list(self.series.warnings)
        entries = [
            (sheet.cell(*y), as_text(sheet.cell(*at))) for y, at in self.series.entries.get("", ())
        ]
        if split := next((year for year, _text in entries if is_split_year(year)), None):
            message = _("“{text}” is taken as {year}, and other such years likewise.")
            lines.append(message.format(text=quoted(split), year=(year_in(split) or [""])[0]))
        if halved := [year for year, limit in self.limits.items() if self.found[""][year] < limit]:
            message = _("In {years}, a figure such as “{text}” is taken as half of its limit.")
            text = quoted(sheet.cell(*self.cells["", halved[0]]))
            lines.append(message.format(years=format_years(halved), text=text))
        if above := self.limits.keys() - halved:
            message = _("In {years}, a figure such as “{text}” is taken as its limit.")
            text = quoted(sheet.cell(*self.cells["", min(above)]))
            lines.append(message.format(years=format_years(above), text=text))
        if gaps := [
            y[0] for when, text in entries if text and is_nothing(text) and (y := year_in(when))
        ]:
            message = _("“{label}” has no figure for {years}.")
            lines.append(message.format(label=quoted(self.series.label), years=format_years(gaps)))
        if any("%" in text for _year, text in entries):
            # A cell that lost its percent format shows a fraction.
            bare = [
                (at, value)
                for year, value in self.found[""].items()
                if "%" not in as_text(sheet.cell(*(at := self.cells["", year]))) and 0 < value < 1
            ]
            for at, value in bare[:1]:
                message = _(
                    "Unlike others, the cell at {place} has no % sign. It is read as {value}%."
                )
                lines.append(message.format(place=sheet.place(*at), value=format_exact(value)))
        return lines

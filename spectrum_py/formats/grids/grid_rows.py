"""Which of a table's series belongs in which row of a yearly grid."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

from spectrum_py.formats.grids.grid_cells import is_count, twin_of
from spectrum_py.formats.io.reading import quoted
from spectrum_py.formats.series.choosing import Choice, first_by, national, series_for
from spectrum_py.formats.series.meaning import COUNTS, RATES, Meaning, meaning_of
from spectrum_py.formats.series.series import PLAIN, UNIT_LABELS, Series, describe_people
from spectrum_py.formats.series.table_file import TableFile, area_label
from spectrum_py.i18n import _, in_every_language
from spectrum_py.projection.declaration import Input
from spectrum_py.text import plain_words

Points = dict[int, float]
#: The inputs that published series can fill, by their names without `_number` or `_percent`.
_INDICATORS = {
    "prevalence": "prevalence",
    "incidence": "incidence",
    **dict.fromkeys(
        ("art", "child_art", "cd4_art", "cd4_child_art", "cd4_child_art_by_age"), "art"
    ),
    **dict.fromkeys(("pmtct", "cd4_pmtct"), "pmtct"),
    "status_known": "know_status",
    "suppressed": "suppressed_of_on_art",
}
#: A row's ages, to those of the series that may fill it, the nearest first.
_AGES = {
    "adults": ("15+", "adults", "", "15-49", "all"),
    "15+": ("15+", "adults", "", "15-49"),
    "15-49": ("15-49", "adults", "", "15+", "all"),
    "0-14": ("0-14", ""),
    "": ("", "all"),
}


@dataclass(frozen=True)
class Row:
    entry: Input
    index: int

    @property
    def id(self) -> str:
        return f"{self.entry.name}:{self.index}"

    @property
    def short_label(self) -> str:
        return self.entry.row_labels()[self.index]

    @property
    def label(self) -> str:
        return f"{_(self.entry.label)}, {self.short_label}" if self.entry.axes else self.short_label

    def is_named(self, label: str) -> bool:
        return plain_words(label) in in_every_language(lambda: plain_words(self.label))

    def is_item_in(self, label: str) -> bool:
        """Whether one of the headings in `label` is this row's own, such as a regimen."""
        names = in_every_language(lambda: plain_words(self.short_label))
        return any(plain_words(heading) in names for heading in label.split(" · "))

    @property
    def meaning(self) -> Meaning:
        """From its English labels. `rest` is its own label, if that is no sex or age."""
        items = list(product(*(axis.items for axis in self.entry.axes)))[self.index]
        whole, own = meaning_of(self.entry.label), meaning_of(" ".join(items))
        indicator = _INDICATORS.get(re.sub("_(number|percent)$", "", self.entry.name), "")
        rest = " ".join(items) if own.rest or not (own.sex or own.age) else ""
        return Meaning(indicator, self.unit, own.sex, own.age or whole.age, rest=rest)

    @property
    def unit(self) -> str:
        if is_count(self.entry):
            return "people"
        unit = meaning_of(self.entry.unit).unit
        return unit if unit in RATES else "percent" if is_count(self.entry) is False else PLAIN


def rows_of(inputs: Sequence[Input]) -> list[Row]:
    """With those of their twins, which may be hidden."""
    entries = dict.fromkeys(e for entry in inputs for e in (entry, twin_of(entry)) if e)
    return [Row(entry, k) for entry in entries for k in range(len(entry.row_labels()))]


@dataclass
class Filling:
    """What a table gives to a grid."""

    choice: Choice
    points: dict[Row, Points] = field(default_factory=dict)
    summary: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    #: Something was chosen or converted, which the user should see.
    is_selective: bool = False


@dataclass(frozen=True)
class Grid:
    rows: list[Row]
    #: Where figures go that do not say what they are.
    cursor: Row
    country: str | None
    #: Year to women's share of adults with HIV.
    share_of_women: Callable[[], Points]

    def filled_from(self, file: TableFile, choice: Choice) -> Filling:
        """Raises InputError, with the cell and the cause, for what stays ambiguous."""
        area, found, warnings = series_for(file, self.country, choice.area)
        filling = Filling(replace(choice, area=area), warnings=warnings)
        if area:
            filling.summary.append(_("Country: {name}.").format(name=quoted(area_label(area))))
        usable = found if choice.column is None else [found[choice.column]]
        usable = national([series for series in usable if series.has()])
        target = next((row for row in self.rows if row.id == choice.target), None)
        pairs = self._pairs(usable, choice.unit)
        if choice.column is not None and usable and (target or not pairs):
            pairs = {target or self.cursor: usable}
        if not pairs:
            cause = _("it is not clear which row of the grid “{label}” belongs in")
            wanted = {row.meaning.indicator for row in self.rows}
            nearest = min(found, key=lambda series: series.indicator not in wanted)
            raise nearest.error(cause.format(label=quoted(nearest.label, 80)))
        for row, parts in pairs.items():
            self._read(row, parts, filling, shared=list(pairs.values()).count(parts) > 1)
        used = {series for parts in pairs.values() for series in parts}
        filling.is_selective |= len(file.areas) > 1 or len(used) < len(found)
        if len(used) == 1:
            (series,), row = used, next(iter(pairs))
            column = next(k for k, s in enumerate(found) if s.is_at(series))
            unit = choice.unit or series.stated_unit or row.unit
            filling.choice = Choice(area, column, unit, row.id if len(pairs) == 1 else "")
        filling.warnings = list(dict.fromkeys(filling.warnings))
        return filling

    def _pairs(self, found: list[Series], unit: str) -> dict[Row, list[Series]]:
        pairs = {row: parts for row in self.rows if (parts := self._series_of(row, found, unit))}
        # A number of people is what was counted. A percentage depends on whose need it assumes.
        return {
            row: parts
            for row, parts in pairs.items()
            if row.unit == "people"
            or Row(twin_of(row.entry) or row.entry, row.index) not in pairs.keys() - {row}
        }

    def _series_of(self, row: Row, found: list[Series], unit: str) -> list[Series]:
        """Its own series; or the two sexes, to add up; or both sexes', to share out."""
        wanted = row.meaning
        unnamed = all(series.indicator in ("", "other") for series in found)
        named = [s for s in found if row.is_named(s.label) and self._unit_fits(s, row, unit)]
        if own := first_by(named, lambda _series: 0):
            return [own]
        found = [series for series in found if self._unit_fits(series, row, unit)]
        at_cursor = self.cursor.entry in (row.entry, twin_of(row.entry))
        if wanted.rest:
            items = [s for s in found if at_cursor and row.is_item_in(s.label)]
            return [own] if (own := first_by(items, lambda _series: 0)) else []
        ages = _AGES.get(wanted.age, (wanted.age,))
        # Figures that do not say what they are go to the selected input.
        indicators = {wanted.indicator} - {""}
        if at_cursor and unnamed:
            indicators |= {""} if wanted.indicator else {"", "other"}
        fitting = [
            series
            for series in found
            if series.indicator in indicators
            and series.age in ages
            and not series.group
            # Figures for no stated ages are children's only in a grid for children.
            and (series.age or wanted.age != "0-14" or (at_cursor and not row.entry.axes))
        ]

        def of(sex: str) -> Series | None:
            return first_by([s for s in fitting if s.sex == sex], lambda s: ages.index(s.age))

        if own := of(wanted.sex or "both"):
            return [own]
        if wanted.indicator != "art":
            return []
        if wanted.sex:
            whole = of("both") if all(series.sex == "both" for series in fitting) else None
            return [whole] if whole else []
        sexes = [series for sex in ("male", "female") if (series := of(sex))]
        return sexes if len(sexes) == 2 and row.unit == "people" else []

    def _unit_fits(self, series: Series, row: Row, chosen: str) -> bool:
        if unit := chosen or series.stated_unit:
            return (unit in COUNTS) == (row.unit == "people") or row.unit == PLAIN
        twin = twin_of(row.entry)
        if twin and (shown := series.unit_by_figures()):
            return (shown == "people") == (row.unit == "people")
        return twin is not self.cursor.entry

    def _read(self, row: Row, parts: list[Series], filling: Filling, shared: bool) -> None:
        chosen, wanted = filling.choice.unit, row.meaning
        read = []
        for series in parts:
            unit = chosen or series.stated_unit or row.unit
            if row.unit != PLAIN and (unit in COUNTS) != (row.unit == "people"):
                cause = _("the unit “{unit}” does not fit “{row}”")
                raise series.error(cause.format(unit=_(UNIT_LABELS[unit]), row=row.label))
            as_row = replace(series, meaning=replace(series.meaning, indicator=wanted.indicator))
            figures = as_row.read(PLAIN if row.unit == PLAIN else chosen, usual=row.unit)
            read.append(figures.values)
            filling.warnings += [*figures.warnings, *_cautions(series, row, filling.choice)]
            filling.summary.append(
                _("{curve} is read from {place}.").format(curve=row.label, place=series.place)
            )
            if unit != row.unit != PLAIN:
                filling.is_selective = True
                message = _("Its unit, “{unit}”, is converted.")
                filling.summary.append(message.format(unit=_(UNIT_LABELS[unit])))
        years = set(read[0]).intersection(*read)
        scale = RATES.get(row.unit, 1)
        points = {y: float(f"{sum(part[y] for part in read) / scale:.14g}") for y in sorted(years)}
        if len(parts) > 1:
            filling.summary.append(_("The two sexes are added up."))
        elif shared and row.unit == "people":
            women = self.share_of_women()
            share = {year: round(points[year] * women.get(year, 0.5)) for year in points}
            points = {
                y: share[y] if wanted.sex == "female" else points[y] - share[y] for y in points
            }
            filling.warnings.append(
                _("The total is shared between the sexes as the projection's adults with HIV are.")
            )
        filling.points[row] = points


def _cautions(series: Series, row: Row, choice: Choice) -> list[str]:
    wanted, lines = row.meaning, []
    same_ages = _AGES.get(wanted.age, ())[:3]
    if series.group or (wanted.age and series.age not in (wanted.age, *same_ages)):
        message = _("The figures ({place}) are for {people}, but are used for “{row}”.")
        lines.append(
            message.format(place=series.place, people=describe_people(series), row=row.label)
        )
    is_unknown = series.meaning.rest or (
        series.indicator and wanted.age == "0-14" and not series.age
    )
    if (
        is_unknown
        and choice.column is None
        and not (row.is_named(series.label) or row.is_item_in(series.label))
    ):
        lines.append(
            _("“{label}” is taken as “{row}”.").format(label=quoted(series.label), row=row.label)
        )
    if wanted.indicator == "incidence" and not (series.stated_unit or choice.unit):
        lines.append(_("The incidence has no unit. It is taken as percent, not per 1,000."))
    if (
        wanted.indicator == "art"
        and row.unit == "percent"
        and (series.area or series.meaning.subject)
    ):
        lines.append(
            _(
                "Published coverage is a share of everyone with HIV, but this row is a share of "
                "those in need. For the years before treatment for all, numbers are safer."
            )
        )
    return lines

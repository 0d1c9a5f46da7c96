"""A programme's coverage in every year, from numbers and percentages with empty years."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import Array
from spectrum_py.i18n import _, format_years
from spectrum_py.notices import Check, Level
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.inputs.cd4_programmes import TABS

BOTH_UNITS = Check("number_and_percentage", Level.CAUTION)
FILLED = Check("programme_filled", Level.NOTE)
TAB_OF = {entry.name: tab.id for tab in TABS for entry in tab.inputs}


@dataclass(frozen=True)
class Coverage:
    values: Array  # (row, year): people, or percent
    is_percent: NDArray[np.bool_]  # (year,)
    warnings: tuple[str, ...]

    def adjusted(self, factor: Array) -> "Coverage":
        return replace(self, values=self.values * np.where(self.is_percent, 1, factor))

    def people(self, need: Array, halfway: bool) -> Array:
        """How many this asks for in each year, or `halfway` from the year before.

        NaN halfway between a number and a percentage, which has no one answer.
        """
        total, is_percent = self.values[:, : len(need)].sum(axis=0), self.is_percent[: len(need)]
        if halfway:
            same_unit = is_percent[1:] == is_percent[:-1]
            total[1:] = np.where(same_unit, (total[1:] + total[:-1]) / 2, np.nan)
            total[0] = np.nan
        return total * np.where(is_percent, need / 100, 1)


def complete(numbers: Array, percents: Array, years: range, name: str) -> Coverage:
    """Join (row, year) numbers and percentages, whose rows share one unit in each year.

    Years before the first entry have none. A gap is a straight line between entries of the same
    unit; any other empty year holds the last entry.
    """
    has_number, has_percent = ~np.isnan(numbers).all(axis=0), ~np.isnan(percents).all(axis=0)
    numbers, percents = np.fmax(numbers, 0), np.fmax(percents, 0)
    is_percent = percents.sum(axis=0) > 0
    values = np.where(is_percent, percents, numbers)
    label, warnings = _(INPUTS[name].label), []

    if (both := is_percent & numbers.any(axis=0)).any():
        message = _("{input}: in {years} the percentage entered is used, and not the number.")
        text = message.format(input=label, years=format_years(np.array(years)[both]))
        warnings.append(BOTH_UNITS.notice(text, TAB_OF[name]))

    entered = np.flatnonzero(has_number | has_percent).tolist()
    if 0 < len(entered) < len(years):
        for start, end in zip(entered, [*entered[1:], len(years)], strict=True):
            gap = slice(start + 1, end)
            values[:, gap], is_percent[gap] = values[:, start, None], is_percent[start]
            if end == len(years) or end == start + 1:
                continue
            ends = values[:, [start, end]]
            if is_percent[start] == is_percent[end] or not ends.any(axis=0).all():
                values[:, gap] = np.linspace(ends[:, 0], ends[:, 1], end - start + 1, axis=1)[
                    :, 1:-1
                ]
                is_percent[gap] = is_percent[start] | is_percent[end]
        if (filled := ~(has_number | has_percent) & values.any(axis=0)).any():
            message = _("{input}: {years} filled from the years entered.")
            text = message.format(input=label, years=format_years(np.array(years)[filled]))
            warnings.append(FILLED.notice(text, TAB_OF[name]))
    return Coverage(values, is_percent, tuple(warnings))


@dataclass(frozen=True)
class Programmes:
    """The coverage of every programme."""

    male_art: Coverage
    female_art: Coverage
    pmtct: Coverage
    postnatal: Coverage
    #: Rows: all ages, then 0–4, 5–9 and 10–14. A year has the first or the others.
    child_art: Coverage
    cotrimoxazole: Coverage

    @classmethod
    def of(cls, projection: Projection) -> "Programmes":
        def entered(programme: str, rows: slice = slice(None)) -> Coverage:
            name = f"cd4_{programme}_number"
            numbers = np.atleast_2d(projection[name])[rows]
            percents = np.atleast_2d(projection[f"cd4_{programme}_percent"])[rows]
            return complete(numbers, percents, projection.years, name)

        return cls(
            entered("art", slice(0, 1)).adjusted(projection["cd4_art_adjustment"][0]),
            entered("art", slice(1, 2)).adjusted(projection["cd4_art_adjustment"][1]),
            entered("pmtct"),
            entered("postnatal"),
            _child_art(projection).adjusted(projection["cd4_child_art_adjustment"]),
            entered("cotrimoxazole"),
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        found = (warning for coverage in vars(self).values() for warning in coverage.warnings)
        return tuple(dict.fromkeys(found))


def _child_art(projection: Projection) -> Coverage:
    by_age, numbers = projection["cd4_child_art_by_age"], projection["cd4_child_art_number"]
    only_by_age = ~np.isnan(by_age).all(axis=0) & np.isnan(numbers)
    by_age = np.fmax(by_age, 0)
    has_ages = by_age.any(axis=0)
    numbers = np.where(has_ages | only_by_age, by_age.sum(axis=0), numbers)
    percents = projection["cd4_child_art_percent"]
    total = complete(numbers[None], percents[None], projection.years, "cd4_child_art_number")
    has_ages &= ~total.is_percent
    values = np.vstack([total.values * ~has_ages, by_age * has_ages])
    return Coverage(values, total.is_percent, total.warnings)

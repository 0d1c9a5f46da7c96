"""A .upd file: the UN's demography of one country, by year and single age, as Spectrum uses it.

It is CSV in sections such as `<basepop>`, each with a row of headings. Its life tables are already
without AIDS.
"""

import csv
import io
import re
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from spectrum_py.ages import Array, sum_groups
from spectrum_py.demography.components import Demography, project
from spectrum_py.demography.life_table import life_expectancy
from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import decode, quoted
from spectrum_py.i18n import _, format_years
from spectrum_py.projection import Projection
from spectrum_py.scenarios import change_years

#: From this revision on, the UN counts people at the end of each year.
_YEAR_END_FROM = 2022
_SEXES = range(1, 3)
#: Section to its column of values, and the values of its other columns after the year.
_SECTIONS: dict[str, tuple[str, dict[str, range]]] = {
    "basepop": ("value", {"sex": _SEXES, "age": range(81)}),
    "lfts": ("Sx", {"sex": _SEXES, "age": range(82)}),
    "tfr": ("value", {}),
    "srb": ("value", {}),
    "pasfrs": ("value", {"age": range(15, 50)}),
    "migration": ("value", {"sex": _SEXES, "age": range(81)}),
}

Rows = list[tuple[int, list[str]]]


@dataclass(frozen=True)
class Upd:
    country: str
    revision: str
    #: Section to year to its values.
    tables: dict[str, dict[int, Array]]


def is_upd(data: bytes) -> bool:
    return b"<basepop>" in data[:5000]


def read_upd(data: bytes) -> Upd:
    """Raises InputError with the line."""
    sections: dict[str, Rows] = defaultdict(list)
    name = ""
    try:
        for line, row in enumerate(csv.reader(io.StringIO(decode(data), newline="")), 1):
            if row and (tag := re.fullmatch(r"<(/?\w+)>", row[0].strip())):
                name = tag[1]
            elif any(row):
                sections[name].append((line, [cell.strip() for cell in row]))
    except csv.Error:
        raise InputError(_("the file is damaged, or is not text")) from None
    header = dict(row[0].partition("=")[::2] for _line, row in sections["header"])
    tables = {name: _table(name, sections[name]) for name in _SECTIONS}
    return Upd(header.get("Country", ""), header.get("RevisionYear", ""), tables)


def _table(name: str, rows: Rows) -> dict[int, Array]:
    column, axes = _SECTIONS[name]
    wanted = ("year", *axes, column)
    if len(rows) < 2 or not set(wanted) <= set(rows[0][1]):
        message = _("the section <{name}> is missing, or lacks one of the columns {columns}")
        raise InputError(message.format(name=name, columns=", ".join(wanted)))
    places = [rows[0][1].index(heading) for heading in wanted]
    shape = [len(axis) for axis in axes.values()]
    table: dict[int, Array] = defaultdict(lambda: np.full(shape, np.nan))
    for line, row in rows[1:]:
        try:
            year, *labels, value = (row[place] for place in places)
            cell = (axis.index(int(n)) for axis, n in zip(axes.values(), labels, strict=True))
            table[int(year)][tuple(cell)] = float(value)
        except (ValueError, IndexError):
            message = _("line {line}: “{text}” is not a row of <{name}>")
            raise InputError(
                message.format(line=line, text=quoted(",".join(row)), name=name)
            ) from None
    if short := [year for year, values in table.items() if not np.isfinite(values).all()]:
        message = _("the section <{name}> lacks some rows of {years}")
        raise InputError(message.format(name=name, years=format_years(np.array(short))))
    return dict(table)


def with_upd(projection: Projection, upd: Upd, note: str) -> Projection:
    """Replace the whole demography. Years after the file's last follow the UN's trends."""
    first, last = projection.first_year, projection.last_year
    bases = [year for year in upd.tables["basepop"] if year <= first]
    if not bases:
        message = _("its first population is of {year}. Start the projection in that year or later")
        raise InputError(message.format(year=min(upd.tables["basepop"])))
    own = _as_projection(upd, max(bases), projection.country)
    if first >= own.last_year:
        raise InputError(_("it ends in {year}").format(year=own.last_year))
    people = project(Demography.of(own))[first - own.first_year].round()
    longer = change_years(own, own.first_year, max(last, own.last_year))
    years = slice(first - own.first_year, last - own.first_year + 1)
    values = {name: longer[name][..., years] for name in _yearly(upd, own.years)}
    values |= {"base_population": people}
    return replace(
        projection.with_values(**values, population_date=own["population_date"]),
        variant=None,
        sources={**projection.sources, **dict.fromkeys(values, note)},
        shelved={name: kept for name, kept in projection.shelved.items() if name not in values},
    )


def _as_projection(upd: Upd, first_year: int, country: str | None) -> Projection:
    """From one of the file's base years, for as long as it has every rate."""
    rates = [table for name, table in upd.tables.items() if name != "basepop"]
    last_year = first_year - 1
    while last_year < 2100 and all(last_year + 1 in table for table in rates):
        last_year += 1
    if last_year <= first_year:
        raise InputError(_("it lacks the rates of {year}").format(year=last_year + 1))
    at_year_end = upd.revision.isdecimal() and int(upd.revision) >= _YEAR_END_FROM
    values: dict[str, Any] = {
        "base_population": upd.tables["basepop"][first_year],
        "population_date": "year-end" if at_year_end else "mid-year",
        **_yearly(upd, range(first_year, last_year + 1)),
    }
    return Projection._build("", first_year, last_year, values, country=country)


def _yearly(upd: Upd, years: range) -> dict[str, Array]:
    def section(name: str) -> Array:
        return np.stack([upd.tables[name][year] for year in years], axis=-1)

    births = section("pasfrs").reshape(7, 5, -1).sum(axis=1)
    return {
        "total_fertility": section("tfr"),
        "fertility_pattern": (100 * births / np.maximum(births.sum(axis=0), 1e-9)).round(4),
        "sex_ratio_at_birth": section("srb"),
        "mortality_pattern": section("lfts"),
        "life_expectancy": life_expectancy(section("lfts"), axis=1).round(3),
        "migration": sum_groups(section("migration"), axis=1),
    }

"""What the labels beside each row of figures say: its country, region and description."""

import math
import re
from dataclasses import dataclass
from functools import lru_cache

from spectrum_py.demography.countries import country_by_code, country_named
from spectrum_py.formats.series.layout import Position, Table
from spectrum_py.formats.series.meaning import meaning_of, role_of
from spectrum_py.formats.spreadsheets.figures import is_figure
from spectrum_py.formats.spreadsheets.numbers import Cell
from spectrum_py.formats.spreadsheets.sheets import as_text
from spectrum_py.text import plain_words

_NAMES = ("region", "description", "group")
_CODE = re.compile(r"[A-Z]{2,3}")


@dataclass(frozen=True, eq=False)
class RowGroup:
    """Rows that have the same labels."""

    #: An ISO code; the name of an area that is no known country; or empty.
    area: str
    region: str
    #: The other labels, from the left, after any subheading.
    labels: tuple[Position, ...]
    #: Each row, and the row that has its year: a year may be merged over several.
    rows: list[tuple[int, int]]


@lru_cache(maxsize=4096)
def _country(cell: Cell) -> str:
    text = as_text(cell).rstrip("*†")
    found = country_by_code(text) if _CODE.fullmatch(text) else country_named(text)
    return found.iso3 if found else ""


def column_roles(table: Table) -> dict[int, str]:
    """`country`, `region`, `description`, `note`, `code`, or empty where nothing shows."""
    sized = any(
        meaning_of(table.text(position)).indicator in ("size", "population")
        for column in table.figure_columns
        for position in table.headings[column]
    )
    roles, rows = {}, [table.sheet.rows[row] for row in table.rows]
    for column in table.label_columns:
        role = role_of(table.heading(column))
        if meaning_of(table.heading(column)).indicator == "population":
            role = "group"  # Its cells are names, and not numbers of people.
        cells = {row[column] for row in rows if column < len(row)} - {""}
        names = {cell for cell in cells if not is_figure(cell)}
        countries = {name for name in names if _country(name)}
        codes = {name for name in names if _CODE.fullmatch(as_text(name))}
        # DHS's two letters are not ISO's, and a region's three may be a country's by chance.
        if role in ("region", "group", "description") or "dhs" in table.heading(column).lower():
            countries -= codes
        elif role != "country":
            countries = {name for name in countries if len(as_text(name)) > 2}
        if countries and len(countries) >= (0.8 if role in _NAMES else 0.4) * len(names):
            role = "country" if role != "note" else role
        elif role == "country" and names == codes:
            role = "code"
        elif role == "area" or (role == "group" and sized):
            role = "region"
        elif role == "group" or (not role and not names):
            role = "description" if role else "code"
        elif not role and 2 * sum(_is_understood(as_text(name)) for name in names) >= len(names):
            role = "description"
        elif not role and sized:
            role = "region"
        roles[column] = role
    return roles


def _is_understood(label: str) -> bool:
    meaning = meaning_of(label)
    return any(
        (meaning.indicator, meaning.unit, meaning.sex, meaning.age, meaning.group, meaning.bound)
    )


def row_groups(table: Table, roles: dict[int, str]) -> list[RowGroup]:
    """A column that nothing explains, such as a survey's name, parts rows only where it must."""
    known = [c for c, role in roles.items() if role not in ("", "note", "code")]
    groups = _grouped(table, roles, known)
    unknown = [c for c, role in roles.items() if not role]
    if unknown and (table.year_column is None or any(_repeats_a_year(table, g) for g in groups)):
        return _grouped(table, roles, sorted(known + unknown))
    return groups


def _repeats_a_year(table: Table, group: RowGroup) -> bool:
    years = {table.sheet.cell(year_row, table.year_column or 0) for _row, year_row in group.rows}
    return len(years) < len(group.rows)


def _grouped(table: Table, roles: dict[int, str], columns: list[int]) -> list[RowGroup]:
    sheet, year = table.sheet, table.year_column
    places = [c for c in columns if roles[c] == "country"]
    groups: dict[tuple[object, ...], RowGroup] = {}
    by_cells: dict[tuple[object, ...], RowGroup] = {}
    # Column to the row that its label comes from: it may be typed only in the first of its rows.
    source: dict[int, int] = {}
    year_row, previous = table.rows[0], None
    for row in table.rows:
        cells, subheading = sheet.rows[row], table.subheadings.get(row)
        typed = {c: cells[c] for c in columns if c < len(cells) and cells[c] != ""}
        if year is None or not typed or sheet.cell(row, year) != "":
            year_row = row
        if (typed, subheading) != previous:
            previous = typed, subheading
            first = min((places[0] if c in places else c for c in typed), default=math.inf)
            source = {c: r for c, r in source.items() if c < first} | dict.fromkeys(typed, row)
            key = (subheading, *((c, sheet.cell(r, c)) for c, r in source.items()))
        if key not in by_cells:
            # Labels that are only typed differently are the same.
            new = _group(table, roles, source, subheading)
            words = (plain_words(table.text(at)) for at in new.labels)
            by_cells[key] = groups.setdefault((subheading, new.area, new.region, *words), new)
        by_cells[key].rows.append((row, year_row))
    return list(groups.values())


def _group(
    table: Table, roles: dict[int, str], source: dict[int, int], subheading: int | None
) -> RowGroup:
    def texts(role: str) -> list[str]:
        return [table.text((r, c)) for c, r in source.items() if roles[c] == role]

    places = texts("country")
    area = next(filter(None, map(_country, places)), max(places, key=len, default=""))
    # DHS marks a region within another with dots, and gives the nation as one of its regions.
    regions = [name.lstrip(". ") for name in texts("region") if _country(name) != area or not area]
    labels = [(r, c) for c, r in source.items() if roles[c] not in ("country", "region")]
    # Among countries, a name alone on its row is one without figures.
    if subheading is not None and (not places or _is_understood(table.line(subheading))):
        labels.insert(0, table.first_cell(subheading))
    return RowGroup(area, " / ".join(regions), tuple(labels), [])


def is_total(region: str) -> bool:
    meaning = meaning_of(region)
    whole = plain_words(region) in ("country", "pays", "pais", "nation")
    rest = set(meaning.rest.split()) - {"regions", "groups", "groupes", "pays", "country", "pais"}
    return whole or (meaning.total and not rest and not meaning.group and not meaning.indicator)

"""Every series that a file or a paste contains. It is parsed once, for any number of countries."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from spectrum_py.demography.countries import country_by_code
from spectrum_py.formats.io.reading import FilePath, prefix_errors, quoted, read_bytes
from spectrum_py.formats.series.context import cautions, in_context, remarks_on
from spectrum_py.formats.series.labels import RowGroup, column_roles, row_groups
from spectrum_py.formats.series.layout import Position, Table, find_tables
from spectrum_py.formats.series.meaning import Meaning, combined, meaning_of
from spectrum_py.formats.series.series import Entry, Series
from spectrum_py.formats.spreadsheets.sheets import SHEET_SIZE_LIMIT, Sheet, read_sheets
from spectrum_py.formats.spreadsheets.years import year_in
from spectrum_py.i18n import _


def read_tables(path: FilePath) -> "TableFile":
    """A CSV, Excel or LibreOffice file, or a zip of them. Raises InputError."""
    with prefix_errors(Path(path).name):
        return TableFile(read_sheets(read_bytes(path, SHEET_SIZE_LIMIT)), Path(path).name)


def area_label(area: str) -> str:
    country = country_by_code(area) if len(area) == 3 else None
    return country.label if country else area


class TableFile:
    def __init__(self, sheets: Sequence[Sheet], name: str = "") -> None:
        self.sheets, self.name = sheets, name
        self.warnings = tuple(dict.fromkeys(line for sheet in sheets for line in sheet.warnings))
        tables = (table for sheet in sheets for table in find_tables(sheet))
        self._tables = [_TableReader(table, Path(name).stem) for table in tables]

    @property
    def areas(self) -> list[str]:
        """The countries by ISO code, and other areas, such as “Global”, by name."""
        return list(dict.fromkeys(area for table in self._tables for area in table.areas() if area))

    @property
    def countries(self) -> list[str]:
        return [area for area in self.areas if area_label(area) != area]

    def series(self, area: str | None = None) -> list[Series]:
        """Those of `area`, and those for which the file names no area, if they have figures."""
        return [
            series
            for table in self._tables
            for series in table.series(area or "")
            if series.area in ("", area) and any(map(series.has, series.entries))
        ]


class _TableReader:
    def __init__(self, table: Table, file_name: str) -> None:
        self.table = table
        roles = column_roles(table)
        self.remarks = remarks_on(table, roles, file_name)
        self.warnings = self._drop_summary_rows()
        self.groups: dict[str, list[RowGroup]] = {}
        for group in row_groups(table, roles) if table.rows else ():
            self.groups.setdefault(group.area, []).append(group)
        self.columns = self._columns_by_heading()

    def _drop_summary_rows(self) -> tuple[str, ...]:
        """A row such as “Mean”, after the last year. Among the years it would be a mistake."""
        table, column = self.table, self.table.year_column
        lines = []
        while column is not None and table.rows:
            text = table.text(at := (table.rows[-1], column))
            if not text or text[0].isdigit() or year_in(text):
                break
            table.rows.pop()
            message = _("“{text}” ({place}) is taken as a note, and its figures are not used.")
            lines.append(message.format(text=quoted(text), place=table.sheet.place(*at)))
        return tuple(lines)

    def _columns_by_heading(self) -> list[tuple[list[str], dict[int, Position | None]]]:
        """Each heading's words and its columns, with the cell of their year if that is above."""
        table = self.table
        if table.year_column is not None:
            return [
                (list(map(table.text, table.headings[c])), {c: None}) for c in table.figure_columns
            ]
        found: dict[tuple[str, ...], dict[int, Position | None]] = {}
        for column in table.figure_columns:
            cells = table.headings[column]
            year = next((at for at in cells if at[0] == table.header), (table.header, column))
            text = table.text(year)
            named = year_in(text)
            if not named and text[:1].isalpha():  # “Total”, “Change”
                continue
            texts = [(named[1] if named else "") if at == year else table.text(at) for at in cells]
            found.setdefault(tuple(filter(None, texts)), {})[column] = year
        return [(list(texts), columns) for texts, columns in found.items()]

    def areas(self) -> Iterator[str]:
        yield from self.groups
        if "" in self.groups:
            yield from (series.area for series in self.series(""))

    def series(self, area: str) -> list[Series]:
        groups = [g for key in dict.fromkeys((area, "")) for g in self.groups.get(key, ())]
        lines = [line for group in groups for line in self._lines(group)]
        siblings = {line.label: line.meaning for line in lines}
        found = []
        for line in _with_bounds(lines):
            meaning, doubt = in_context(line.meaning, line.label, self.remarks, siblings)
            area = line.area or meaning.country
            warnings = (*self.warnings, *cautions(meaning, self.remarks))
            found.append(replace(line, meaning=meaning, doubt=doubt, area=area, warnings=warnings))
        return found

    def _lines(self, group: RowGroup) -> Iterator[Series]:
        """One for each heading. Estimates and bounds are still apart."""
        table = self.table
        labels = [table.text(at) for at in group.labels]
        beside = combined(map(meaning_of, labels))
        above = [combined(map(meaning_of, texts)) for texts, _columns in self.columns]
        has_value_column = any(not m.rest and not m.bound and not m.indicator for m in above)
        for (texts, columns), heading in zip(self.columns, above, strict=True):
            if beside.indicator and has_value_column and heading.rest and not heading.bound:
                continue  # In a long table, the other numbers are codes and sample sizes.
            meaning = (
                beside.within(heading)
                if beside.indicator and not heading.indicator
                else (heading.within(beside))
            )
            entries: list[Entry] = [
                (year or (year_row, table.year_column or 0), (row, column))
                for row, year_row in group.rows
                for column, year in columns.items()
            ]
            first = entries[0][1]
            named_at = table.headings[first[1]] if table.year_column is not None else group.labels
            yield Series(
                table.sheet,
                meaning,
                " · ".join([*labels, *texts]),
                named_at[-1]
                if named_at and not (labels and table.year_column is not None)
                else first,
                group.area or meaning.country,
                group.region,
                entries={meaning.bound: entries},
            )


def _with_bounds(lines: list[Series]) -> list[Series]:
    """Each bound joins the estimate with the same words, or the nearest that it can belong to."""
    found = [line for line in lines if "" in line.entries]
    alike = {_identity(line): line for line in reversed(found)}
    before: list[Series] = []
    for line in lines:
        if "" in line.entries:
            before.append(line)
            continue
        bound = line.meaning.bound
        near = (s for s in (*before[:-20:-1], *found[:20]) if _may_bound(line, s))
        owner = alike.get(_identity(line)) or next(near, None)
        if owner is None or bound in owner.entries:
            owner = alike[_identity(line)] = replace(
                line, meaning=replace(line.meaning, bound=""), entries={}
            )
            found.append(owner)
        owner.entries[bound] = line.entries[bound]
    return found


def _identity(line: Series) -> tuple[str, ...]:
    m = line.meaning
    return (line.area, line.region, m.indicator, m.unit, m.sex, m.age, m.group, m.rest)


def _may_bound(bound: Series, estimate: Series) -> bool:
    said: Meaning = bound.meaning
    return (
        (bound.area, bound.region) == (estimate.area, estimate.region)
        and said.bound not in estimate.entries
        and said.derived == estimate.meaning.derived
        and all(
            getattr(said, name) in ("", getattr(estimate.meaning, name))
            for name in ("indicator", "unit", "sex", "age", "group")
        )
    )

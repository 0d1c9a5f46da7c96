"""Finding the tables in a sheet: their titles, stacked headings, labels, figures and notes."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from functools import lru_cache, partial

from spectrum_py.formats.series.meaning import meaning_of, role_of
from spectrum_py.formats.spreadsheets.figures import is_figure, is_nothing, is_range
from spectrum_py.formats.spreadsheets.numbers import Cell
from spectrum_py.formats.spreadsheets.sheets import Sheet, as_text
from spectrum_py.formats.spreadsheets.years import year_in, year_of

Position = tuple[int, int]
_NOTE = re.compile(r"(?i)[*†‡]|(sources?|notes?|notas?|fuentes?|fontes?|n\.?b\.?)\s*:")
_PERCENTILE = re.compile(r"(2|97)[.,]5 ?%")
_WIDEST = 2000


@dataclass(eq=False)
class Table:
    """The years are in `year_column`, or else in the headings."""

    sheet: Sheet
    #: The row that has the headings of the years, or the years themselves.
    header: int
    year_column: int | None
    #: Rows, by their index.
    titles: list[int] = field(default_factory=list)
    rows: list[int] = field(default_factory=list)
    notes: list[int] = field(default_factory=list)
    heading_rows: list[int] = field(default_factory=list)
    #: Row to the row of the subheading that it is under.
    subheadings: dict[int, int] = field(default_factory=dict)
    #: Column to the cells that head it, from the top.
    headings: dict[int, list[Position]] = field(default_factory=dict)
    label_columns: list[int] = field(default_factory=list)
    figure_columns: list[int] = field(default_factory=list)

    def text(self, position: Position) -> str:
        return " ".join(as_text(self.sheet.cell(*position)).split())

    def heading(self, column: int) -> str:
        return " ".join(map(self.text, self.headings.get(column, ())))

    def line(self, row: int) -> str:
        """A title or a note, with the commas that split it put back."""
        glue = "," if self.sheet.delimiter == "," else " "
        return glue.join(as_text(cell) for cell in self.sheet.rows[row] if cell != "")

    def first_cell(self, row: int) -> Position:
        return row, next(c for c, cell in enumerate(self.sheet.rows[row]) if cell != "")


def find_tables(sheet: Sheet) -> list[Table]:
    """By the first way of laying out years that gives any. Raises InputError."""
    if max(map(len, sheet.rows.values()), default=0) > _WIDEST:
        return []
    # The Humanitarian Data Exchange puts a row of tags, such as `#date+year`, under the headings.
    if len(tags := sheet.rows.get(1, [])) > 1 and all(as_text(c)[:1] in "#" for c in tags):
        sheet = replace(sheet, rows={r: row for r, row in sheet.rows.items() if r != 1})
    ways: tuple[Callable[[Sheet], Iterator[Table]], ...] = (
        _under_a_year_heading,
        partial(_under_no_year_heading, least=4),
        partial(_across, least=2),
        partial(_under_no_year_heading, least=1),
        partial(_across, least=1),
    )
    for way in ways:
        if tables := [table for table in way(sheet) if table.figure_columns]:
            return tables
    return []


def _has_data(row: list[Cell]) -> bool:
    return any(map(is_figure, row)) or any(map(year_of, row))


def _years_across(row: list[Cell], least: int) -> bool:
    years = [found[0] for cell in row if (found := year_in(cell))]
    others = sum(is_figure(cell) and not year_in(cell) for cell in row)
    return len(set(years)) >= least and len(years) >= 4 * others


def _sections(sheet: Sheet, is_header: Callable[[list[Cell]], bool]) -> Iterator[Table]:
    """Each header that has figures under it, with the rows around it sorted out."""
    sections: list[tuple[int, list[int]]] = []
    before: list[int] = []
    has_data = False
    for index, row in sheet.rows.items():
        if not is_header(row):
            (sections[-1][1] if sections else before).append(index)
            has_data = has_data or _has_data(row)
            continue
        if sections and not has_data:  # That was a title.
            top, rows = sections.pop()
            (sections[-1][1] if sections else before).extend([top, *rows])
        sections.append((index, []))
        has_data = False
    if len(sections) > 1 and not has_data:  # And that was a note.
        top, rows = sections.pop()
        sections[-1][1].extend([top, *rows])

    tables: list[Table] = []
    for k, (top, rows) in enumerate(sections):
        following = sections[k + 1][0] if k + 1 < len(sections) else None
        titles = [] if following is None else _titles_before(sheet, rows)
        rows = rows[: len(rows) - len(titles)]
        if tables and not before and sheet.rows[top] == sheet.rows[tables[-1].header]:
            tables[-1].rows += rows  # The header is repeated on a new page.
        else:
            tables.append(Table(sheet, top, None, titles=before, rows=rows))
        before = titles
    yield from tables


def _titles_before(sheet: Sheet, rows: list[int]) -> list[int]:
    """Of the text between two tables, the last paragraph belongs to the second."""
    titles: list[int] = []
    for index in reversed(rows):
        row = sheet.rows[index]
        if _has_data(row) or (titles and titles[0] > index + 1) or _is_note(row):
            break
        titles.insert(0, index)
    return titles


def _is_note(row: list[Cell]) -> bool:
    return bool(_NOTE.match("".join(map(as_text, row))))


@lru_cache(maxsize=65536)
def _is_year_heading(cell: Cell) -> bool:
    return isinstance(cell, str) and not is_figure(cell) and role_of(cell) == "year"


def _year_headings(row: list[Cell]) -> list[int]:
    if not any(map(_is_year_heading, row)):
        return []
    if _has_data([cell for cell in row if not _PERCENTILE.fullmatch(as_text(cell))]):
        return []
    return [c for c, cell in enumerate(row) if _is_year_heading(cell)]


def _under_a_year_heading(sheet: Sheet) -> Iterator[Table]:
    for table in _sections(sheet, lambda row: bool(_year_headings(row))):
        header = sheet.rows[table.header]
        first = next((sheet.rows[r] for r in table.rows if _has_data(sheet.rows[r])), [])
        counts = {c: _count_years(table, c, year_in) for c in _year_headings(header)}
        plain = {c: not meaning_of(as_text(header[c])).rest for c in counts}
        column = max(counts, key=lambda c: (_count_years(table, c, year_of), counts[c], plain[c]))
        # “Year” may also be merged over years that run across.
        if not counts[column] or (counts[column] == 1 and _years_across(first, 2)):
            continue
        # Tables side by side each have their own column of years.
        starts = [c for c in counts if header[c] == header[column]]
        margin = starts[0] - table.first_cell(table.header)[1]
        edges = [0, *(start - margin for start in starts[1:]), _WIDEST]
        for start, left, right in zip(starts, edges, edges[1:], strict=False):
            part = Table(sheet, table.header, start, list(table.titles), list(table.rows))
            yield _completed(part, range(left, right))


def _count_years(table: Table, column: int, read: Callable[[Cell], object]) -> int:
    return sum(bool(read(table.sheet.cell(row, column))) for row in table.rows[:500])


def _is_plain_year(cell: Cell) -> bool:
    """With no heading to say so, `2,010` is a figure."""
    return bool(year_in(cell) and re.fullmatch(r"[^\[]*\d{4}[^\[]*", as_text(cell)))


def _under_no_year_heading(sheet: Sheet, least: int) -> Iterator[Table]:
    def is_header(row: list[Cell]) -> bool:
        return not _has_data(row) and not all(map(is_nothing, row[1:])) and not is_nothing(row[-1])

    whole = Table(sheet, min(sheet.rows, default=0) - 1, None, rows=list(sheet.rows))
    for table in list(_sections(sheet, is_header)) or [whole]:
        rows = [row for r in table.rows[:500] if _has_data(row := sheet.rows[r])]
        counts = {
            c: sum(c < len(row) and _is_plain_year(row[c]) for row in rows)
            for c in range(max(map(len, rows), default=0))
        }
        years = [c for c, count in counts.items() if count >= max(least, 0.7 * len(rows))]
        if years and not (least > 1 and _years_across(rows[0], 2)):
            table.year_column = years[0]
            yield _completed(table, range(_WIDEST))


def _across(sheet: Sheet, least: int) -> Iterator[Table]:
    def years(row: list[Cell]) -> set[int]:
        return {year for cell in row if (year := year_of(cell))}

    def is_value(cell: Cell) -> bool:
        return is_figure(cell) and (not year_in(cell) or "[" in as_text(cell))

    headers = [row for row in sheet.rows.values() if _years_across(row, least)]
    first = next(filter(years, headers), [])

    def is_header(row: list[Cell]) -> bool:
        if not _years_across(row, least) or row is first or not years(row):
            return row is first or (_years_across(row, least) and not any(map(is_value, row)))
        # Figures may look like years: 2,000 and then 2,100 people on ART.
        return row[0] == first[0] != "" or 2 * len(years(row) & years(first)) > len(years(row))

    for table in _sections(sheet, is_header):
        yield _completed(table, range(_WIDEST))


def _completed(table: Table, columns: range) -> Table:
    _sort_rows(table)
    if table.rows:
        width = max(len(table.sheet.rows.get(r, ())) for r in (table.header, *table.rows))
        _sort_columns(table, range(columns.start, min(columns.stop, width)))
    return table


def _sort_rows(table: Table) -> None:
    """The text before the first figures is headings, and after the last, notes."""
    sheet, rows, table.rows = table.sheet, table.rows, []
    filled = [r for r in rows if _has_data(sheet.rows[r]) and not _is_note(sheet.rows[r][:1])]
    if not filled:
        return
    first, last, with_data = filled[0], filled[-1], set(filled)
    table.heading_rows = [table.header] if table.header in sheet.rows else []
    labels = next(c for c, cell in enumerate(sheet.rows[first]) if _has_data([cell]))
    subheading = None
    for index in rows:
        row = sheet.rows[index]
        if index in with_data:
            table.rows.append(index)
            if subheading is not None:
                table.subheadings[index] = subheading
        elif index > last or _is_note(row):
            table.notes.append(index)
        elif index < first and not all(map(is_nothing, row[max(labels, 1) :])):
            table.heading_rows.append(index)
        elif len(row) - row.count("") == 1 or (row[0] != "" and table.year_column == 0):
            subheading = index
        else:
            table.rows.append(index)


def _sort_columns(table: Table, columns: range) -> None:
    sheet, rows = table.sheet, [table.sheet.rows[r] for r in table.rows]
    start = 0
    if table.year_column is None:
        header = sheet.rows[table.header]
        start = next(c for c, cell in enumerate(header) if year_in(cell))
        # A mistyped first year is no label.
        while start and re.fullmatch(r"[12]\w{2,4}", as_text(header[start - 1])):
            start -= 1
    for column in columns:
        cells = {row[column] for row in rows if column < len(row)} - {""}
        own = " ".join(as_text(sheet.cell(r, column)) for r in table.heading_rows)
        if not (cells or own.strip() or table.figure_columns):  # A margin, left of the figures.
            continue
        figures = sum(map(is_figure, cells))
        if meaning_of(own).bound == "range":
            figures += sum(map(is_range, cells))
        text = len(cells) - figures - sum(map(is_nothing, cells))
        role = role_of(own)
        if column == table.year_column or (role == "year" and not start and not year_in(own)):
            continue
        is_year = table.year_column is None and year_of(sheet.cell(table.header, column))
        has_figures = figures >= text or (figures and meaning_of(own).indicator) or is_year
        if column >= start and has_figures and role in ("", "year"):
            table.figure_columns.append(column)
        elif cells:
            table.label_columns.append(column)
    if table.figure_columns:
        _stack_headings(table, columns)
        if table.heading_rows:
            widest = max(table.heading_rows, key=lambda r: len(sheet.rows[r]))
            sheet.refuse_split_numbers(widest, table.rows)


def _stack_headings(table: Table, columns: range) -> None:
    """A heading may be merged over several columns, or typed only over the first of them."""
    sheet, figures = table.sheet, table.figure_columns
    for index in reversed(list(table.titles)):
        row = sheet.rows[index]
        over = [c for c in figures if sheet.cell(index, c) != ""]
        is_title = row[0] != "" and not role_of(as_text(row[0]))
        is_title = is_title and not (figures[0] == 0 and len(over) > 1)
        if not over or index < table.heading_rows[0] - 1 or (is_title and len(over) < 2):
            break
        table.heading_rows.insert(0, index)
        if not is_title:
            table.titles.remove(index)
    above: dict[int, Position] = {}
    for column in columns:
        own = [r for r in table.heading_rows if sheet.cell(r, column) != ""]
        shared = column in figures and own
        above = {r: at for r, at in above.items() if shared and r < own[0]}
        above |= {r: (r, column) for r in own}
        table.headings[column] = list(above.values())
        if column not in figures:
            above = {}

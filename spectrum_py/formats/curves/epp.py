"""EPP's output: fitted curves (.SPT) and posterior draws (.SPU).

Both are a header and blocks that each end with `==`. A block's rows are `year,prevalence %`, then
perhaps incidence and population. What follows a line `=` in a block is not prevalence.
"""

import csv
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.given_curves import GivenCurves, Points
from spectrum_py.formats.io.reading import MEGABYTE, quoted
from spectrum_py.formats.spreadsheets.numbers import Notation
from spectrum_py.i18n import _, format_exact
from spectrum_py.projection.attachments import CurveDraws, Region
from spectrum_py.projection.inputs import INPUTS
from spectrum_py.projection.model import EARLIEST_YEAR, LATEST_YEAR

_CURVES = ("prevalence", "incidence")
# 3,000 draws take 170,000 lines and 3.5 MB.
_LINE_LIMIT, _SIZE_LIMIT = 1_500_000, 30 * MEGABYTE
_BLOCK_LIMIT = 30_000
_ROW = re.compile(r"\d+\s*[,;\t]")
_RESAVED = re.compile(r'[;\t"]')
_LEADING_ZERO = re.compile(r",0\d")


@dataclass(frozen=True, eq=False)
class _Block:
    headings: list[str]
    lines: list[int]  # each row's number in the file
    rows: Array  # (year, column)

    def points(self, column: int) -> Points:
        years = self.rows[:, 0].astype(int).tolist()
        return dict(zip(years, self.rows[:, column].tolist(), strict=True))

    def number_after(self, keyword: str) -> float | None:
        """The number in a heading such as `COUNT 2.0`."""
        for heading in self.headings:
            if match := re.match(
                rf"{keyword}\s+(\d{{1,12}}(\.\d+)?)(\s|$)", heading, re.IGNORECASE
            ):
                return float(match[1])
        return None

    def check(self, column: int) -> None:
        entry, values = INPUTS[_CURVES[column - 1]], self.rows[:, column]
        bad = (values < entry.minimum) | (values > entry.maximum)
        if bad.any():
            row = int(np.argmax(bad))
            raise _at(self.lines[row], entry.refusal(values[row]) or "")


def _at(line: int, cause: str) -> InputError:
    return InputError(_("line {line}: {cause}").format(line=line, cause=cause))


def is_epp(text: str) -> bool:
    """Whether a block ends in the first pages, as in no spreadsheet."""
    return re.search(r'[\r\n]"?=="?[ \t,;]*([\r\n]|$)', text[:30_000]) is not None


def _blocks(text: str) -> Iterator[_Block]:
    lines = max(map(text.count, "\r\n"))
    if len(text) > _SIZE_LIMIT or lines > _LINE_LIMIT or text.count("==") > _BLOCK_LIMIT:
        raise InputError(_("the file is much larger than any EPP file"))
    headings: list[str] = []
    rows: dict[int, str] = {}
    second_table = False
    for number, written in enumerate(re.split(r"\r{0,2}\n|\r", text), 1):
        line = written.replace('"', "").strip(" \t,;\x1a")
        if len(written) > 1000:
            raise _at(number, _("it is much longer than any line in an EPP file"))
        if line == "==":
            if not rows:
                raise _at(number, _("the block that ends here has no curve"))
            yield _Block(headings, list(rows), _table(rows))
            headings, rows, second_table = [], {}, False
        elif line == "=":
            second_table = True
        elif not line or second_table:
            continue
        elif rows or _ROW.match(line):
            rows[number] = _resaved(written, number) if _RESAVED.search(written) else line
        else:
            headings.append(line)
    if rows:
        raise InputError(_("the file is incomplete: its last block does not end with “==”"))


def _resaved(row: str, number: int) -> str:
    """A row that was saved again from a spreadsheet, as EPP would write it."""
    row = row.strip(" \t,;")
    delimiter = next((mark for mark in ";\t" if mark in row), ",")
    cells = next(csv.reader([row], delimiter=delimiter, skipinitialspace=True))
    # EPP's years and populations are whole numbers, and its percentages never reach a thousand.
    whole, percent = Notation(thousands=".,"), Notation(decimal=".,")
    try:
        values = [(percent if k in (1, 2) else whole).read(cell) for k, cell in enumerate(cells)]
    except InputError as error:
        raise _at(number, str(error)) from None
    return ",".join("" if math.isnan(value) else f"{value:.15g}" for value in values).rstrip(",")


def _table(rows: dict[int, str]) -> Array:
    lines = list(rows)
    texts = list(rows.values())
    width = texts[0].count(",") + 1
    joined = ",".join(texts)
    try:
        table = np.array(joined.split(","), dtype=float).reshape(len(texts), width)
        valid = np.isfinite(table).all() and {text.count(",") for text in texts} == {width - 1}
    except ValueError:
        valid = False
    # `0,06` has been split at a decimal comma.
    if not valid or not 2 <= width <= 4 or _LEADING_ZERO.search(joined):
        line = next(
            (n for n, t in zip(lines, texts, strict=True) if not _is_row(t, width)), lines[0]
        )
        cause = _("“{text}” is not a row of year, prevalence and incidence")
        raise _at(line, cause.format(text=quoted(rows[line])))
    years = table[:, 0]
    bad = (years % 1 != 0) | (years < EARLIEST_YEAR) | (years > LATEST_YEAR)
    bad[1:] |= np.diff(years) <= 0
    if bad.any():
        row = int(np.argmax(bad))
        cause = _("the year “{text}” is impossible or out of order")
        raise _at(lines[row], cause.format(text=quoted(texts[row].split(",")[0])))
    return table


def _is_row(text: str, width: int) -> bool:
    try:
        values = np.array(text.split(","), dtype=float)
    except ValueError:
        return False
    return (
        len(values) == width and bool(np.isfinite(values).all()) and not _LEADING_ZERO.search(text)
    )


def read_epp(text: str, name: str) -> GivenCurves:
    """An .SPT or an .SPU, told apart by what it contains. `name` is the file's."""
    blocks = list(_blocks(text))
    if not blocks:
        raise InputError(_("this is not an EPP file: it contains no curve"))
    national, *later = blocks
    columns = range(1, min(national.rows.shape[1], 3))
    for column in columns:
        national.check(column)
    curves = {_CURVES[column - 1]: national.points(column) for column in columns}
    if "incidence" in curves and not any(curves["incidence"].values()):
        del curves["incidence"]

    warnings = []
    header = "\n".join(national.headings)
    ages = re.search(r"^AGERANGE\s+(\S+)", header, re.MULTILINE)
    if ages and ages[1] != "15-49":
        message = _("The file is for ages {ages}, but its curve is taken as that of ages 15–49.")
        warnings.append(message.format(ages=quoted(ages[1])))
    country = re.search(r"^EPP .*\n(?!AGERANGE|BASEYEAR)(.+)", header, re.MULTILINE)
    version = national.number_after("EPP")

    draws, regions = None, ()
    stated = re.search(r"^EPP \S+ (\d{1,9})$", header, re.MULTILINE)
    if stated or any(block.number_after("COUNT") is not None for block in later):
        draws = _draws(national, later, name)
        if stated and draws.weights.sum() != int(stated[1]):
            message = _(
                "The file announces {stated} draws but contains {found}. It may be incomplete."
            )
            found = format_exact(draws.weights.sum())
            warnings.append(message.format(stated=format_exact(int(stated[1])), found=found))
    return GivenCurves(
        curves,
        regions if draws else _regions(later, warnings),
        draws,
        country=country[1] if country else "",
        includes_art=version is not None and version >= 5,
        key_populations=any(
            re.search(":.*,(MSM|FSW|IDU),", "".join(b.headings[:1])) for b in later
        ),
        warnings=tuple(warnings),
    )


def _draws(median: _Block, blocks: list[_Block], name: str) -> CurveDraws:
    years = median.rows[:, 0]
    if not blocks:
        raise InputError(_("the file is incomplete: it contains no draws"))
    if (np.diff(years) != 1).any():
        raise _at(median.lines[0], _("the curve must have a row for every year"))
    weights = []
    for block in blocks:
        count = block.number_after("COUNT")
        if not count:
            raise _at(block.lines[0], _("the curve has no line “COUNT” with its number of draws"))
        if block.rows.shape != median.rows.shape or (block.rows[:, 0] != years).any():
            raise _at(block.lines[0], _("the curve's years or columns differ from the first's"))
        block.check(1)
        weights.append(count)
    table = np.array([block.rows for block in blocks])
    incidence = np.clip(table[..., 2], 0, 100) if table.shape[2] > 2 else None
    medians = np.clip(median.rows[:, 1:3].T, 0, 100)
    return CurveDraws(
        name, int(years[0]), table[..., 1].copy(), incidence, np.array(weights), medians
    )


def _regions(blocks: list[_Block], warnings: list[str]) -> tuple[Region, ...]:
    """A block is named `Title\\Region:traits`; the nation's repeat has no backslash."""
    if len(blocks) > 1000:
        raise InputError(_("the file is much larger than any EPP file"))
    paths = [
        tuple(re.sub(r":[^:]*$", "", "".join(block.headings[:1])).split("\\")[1:])
        for block in blocks
    ]
    # A region that is divided further would count twice.
    parents = {path[:depth] for path in paths for depth in range(len(path))} | {()}
    regions, counted = [], 0.0
    for path, block in zip(paths, blocks, strict=True):
        if path in parents:
            continue
        block.check(1)
        size = block.number_after("POP") or 0.0
        counted += size
        people = block.rows[:, 3] if block.rows.shape[1] > 3 else np.full(len(block.rows), size)
        name = " / ".join(part.strip() for part in path)
        if not people.any() or people.min() < 0 or people.max() > 1e10:
            message = _("The file gives no population for “{name}”, so no region is taken.")
            warnings.append(message.format(name=quoted(name)))
            return ()
        points = block.points(1)
        regions.append(Region(name, tuple(points), tuple(points.values()), tuple(people.tolist())))
    nation = blocks[0].number_after("POP") if regions and not paths[0] else None
    if nation and 0 < counted < 0.98 * nation:
        warnings.append(_("The regions have fewer people than the nation. One may be missing."))
    return tuple(regions)

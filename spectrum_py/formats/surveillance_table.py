"""Surveillance data as a spreadsheet, with one row a value."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import FilePath, prefix_errors, quoted, read_bytes
from spectrum_py.formats.spreadsheets.figures import is_figure
from spectrum_py.formats.spreadsheets.numbers import Cell, Notation
from spectrum_py.formats.spreadsheets.sheet_writer import write_sheet
from spectrum_py.formats.spreadsheets.sheets import (
    SHEET_SIZE_LIMIT,
    Sheet,
    as_text,
    plain,
    read_sheets,
)
from spectrum_py.i18n import N_, _, in_every_language
from spectrum_py.projection import Projection
from spectrum_py.projection.surveillance import (
    KINDS,
    SITE_KINDS,
    Group,
    Observation,
    Turnover,
    check_groups,
    new_group,
)

#: Each column's heading, and words that mean the same. The first that matches decides.
_COLUMNS = {
    "group": (
        N_("Region or sub-population"),
        "regions?|regiones|regiao|provinc(e|ia)s?|(sub|sous) ?(population|poblacion|populacao)"
        "|(groupe?|grupo)$",
    ),
    "kind": (N_("Kind of data"), "kind|type|tipo"),
    "name": (
        N_("Site or survey"),
        "sites?|sitios?|postos?|surveys?|enquetes?|encuestas?|inqueritos?|name|nome?",
    ),
    "year": (N_("Year"), "years?|annees?|anos?"),
    "error": (N_("Standard error"), "standard error|erreur type|error estandar|erro padrao|^se"),
    "percent": (
        N_("Percent"),
        "%|percent(age)?|pourcentage|porcentaje|percentagem|prevalenc(e|ia)",
    ),
    "positive": (N_("Number positive"), "positi(fs?|v[eoa]s?)"),
    "number": (
        N_("Number tested, or people"),
        "tested|teste?e?s|(test|analiz)ad[oa]s|sample|echantillon|muestra|amostra"
        "|number|nombre|numero|^n",
    ),
    "used": (N_("Used"), "used?|utilisee?|(us|utiliz)ad[oa]"),
}
_NOT_A_PERCENTAGE = r"propor[tc]|fra(ct|cc|ca)|1 ?000|‰|lower|upper|\bci\b|\bic\b|borne|limite"
_WRITTEN = ("group", "kind", "name", "year", "percent", "number", "error", "used")
#: Rows that describe a group.
_SETTINGS = {
    "size": N_("Population aged 15–49"),
    "key_size": N_("Key population aged 15–49"),
    "men": N_("Men in the group"),
    "turnover": N_("Years in the group"),
    "turnover_added": N_("Years in the group, then added to another"),
    "start": N_("First infections"),
}
_SHORT_KINDS = {
    **{kind: kind for kind in KINDS},
    **{"anc ss": "sentinel", "anc rt": "routine", "sentinelle": "sentinel", "enquete": "survey"},
    **{"centinela": "sentinel", "sentinela": "sentinel", "rutina": "routine", "rotina": "routine"},
    **{"censo": "census", "encuesta": "survey", "inquerito": "survey", "incidencia": "incidence"},
}
_YES, _NO = (
    ("", "yes", "y", "oui", "o", "si", "sim", "s", "true", "vrai", "verdadero", "verdadeiro", "1"),
    ("no", "n", "non", "nao", "false", "faux", "falso", "0"),
)


@dataclass(frozen=True)
class SurveillanceTable:
    groups: tuple[Group, ...]
    warnings: tuple[str, ...]


def _role(heading: Cell) -> str | None:
    text = plain(heading)
    for role, (label, _words) in _COLUMNS.items():
        if text in in_every_language(lambda label=label: plain(_(label))):  # type: ignore[misc]
            return role
    if re.search(_NOT_A_PERCENTAGE, text):
        return None
    matches = (
        r for r, (_l, words) in _COLUMNS.items() if re.search(rf"(?<!\S)({words})(?!\S)", text)
    )
    return next(matches, None)


def _rows_of_data(sheet: Sheet, header: int) -> list[int]:
    """Without notes, which have one cell, and without the headings where they are repeated."""
    rows: list[int] = []
    for row, cells in reversed(sheet.rows.items()):
        if row <= header or cells == sheet.rows[header]:
            continue
        is_note = not any(cell != "" for cell in cells[:-1]) and not is_figure(cells[-1])
        # Above an empty cell it may be a label. Skipping it would give that row another's label.
        if not is_note or (rows and sheet.cell(rows[-1], len(cells) - 1) == ""):
            rows.append(row)
    return rows[::-1]


class _Spellings:
    """“NORTH” and “North.” are “North”, or a slip would make another region or site."""

    def __init__(self, known: Iterable[str]) -> None:
        self._known = list(known)
        self._first = {plain(name): name for name in self._known}

    def of(self, name: str) -> str:
        if name in self._known or not plain(name):
            return name
        return self._first.setdefault(plain(name), name)


class _Table:
    """One sheet's rows, under the headings that were found in it."""

    def __init__(self, sheet: Sheet, header: int) -> None:
        self.sheet, self.header, self.columns = sheet, header, dict[str, int]()
        self.unknown = []
        for column, heading in enumerate(sheet.rows[header]):
            role = _role(heading)
            if role in self.columns:
                raise sheet.error(header, column, _("another column means the same"))
            if role:
                self.columns[role] = column
            elif heading != "":
                self.unknown.append(quoted(heading))
        self.rows = _rows_of_data(sheet, header)
        sheet.refuse_split_numbers(header, self.rows)
        self._notations = {
            role: Notation.of(
                [self.cell(row, role) for row in self.rows], sheet.usual_mark(), count
            )
            for role, count in (
                ("year", True),
                ("percent", False),
                ("error", False),
                ("number", True),
                ("positive", True),
            )
        }

    def cell(self, row: int, role: str) -> Cell:
        return self.sheet.cell(row, self.columns[role]) if role in self.columns else ""

    def text(self, row: int, role: str) -> str:
        """Without the apostrophe that keeps a spreadsheet from running it."""
        return re.sub(r"^'(?=[=+@-])", "", as_text(self.cell(row, role)))

    def error(self, row: int, role: str, cause: str) -> InputError:
        return self.sheet.error(row, self.columns.get(role, 0), cause)

    def number(self, row: int, role: str) -> float | None:
        if plain(self.cell(row, role)) in ("", "n a", "na", "nd"):
            return None
        try:
            return self._notations[role].read(self.cell(row, role))
        except InputError as error:
            raise self.error(row, role, str(error)) from None

    def needed(self, row: int, role: str) -> float:
        number = self.number(row, role)
        if number is None or (role == "year" and (number % 1 or not 1900 <= number <= 2200)):
            raise self.error(
                row, role, _("a year is needed") if role == "year" else _("a number is needed")
            )
        return number

    def observation(self, row: int, kind: str, name: str) -> Observation:
        percent, tested, positive = (self.number(row, r) for r in ("percent", "number", "positive"))
        if percent is None and positive is not None and tested:
            percent = 100 * positive / tested
        if plain(self.cell(row, "used")) not in (*_YES, *_NO):
            raise self.error(row, "used", _("write yes or no"))
        if kind in SITE_KINDS and not name:
            raise self.error(row, "name", _("the site's name is needed"))
        if tested is not None and tested % 1 and kind in (*SITE_KINDS, "census"):
            raise self.error(row, "number", _("the number tested must be a whole number"))
        year, used = int(self.needed(row, "year")), plain(self.cell(row, "used")) in _YES
        name = "" if kind == "census" else name or str(year)
        found = Observation(kind, name, year, percent, tested, self.number(row, "error"), used)
        if cause := found.fault():
            raise InputError(
                _("row {row}: {cause}").format(row=row + 1, cause=f"{found.label}: {cause}")
            )
        return found

    def setting(self, row: int, kind: str, name: str, given: dict[str, Any]) -> dict[str, Any]:
        if kind in ("size", "key_size"):
            size = int(self.needed(row, "year")), self.needed(row, "number")
            return {"sizes": (*given.get("sizes", ()), size), "key_population": kind == "key_size"}
        if kind == "men":
            return {"percent_male": self.needed(row, "percent")}
        if kind == "start":
            return {"start_year": int(self.needed(row, "year"))}
        return {"turnover": Turnover(self.needed(row, "number"), name, kind == "turnover")}


def _tables(sheets: Sequence[Sheet]) -> Iterator[_Table]:
    for sheet in sheets:
        for row in list(sheet.rows)[:30]:
            roles = set(map(_role, sheet.rows[row][:50]))
            if {"kind", "year"} <= roles and roles & {"percent", "positive"}:
                yield _Table(sheet, row)
                break


def _read_rows(
    table: _Table, groups: dict[str, dict[str, Any]], nation: str, spellings: _Spellings
) -> None:
    kinds = dict(_SHORT_KINDS)
    for each in in_every_language(lambda: {plain(_(v)): k for k, v in (KINDS | _SETTINGS).items()}):
        kinds |= each
    group, kind, name = "" if "group" in table.columns else nation, "", ""
    for row in table.rows:
        # An empty label is that of the row above, as in merged cells.
        above = group, kind
        group = spellings.of(table.text(row, "group")) or group
        if not group:
            raise table.error(row, "group", _("Each region or sub-population needs a name."))
        if written := table.text(row, "kind"):
            kind = kinds.get(plain(written), "")
        if not kind:
            cause = _("“{value}” is not one of {choices}")
            choices = "; ".join(map(_, (KINDS | _SETTINGS).values()))
            raise table.error(row, "kind", cause.format(value=quoted(written), choices=choices))
        name = spellings.of(table.text(row, "name")) or (
            name if (group, kind) == above and kind in SITE_KINDS else ""
        )
        given = groups.setdefault(group, {"observations": ()})
        if kind in _SETTINGS:
            given |= table.setting(row, kind, name, given)
        else:
            given["observations"] += (table.observation(row, kind, name),)


def read_surveillance_table(path: FilePath, projection: Projection) -> SurveillanceTable:
    """The table's groups. One that the projection has keeps the settings that the table omits."""
    found: dict[str, dict[str, Any]] = {}
    warnings: list[str] = []
    known = {group.name: group for group in projection.surveillance}
    sites = (each.name for group in known.values() for each in group.observations)
    spellings = _Spellings((*sites, *known))
    with prefix_errors(Path(path).name):
        for table in _tables(read_sheets(read_bytes(path, SHEET_SIZE_LIMIT))):
            _read_rows(table, found, projection.title.strip() or _("Nation"), spellings)
            warnings += table.sheet.warnings
            if table.unknown:
                message = _("These columns are not used: {names}.")
                warnings.append(message.format(names=", ".join(table.unknown)))
        if not found:
            raise InputError(
                _(
                    "no table of surveillance data was found. It needs the columns Kind of data, "
                    "Year and Percent, as in the template"
                )
            )
        groups = tuple(
            replace(
                known.get(name) or new_group(name, projection),
                **given,
            )
            for name, given in found.items()
        )
        check_groups(groups)
    if dropped := [name for name in known if name not in found]:
        message = _("The table does not have these groups, so their data are removed: {names}.")
        warnings.append(message.format(names=", ".join(dropped)))
    return SurveillanceTable(groups, tuple(warnings))


def _rows_of(group: Group) -> Iterator[dict[str, Any]]:
    for each in group.observations:
        figures = {"percent": each.percent, "number": each.tested, "error": each.standard_error}
        used = _("Yes") if each.used else _("No")
        yield {"kind": each.kind, "name": each.name, "year": each.year, "used": used} | figures
    for year, people in group.sizes:
        yield {
            "kind": "key_size" if group.key_population else "size",
            "year": year,
            "number": people,
        }
    if group.percent_male is not None:
        yield {"kind": "men", "percent": group.percent_male}
    if turnover := group.turnover:
        kind = "turnover" if turnover.included else "turnover_added"
        yield {"kind": kind, "name": turnover.destination, "number": turnover.years}
    yield {"kind": "start", "year": group.start_year}


def _invented() -> Iterator[Group]:
    for name, level, people in ((_("North"), 1.0, 400_000), (_("South"), 2.0, 650_000)):
        site = _("Clinic {number}").format
        values = [
            Observation(
                "sentinel", site(number=number), year, round(level * share * percent, 1), 400
            )
            for number, share in ((1, 0.8), (2, 1.3))
            for year, percent in ((1994, 3), (1999, 6), (2004, 5.5), (2010, 4.5))
        ]
        values += [
            Observation("routine", site(number=1), 2018, 2.5 * level, 1800),
            Observation("census", "", 2018, 3 * level, people // 25),
            Observation("survey", _("Survey"), 2016, 3.5 * level, None, 0.4),
            Observation("incidence", _("Survey"), 2016, 0.2 * level, None, 0.1),
        ]
        yield Group(name, tuple(values), ((2000, people), (2020, 1.7 * people)))


def write_surveillance_table(path: FilePath, groups: Sequence[Group]) -> None:
    """As .xlsx or .csv. With no groups it is a template, with invented figures."""
    table: list[list[Cell]] = [[_(_COLUMNS[role][0]) for role in _WRITTEN]]
    for group in groups or _invented():
        for row in _rows_of(group):
            row |= {"group": group.name, "kind": _((KINDS | _SETTINGS)[row["kind"]])}
            table.append([math.nan if row.get(role) is None else row[role] for role in _WRITTEN])
    notes = [
        _("Percentages run from 0 to 100: write 0.4 for 0.4%. Surveys are for ages 15–49."),
        _("Kinds of data: {kinds}.").format(kinds="; ".join(map(_, (KINDS | _SETTINGS).values()))),
    ]
    if not groups:
        notes.insert(
            0, _("The figures above are invented. Replace them with yours, and add rows as needed.")
        )
    write_sheet(path, _("Surveillance data"), table, notes)

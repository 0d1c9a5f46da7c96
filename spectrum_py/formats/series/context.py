"""What titles, notes and names add to a column's own headings."""

from dataclasses import dataclass, replace

from spectrum_py.formats.io.reading import quoted
from spectrum_py.formats.series.layout import Table
from spectrum_py.formats.series.meaning import COUNTS, RATES, Meaning, clauses_of, meaning_of
from spectrum_py.formats.spreadsheets.sheets import as_text
from spectrum_py.i18n import _

_ALWAYS_RATES = ("prevalence", "incidence")
_COUNTED = ("population", "size", "hiv_population", "new_infections", "aids_deaths", "pmtct_need")
_AS_RATE = {"hiv_population": "prevalence", "new_infections": "incidence"}
_AS_COUNT = {rate: count for count, rate in _AS_RATE.items()}


@dataclass(frozen=True)
class Remark:
    """One clause of a title or a note, or the name of the sheet or the file."""

    meaning: Meaning
    text: str
    #: `title`, `note` or `name`.
    kind: str


def remarks_on(table: Table, roles: dict[int, str], file_name: str) -> list[Remark]:
    """The nearest to the figures first."""
    comments = {
        as_text(table.sheet.cell(row, column))
        for column, role in roles.items()
        if role in ("note", "")
        for row in table.rows[:200]
    }
    corner = [
        table.heading(c) for c in table.label_columns if not roles[c] or table.year_column is None
    ]
    # A note may stand beside the headings, in a column of its own.
    empty = [
        c for c in table.figure_columns if all(table.sheet.cell(r, c) == "" for r in table.rows)
    ]
    beside = [text for text in map(table.heading, empty) if meaning_of(text).unit]
    is_alone = len(table.figure_columns) == 1 and "description" not in roles.values()
    texts = [
        *(
            (text, "title")
            for text in corner
            if meaning_of(text).indicator or meaning_of(text).unit
        ),
        *((table.line(row), "title") for row in reversed(table.titles[-20:])),
        *((table.line(row), "note") for row in table.notes[:50]),
        *((text, "note") for text in beside if not meaning_of(text).indicator),
        *((text, "note") for text in sorted(comments) if is_alone or meaning_of(text).indicator),
    ]
    remarks = [Remark(m, text, kind) for text, kind in texts for m in clauses_of(text)]
    sheet, file = meaning_of(table.sheet.name), replace(meaning_of(file_name), country="")
    return [*remarks, Remark(sheet, table.sheet.name, "title"), Remark(file, file_name, "name")]


def in_context(
    own: Meaning, label: str, remarks: list[Remark], siblings: dict[str, Meaning]
) -> tuple[Meaning, str]:
    """A series' full meaning, and why its unit is in doubt, if it is.

    `siblings` are the table's series, by label.
    """
    indicator, doubt = own.indicator, ""
    # An unknown heading is the title's indicator only if no plainer one is.
    if not indicator and (
        not own.rest or all(m.rest or m.bound or m.indicator for m in siblings.values())
    ):
        indicator = _only_indicator(remarks)
    # What is said of this indicator comes before what is said of the whole table.
    about = [r for r in remarks if _same(r.meaning.indicator, indicator)]
    general = [r for r in remarks if not r.meaning.indicator and r.kind != "name"]
    others = [r for r in remarks if r.kind == "title" and r not in about]
    unit, conflict = _unit(own, indicator, label, about, general, siblings)
    meaning = replace(own, indicator=indicator, unit=unit)
    if conflict and indicator in _ALWAYS_RATES:
        message = _("“{text}” leaves the unit of “{label}” in doubt")
        doubt = message.format(text=quoted(conflict.text), label=quoted(label))
    for remark in about + general + others:
        said = remark.meaning
        if remark.kind == "name" and own.indicator:
            continue
        # A note often names its source, “antenatal clinics and surveys”, or makes an aside.
        if remark.kind == "note" and remark not in about:
            said = Meaning(age=said.age if said.age[:1].isdigit() else "")
        meaning = meaning.within(
            Meaning(
                sex=said.sex,
                age=said.age,
                group=said.group,
                country=said.country if remark.kind == "title" else "",
                subject=said.subject if remark in about else "",
                derived=said.derived and not own.indicator and remark in about,
                is_share=said.is_share and remark in about,
            )
        )
    return _settled(meaning), doubt


def cautions(meaning: Meaning, remarks: list[Remark]) -> list[str]:
    """A note that names other people, where nothing says whose the figures are."""
    if meaning.sex or meaning.group:
        return []
    named = (
        r
        for r in remarks
        if r.kind == "note" and (r.meaning.group or r.meaning.sex in ("male", "female"))
    )
    message = _("Despite “{text}”, the figures are taken as the whole population's.")
    return [message.format(text=quoted(remark.text, 80)) for remark in named][:1]


def _same(first: str, second: str) -> bool:
    return bool(first) and _AS_RATE.get(first, first) == _AS_RATE.get(second, second)


def _only_indicator(remarks: list[Remark]) -> str:
    for kind in ("title", "note", "name"):
        named = [
            r for r in remarks if r.kind == kind and r.meaning.indicator not in ("", "population")
        ]
        if nearest := {r.meaning.indicator for r in named if r.text == named[0].text}:
            return nearest.pop() if len(nearest) == 1 else "several"
    return ""


def _unit(
    own: Meaning,
    indicator: str,
    label: str,
    about: list[Remark],
    general: list[Remark],
    siblings: dict[str, Meaning],
) -> tuple[str, Remark | None]:
    """The unit, and a remark that leaves it in doubt."""

    def applies(remark: Remark) -> bool:
        unit, mark = remark.meaning.unit, remark.text[:1]
        if mark in "*†‡" and mark not in label and any(mark in other for other in siblings):
            return False
        if own.indicator in _ALWAYS_RATES:
            return unit in RATES
        return unit in COUNTS if indicator in _COUNTED and remark in general else bool(unit)

    particular = [r for r in about if applies(r) and r.kind != "name"]
    stated = [*particular, *filter(applies, general), *filter(applies, about)]
    unit = own.unit or (stated[0].meaning.unit if stated else "")
    if unit == "people":
        return next((r.meaning.unit for r in stated if r.meaning.unit in COUNTS), unit), None
    # “Per 1,000” may be said of the incidence alone.
    shared = indicator == "prevalence" and any(
        m.indicator == "incidence" for m in siblings.values()
    )
    if shared and stated and not (own.unit or particular) and unit != "percent":
        return unit, None if stated[0].text[:1] in "*†‡" and stated[0].text[0] in label else stated[
            0
        ]
    return unit, next((r for r in particular if r.meaning.unit != unit), None)


def _settled(meaning: Meaning) -> Meaning:
    """People with HIV in percent are prevalence, and prevalence as a number is people with HIV."""
    indicator = meaning.indicator
    if meaning.unit in RATES or (meaning.is_share and not meaning.unit):
        indicator = _AS_RATE.get(indicator, indicator)
        indicator = "other" if indicator == "aids_deaths" else indicator
    elif meaning.unit in COUNTS:
        indicator = _AS_COUNT.get(indicator, indicator)
    about_deaths = indicator == "aids_deaths" and meaning.subject != "hiv"
    if meaning.derived or meaning.subject == "other" or about_deaths:
        indicator = "other"
    return replace(meaning, indicator=indicator)

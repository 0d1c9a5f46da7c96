"""The care cascade in one year, with the gap to the 95-95-95 targets in people."""

from typing import NamedTuple

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.content.blocks import Cell, Chart, Number, Series, Table
from spectrum_py.i18n import N_, _, format_number
from spectrum_py.indicators import SEX_LABELS, age_label
from spectrum_py.results import Results

_STEPS = {
    "hiv_population": N_("Living with HIV"),
    "know_status_number": N_("Know their status"),
    "on_art": N_("On ART"),
    "suppressed_number": N_("Virally suppressed"),
}
#: Shares of everyone with HIV: each step should reach 95% of the target of the step before.
_TARGETS = 0.95 ** np.arange(len(_STEPS))
#: The groups that data are entered for, and their sums.
GROUPS = {
    ("both", "all"): N_("Everyone"),
    ("both", "15+"): N_("Adults 15+"),
    ("female", "15+"): N_("Women 15+"),
    ("male", "15+"): N_("Men 15+"),
    ("both", "0-14"): N_("Children 0–14"),
}


class Cascade(NamedTuple):
    """People at each step; NaN at a step without data."""

    people: Array
    #: The people that each step lacks to reach its target.
    gap: Array

    @classmethod
    def of(cls, results: Results, year: int, sex: str = "both", age: str = "all") -> "Cascade":
        people = np.full(len(_STEPS), np.nan)
        for step, id in enumerate(_STEPS):
            if year in results.years and results._has(id, sex, age):
                people[step] = results.series(id, sex, age)[results.years.index(year)]
        return cls(people, np.maximum(_TARGETS * people[0] - people, 0))

    @property
    def has_data(self) -> bool:
        return not np.isnan(self.people[1::2]).all()


def has_cascade(results: Results, year: int) -> bool:
    return any(Cascade.of(results, year, *group).has_data for group in GROUPS)


def no_data_note(year: int) -> str:
    message = _("There are no data on knowledge of status or viral suppression up to {year}.")
    return message.format(year=year)


def _notes(results: Results) -> list[str]:
    targets = _("The targets are 95%, 90% and 86% of everyone with HIV.")
    filled = ("knowledge_filled", "suppression_filled")
    return [targets, *(note for note in results.warnings if note.check in filled)]


def cascade_chart(results: Results, year: int, sex: str = "both", age: str = "all") -> Chart:
    """Without data it has no figures, and its note says why."""
    cascade = Cascade.of(results, year, sex, age)
    people, gap = cascade if cascade.has_data else np.full((2, len(_STEPS)), np.nan)
    names = [_(label) for label in _STEPS.values()]
    gaps = [
        _("{place}: {cause}").format(
            place=name, cause=_("no data") if np.isnan(lacking) else format_number(lacking)
        )
        for name, lacking in zip(names[1:], gap[1:], strict=True)
    ]
    in_people = _("Gap to the target, in people. {gaps}.").format(gaps=_("; ").join(gaps))
    return Chart(
        _("Cascade of care, {year}").format(year=year),
        names,
        [Series(_("People"), people), Series(_("Gap to the target"), gap, dashed=True, colour=0)],
        y_label=_("people"),
        kind="stacked",
        subtitle=f"{_(SEX_LABELS[sex])} · {age_label(age)}",
        notes=[in_people, *_notes(results)] if cascade.has_data else [no_data_note(year)],
    )


def cascade_table(results: Results, year: int) -> Table:
    """Every group that has data. Without any it has no rows, and its note says why."""
    rows: list[list[Cell]] = []
    for group, label in GROUPS.items():
        cascade = Cascade.of(results, year, *group)
        if not cascade.has_data:
            continue
        people = cascade.people
        before = np.append(np.nan, np.where(people > 0, people, np.nan)[:-1])
        gap = np.append(np.nan, cascade.gap[1:])
        rows.append([_(label)])
        rows += [
            [_(step), Number(count), Number(100 * count / whole, 1), Number(lacking)]
            for step, count, whole, lacking in zip(
                _STEPS.values(), people, before, gap, strict=True
            )
        ]
    header = [_("Step"), _("People"), _("% of the step before"), _("Gap to the target")]
    title = _("Cascade of care, {year}").format(year=year)
    return Table(title, header, rows, notes=_notes(results) if rows else [no_data_note(year)])

"""Scenarios: cuts, targets and the ready-made ones. `cd4/scenario.py` runs them."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, replace

import numpy as np

from spectrum_py import engine
from spectrum_py.ages import TINY
from spectrum_py.errors import InputError
from spectrum_py.i18n import N_, _
from spectrum_py.impacts.cascade import has_knowledge, has_suppression
from spectrum_py.projection import Projection
from spectrum_py.projection.changes import PROGRAMMES, PUBLIC_SUBJECTS, Change
from spectrum_py.scenarios.creation import duplicate
from spectrum_py.scenarios.year_change import change_years

_TARGET_YEAR = 2030


@dataclass(frozen=True)
class ReadyMade:
    label: str
    #: Given the first year.
    changes: Callable[[int], list[Change]]


def _cut(factor: float, first_year: int, last_year: int | None = None) -> list[Change]:
    return [Change(name, "scale", factor, first_year, last_year) for name in PROGRAMMES]


def _three_95s(first_year: int) -> list[Change]:
    """ART for 95% of the 95% who know their status, and for 95% of pregnant women."""
    targets = {
        "know-status": 95,
        "adult-art": 90.25,
        "child-art": 90.25,
        "pmtct": 95,
        "suppression": 95,
    }
    last_year = max(first_year, _TARGET_YEAR)
    return [
        Change(name, "at_least", value, first_year, last_year) for name, value in targets.items()
    ]


READY_MADE = {
    "hold": ReadyMade(
        N_("Coverage stays as it is"),
        lambda year: [Change(name, "hold", 0, year) for name in PROGRAMMES],
    ),
    "95-95-95": ReadyMade(N_("95-95-95 by 2030"), _three_95s),
    "cut": ReadyMade(N_("Funding is cut by 30%"), lambda year: _cut(0.7, year)),
    "interruption": ReadyMade(
        N_("Half lose treatment for a year"), lambda year: _cut(0.5, year, year)
    ),
}


def protected_pmtct(change: Change) -> Change:
    """Beside a change to adult ART, this keeps mothers from losing ART with other women."""
    return Change(
        "pmtct", "scale", 1, change.first_year, change.last_year if change.kind == "scale" else None
    )


def baseline_of(projection: Projection) -> Projection:
    return replace(projection, changes=())


def asked_changes(
    projection: Projection,
    first_year: int,
    until: int | None,
    last_year: int | None,
    scale: Mapping[str, float],
    target: Mapping[str, float],
) -> list[Change]:
    """As the command and the Python function take them."""
    for name in (*scale, *target):
        if name not in PUBLIC_SUBJECTS:
            message = _("Scenario: “{name}” cannot be changed. Choose from {names}.")
            raise InputError(message.format(name=name, names=", ".join(PUBLIC_SUBJECTS)))
        if name in scale and name in target:
            raise InputError(
                _("Scenario: “{name}” has both a factor and a target.").format(name=name)
            )
    reached = until or last_year or projection.last_year
    return [
        *(Change(name, "scale", value, first_year, until) for name, value in scale.items()),
        *(Change(name, "target", value, first_year, reached) for name, value in target.items()),
    ]


def check_can_change(projection: Projection) -> None:
    if not projection["aim"]:
        raise InputError(_("Scenario: the projection has no HIV."))
    if projection["method"] != "cd4":
        raise InputError(
            _(
                "Scenario: on the classic method, treatment does not lower transmission. Move "
                "the projection to the CD4 method first (--method cd4)."
            )
        )


def check_first_year(year: int, projection: Projection) -> None:
    if not projection.first_year < year <= projection.last_year:
        message = _("Scenario: it cannot begin in {year}. Choose a year from {first} to {last}.")
        raise InputError(
            message.format(year=year, first=projection.first_year + 1, last=projection.last_year)
        )


def _with_art_for_those_who_know(
    projection: Projection, changes: tuple[Change, ...]
) -> tuple[Change, ...]:
    """Where over 95% will know their status, 95% of them are more than 90.25% of everyone."""
    knowing = next((change for change in changes if change.subject == "know-status"), None)
    if knowing is None:
        return changes
    results, share = engine.run(projection), knowing.value / 100
    t = projection.years.index(min(knowing.last_year or 0, projection.last_year))

    def needed(sex: str, age: str) -> float:
        known, treated, everyone = (
            results.series(name, sex, age)[t]
            for name in ("know_status_number", "on_art", "hiv_population")
        )
        # The share of the untreated who know stays as it is, so knowledge rises with ART.
        aware = np.nan_to_num((known - treated) / np.maximum(everyone - treated, TINY))
        return float(np.ceil(1000 * share * aware / (1 - share * (1 - aware) + TINY)) / 10)

    least = {
        "adult-art": max(needed("male", "15+"), needed("female", "15+")),
        "child-art": needed("both", "0-14"),
    }
    return tuple(
        replace(change, value=max(change.value, least.get(change.subject, 0)))
        if change.kind == "at_least"
        else change
        for change in changes
    )


def with_changes(
    projection: Projection,
    changes: Iterable[Change],
    title: str | None = None,
    last_year: int | None = None,
) -> Projection:
    """A scenario of `projection`, which may already be one. Steps without data are left out."""
    check_can_change(projection)
    projection = engine.on_method(projection, None)
    if last_year is not None:
        projection = change_years(projection, projection.first_year, last_year)
    has_data = {
        "know-status": has_knowledge(projection),
        "suppression": has_suppression(projection),
    }
    kept = tuple(change for change in changes if has_data.get(change.subject, True))
    for change in kept:
        check_first_year(change.first_year, projection)
    kept = _with_art_for_those_who_know(projection, kept)
    words = kept[0].words() + ("…" if kept[1:] else "") if kept else _("No change")
    title = title or _("{place}: {cause}").format(place=projection.title, cause=words)
    return replace(duplicate(projection, title), changes=(*projection.changes, *kept))

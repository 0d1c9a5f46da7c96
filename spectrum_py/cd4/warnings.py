"""What a run could not do as asked. It speaks of the first draw, and of the inputs as entered."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, MALE, TINY, Array
from spectrum_py.cd4.counts import Counts
from spectrum_py.cd4.model import Model
from spectrum_py.cd4.people import ADULTS, CHILDREN
from spectrum_py.i18n import N_, _, format_number, format_years
from spectrum_py.notices import Check, Level

CURVE_MISSED = Check("curve_missed", Level.CAUTION, "prevalence")
ART_ABOVE_NEED = Check("art_above_need", Level.CAUTION)
ART_NOT_STOPPED = Check("art_not_stopped", Level.CAUTION, "cd4_art_rules")

#: Prevalence is matched within 0.01 point.
_PREVALENCE_MISSED = 1e-4
#: The share by which infections, or the number on ART, may miss the input without a warning.
_MISSED = 0.05

_FALLS_TOO_FAST = N_(
    "Prevalence falls faster than deaths allow in {years}, so new infections are zero. In "
    "{year} it reaches {reached}%, against the {entered}% entered."
)
_RISES_TOO_FAST = N_(
    "Prevalence rises faster than infections allow in {years}. In {year} it reaches "
    "{reached}%, against the {entered}% entered."
)
_TOO_FEW_UNINFECTED = N_(
    "In {years} too few people are uninfected, at the ages most at risk, for the incidence "
    "entered. In {year} it reaches {reached}%, against the {entered}% entered."
)
_TOO_FEW_ELIGIBLE = N_(
    "{group}: in {years} too few people are eligible, or stay in care, for the coverage "
    "entered. In {year} the projection has {reached}, against {entered}."
)
_NOT_STOPPED = N_(
    "{group}: in {years} the coverage entered falls faster than deaths and loss to follow-up "
    "allow. In {year} the projection has {reached}, against {entered}. To take people off ART, "
    "set an earlier year for it under ART rules."
)


def warnings_of(model: Model, history: list[Counts]) -> tuple[str, ...]:
    setup = model.setup
    first_change = min((c.first_year for c in setup.projection.changes), default=setup.years.stop)
    unchanged = history[: max(first_change - setup.years.start, 1)]
    return (*setup.warnings, *_missed_curve(model, unchanged), *_missed_art(model, unchanged))


def _first_draw(history: list[Counts], name: str) -> Array:
    return np.array([getattr(year, name)[..., 0] for year in history])


def _worded(
    message: str,
    years: range,
    missed: Array,
    reached: Array,
    entered: Array,
    decimals: int,
    **more: str,
) -> str:
    worst = int(np.argmax(np.where(missed, np.abs(reached - entered), 0)))
    return _(message).format(
        years=format_years(years.start + np.flatnonzero(missed)),
        year=years[worst],
        reached=format_number(reached[worst], decimals),
        entered=format_number(entered[worst], decimals),
        **more,
    )


def _missed_curve(model: Model, history: list[Counts]) -> Iterator[str]:
    setup = model.setup
    history = history[: setup.last_data + 1]
    people, infected, infections = (
        _first_draw(history, name)[:, :, FERTILE].sum(axis=(1, 2))
        for name in ("population", "hiv_population", "new_infections")
    )
    entered = model.curve[: len(history), 0]
    if setup.projection["cd4_driver"] == "prevalence":
        reached = infected / (people + TINY)
        misses = {
            _FALLS_TOO_FAST: reached - entered > _PREVALENCE_MISSED,
            _RISES_TOO_FAST: entered - reached > _PREVALENCE_MISSED,
        }
    else:
        reached = np.append(entered[0], infections[1:] / ((people - infected)[:-1] + TINY))
        misses = {_TOO_FEW_UNINFECTED: reached < (1 - _MISSED) * entered}
    for message, missed in misses.items():
        if missed.any():
            yield CURVE_MISSED.notice(
                _worded(message, setup.years, missed, 100 * reached, 100 * entered, 2)
            )


def _missed_art(model: Model, history: list[Counts]) -> Iterator[str]:
    setup, years = model.setup, len(history)
    programmes, mid_year = setup.programmes, not setup.demography.year_end
    by_rate = ~np.isnan(setup.projection["cd4_art_start_rate"])[:, :years]
    on_art, art_need = _first_draw(history, "on_art"), _first_draw(history, "art_need")
    for group, coverage, people, halfway, unused, tab in (
        (
            _("Men on ART"),
            programmes.male_art,
            np.s_[:, :1, ADULTS],
            mid_year,
            by_rate[MALE],
            "cd4_adult_art",
        ),
        (
            _("Women on ART"),
            programmes.female_art,
            np.s_[:, 1:, ADULTS],
            mid_year,
            by_rate[FEMALE],
            "cd4_adult_art",
        ),
        (
            _("Children on ART"),
            programmes.child_art,
            np.s_[:, :, CHILDREN],
            True,
            False,
            "cd4_child_treatment",
        ),
    ):
        reached, need = (array[people].sum(axis=(1, 2)) for array in (on_art, art_need))
        entered = np.where(unused, np.nan, coverage.people(need, halfway))
        if tab == "cd4_adult_art" and setup.projection["cd4_art_percent_of"] == "year_before":
            # A share of an earlier need is always within reach, but for a fall.
            asked = reached - [year.adult_art.surplus[-1, people[1], 0].item() for year in history]
            entered = np.where(coverage.is_percent[:years] & ~unused, asked, entered)
        entered[: setup.run_up] = np.nan
        allowed = _MISSED * np.maximum(np.maximum(entered, reached), 0.1 * need.max()) + 1
        # Children who die in their first months on ART are not replaced until the next year.
        allowed *= 2 if tab == "cd4_child_treatment" else 1
        if (missed := entered - reached > allowed).any():
            text = _worded(_TOO_FEW_ELIGIBLE, setup.years, missed, reached, entered, 0, group=group)
            yield ART_ABOVE_NEED.notice(text, tab)
        kept_on = np.array(setup.years[:years]) < setup.projection["cd4_art_stops_from"]
        if (
            missed := (reached - entered > allowed) & kept_on & (entered > 0).cumsum().astype(bool)
        ).any():
            yield ART_NOT_STOPPED.notice(
                _worded(_NOT_STOPPED, setup.years, missed, reached, entered, 0, group=group)
            )

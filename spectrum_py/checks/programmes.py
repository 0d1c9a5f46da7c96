"""Checks of the programme data. Each method says itself where it could not reach a coverage."""

from collections.abc import Iterator

import numpy as np

from spectrum_py.checks.series import before_scenario, exceeds, in_years
from spectrum_py.i18n import _
from spectrum_py.notices import Check, Level, Notice
from spectrum_py.projection.inputs import tab_of
from spectrum_py.results import Results

#: Nearly every country has had these programmes since.
_BEFORE_MASS_ART = 2005
#: The need is an estimate, so a number may pass it by this share.
_ALLOWED = 0.01
_NO_ART = Check("no_art", Level.SERIOUS)
_NO_PMTCT = Check("no_pmtct", Level.SERIOUS)
_NO_CHILD_ART = Check("no_child_art", Level.CAUTION)
_ART_ABOVE_HIV = Check("adult_art_above_need", Level.SERIOUS, "cd4_adult_art")
_PMTCT_ABOVE_NEED = Check("pmtct_above_need", Level.CAUTION, "cd4_pmtct")
_COTRIMOXAZOLE_ABOVE_NEED = Check("cotrimoxazole_above_need", Level.CAUTION, "cd4_child_treatment")


def _only_former_children(results: Results) -> bool:
    """On the CD4 method, children keep their ART at 15 even if no adult starts it."""
    if results.method != "cd4" or results.parts or results.projection.changes:
        return False
    entered = (
        results.projection[f"cd4_art_{unit}"] for unit in ("number", "percent", "start_rate")
    )
    return not any((values > 0).any() for values in entered)


def missing_programmes(results: Results) -> Iterator[Notice]:
    """A new projection treats nobody, and its recent figures could be mistaken for estimates."""
    if results.years[-1] <= _BEFORE_MASS_ART:
        return

    def missing(reached: str, in_need: str, age: str = "all") -> bool:
        nobody = not results.series(reached, age=age).any()
        return nobody and results.series(in_need, age=age)[-1] >= 1

    def tab(programme: str) -> str:
        return tab_of(f"{'cd4_' * (results.method == 'cd4')}{programme}_number")

    if missing("on_art", "hiv_population"):
        text = _("Nobody is on ART in this projection. If people are treated, deaths are too high.")
        yield _NO_ART.notice(text, tab("art"))
    elif missing("on_art", "hiv_population", "15+") or _only_former_children(results):
        text = _("No adult is on ART in this projection. If some are, deaths are too high.")
        yield _NO_ART.notice(text, tab("art"))
    elif missing("on_art", "hiv_population", "0-14"):
        text = _("No child is on ART in this projection. If some are, child deaths are too high.")
        yield _NO_CHILD_ART.notice(text, tab("child_art"))
    if missing("on_pmtct", "hiv_pregnant_women"):
        text = _(
            "No woman receives PMTCT in this projection. If some do, child infections are too high."
        )
        yield _NO_PMTCT.notice(text, tab("pmtct"))


def above_need(results: Results) -> Iterator[Notice]:
    """The classic method says this itself."""
    if results.method != "cd4":
        return
    for check, programme, need, message in (
        (
            _ART_ABOVE_HIV,
            "art",
            results.series("hiv_population", age="15+"),
            _(
                "In {years}, more adults are entered as on ART than have HIV ({first} against "
                "{second} in {year}). The numbers on ART are too high, or the curve is too low."
            ),
        ),
        (
            _PMTCT_ABOVE_NEED,
            "pmtct",
            results.series("hiv_pregnant_women"),
            _(
                "In {years}, more women are entered as receiving PMTCT than give birth with HIV "
                "({first} against {second} in {year}). Look for women counted twice."
            ),
        ),
        (
            _COTRIMOXAZOLE_ABOVE_NEED,
            "cotrimoxazole",
            results.series("cotrimoxazole_need", age="0-14"),
            _(
                "In {years}, more children are entered as receiving cotrimoxazole than need it "
                "({first} against {second} in {year})."
            ),
        ),
    ):
        numbers, percents = (
            np.nansum(np.atleast_2d(results.projection[f"cd4_{programme}_{unit}"]), axis=0)
            for unit in ("number", "percent")
        )
        failed = exceeds(numbers, need, _ALLOWED) & (percents == 0) & before_scenario(results)
        yield from in_years(check, message, results.years, failed, (numbers, need))

"""What a run could not do as asked. It describes the first draw, in the projection's years."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import TINY, Array
from spectrum_py.classic.simulation import ADULTS, AGED_15_49, CHILDREN, Simulation
from spectrum_py.i18n import _, format_number, format_years
from spectrum_py.notices import Check, Level

_PREVALENCE_TOLERANCE = 0.005  # points
_MASS_TREATMENT = 0.2  # share of adults with HIV who are on ART
_MANUALS_YEAR = 2005

_FALLS_TOO_FAST = Check("prevalence_falls_too_fast", Level.CAUTION, "prevalence")
_ART_ADDED = Check("art_added_to_prevalence", Level.CAUTION, "prevalence")
_TOO_MANY_ADULTS = Check("adult_art_above_need", Level.SERIOUS, "adult_art")
_TOO_MANY_CHILDREN = Check("child_art_above_need", Level.CAUTION, "child_treatment")
_TOO_MANY_MOTHERS = Check("pmtct_above_need", Level.CAUTION, "mother_to_child")
_MASS_TREATMENT_ON_CLASSIC = Check("mass_treatment_on_classic", Level.SERIOUS)
_RECENT_YEARS_ON_CLASSIC = Check("recent_years_on_classic", Level.NOTE)
_TOO_MANY_EMIGRANTS = Check("emigrants_above_population", Level.CAUTION, "migration")


def warnings_of(run: Simulation) -> tuple[str, ...]:
    return (*run.parameters.warnings, *_shortfalls(run))


def _shortfalls(run: Simulation) -> Iterator[str]:
    parameters, run_up = run.parameters, run.parameters.run_up
    years = np.array(parameters.years[run_up:])

    def total(people: Array, ages: slice) -> Array:
        return people[run_up:, :, ages, 0].sum(axis=(1, 2))

    def in_years(
        check: Check, message: str, when: NDArray[np.bool_], **fields: str
    ) -> Iterator[str]:
        if when.any():
            yield check.notice(message.format(years=format_years(years[when]), **fields))

    if parameters.by_prevalence:
        adults = total(run.population, AGED_15_49) + TINY
        reached = 100 * total(run.hiv_population, AGED_15_49) / adults
        wanted = 100 * run.wanted[run_up:, 0] / adults
        worst = int(np.argmax(reached - wanted))
        yield from in_years(
            _FALLS_TOO_FAST,
            _(
                "Prevalence falls faster than deaths allow in {years}, so there are no new adult "
                "infections then. The gap is largest in {year}: {reached}% instead of {wanted}%."
            ),
            reached - wanted > _PREVALENCE_TOLERANCE,
            year=str(years[worst]),
            reached=format_number(reached[worst], 2),
            wanted=format_number(wanted[worst], 2),
        )
        yield from in_years(
            _ART_ADDED,
            _(
                "In {years}, prevalence is above the curve entered, because people kept alive by "
                "ART are added to it. If the curve counts them already, tick “Prevalence already "
                "includes the effect of ART”."
            ),
            wanted - 100 * parameters.curve[run_up:, 0] > _PREVALENCE_TOLERANCE,
        )

    for check, coverage, served, message in (
        (
            _TOO_MANY_ADULTS,
            parameters.art,
            total(run.on_art, ADULTS),
            _(
                "In {years}, more adults are entered as on ART than have HIV. The rest are left "
                "out."
            ),
        ),
        (
            _TOO_MANY_CHILDREN,
            parameters.child_art,
            total(run.on_art, CHILDREN),
            _(
                "In {years}, more children are entered as on ART than are known to have HIV. The "
                "rest are left out."
            ),
        ),
        (
            _TOO_MANY_MOTHERS,
            parameters.pmtct,
            run.on_pmtct[run_up:, 0],
            _(
                "In {years}, more women are entered as receiving PMTCT than give birth with HIV. "
                "Coverage is limited to 100%."
            ),
        ),
    ):
        if coverage.is_number:
            yield from in_years(check, message, coverage.values[run_up:] - served > 0.5)

    mass_treatment = total(run.on_art, ADULTS) > _MASS_TREATMENT * total(run.hiv_population, ADULTS)
    yield from in_years(
        _RECENT_YEARS_ON_CLASSIC,
        _("The classic method is for years before mass treatment. In {years}, use the CD4 one."),
        (years > _MANUALS_YEAR) & (total(run.hiv_population, ADULTS) > 0) & ~mass_treatment.any(),
    )
    yield from in_years(
        _MASS_TREATMENT_ON_CLASSIC,
        _(
            "ART coverage is high in {years}. The classic method is older than mass treatment, and "
            "its AIDS deaths and new infections can then be very inaccurate. Use the CD4 method "
            "to plan."
        ),
        mass_treatment,
    )
    left_behind = run.movers[run_up:, ..., 0] - run.demography.migrants
    yield from in_years(
        _TOO_MANY_EMIGRANTS,
        _("In {years}, more people emigrate at some ages than live there. The rest are left out."),
        left_behind.sum(axis=(1, 2)) > np.maximum(1e-4 * total(run.population, slice(None)), 0.5),
    )

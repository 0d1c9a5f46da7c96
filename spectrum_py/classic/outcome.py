"""From a finished simulation to the counts that the indicators read."""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.classic.parameters import Parameters
from spectrum_py.classic.simulation import ADULTS, CHILDREN, Simulation
from spectrum_py.classic.warnings import warnings_of
from spectrum_py.demography.components import Demography
from spectrum_py.projection import Projection
from spectrum_py.results import Outcome, Variation


def simulate(projection: Projection, variation: Variation) -> Outcome:
    run = Simulation(Demography.of(projection), Parameters(projection, variation))
    parameters = run.parameters
    survival = run.demography.survival[parameters.input_year]
    # Those who die a year after infection never pass through the rest of the two-year window.
    run.new_art_need[:, :, ADULTS] += (
        run.new_infections[:, :, ADULTS] * parameters.adult_schedule[1]
    )
    # Those whose ART will fail next year are AIDS cases too.
    for ages, failing in (
        (ADULTS, parameters.art_mortality),
        (CHILDREN, parameters.child_art_mortality),
    ):
        run.aids_cases[:, :, ages] += run.on_art[:, :, ages] * failing[:, None, None]
    cotrimoxazole_need = _cotrimoxazole_need(run, survival)
    arrays = {
        "population": run.population,
        "deaths": _deaths(run, survival),
        "hiv_population": run.hiv_population,
        "new_infections": run.new_infections,
        "aids_deaths": run.aids_deaths,
        "on_art": run.on_art,
        "births": run.births,
        "hiv_births": run.hiv_births,
        "net_migration": run.movers.sum(axis=2),
        "survival": survival,
        "aids_cases": run.aids_cases,
        "art_need": run.art_need,
        "new_art_need": run.new_art_need,
        "on_pmtct": run.on_pmtct,
        "cotrimoxazole_need": cotrimoxazole_need,
        "on_cotrimoxazole": cotrimoxazole_need * parameters.cotrimoxazole[:, None],
    }
    run_up = parameters.run_up
    return Outcome(
        **{name: array[run_up:] for name, array in arrays.items()},
        warnings=warnings_of(run),
        earlier=Outcome(**{name: array[:run_up] for name, array in arrays.items()})
        if run_up
        else None,
    )


def _deaths(run: Simulation, survival: Array) -> Array:
    """Of every cause: residents', migrants' and those from AIDS."""
    year, dying = run.parameters.input_year, 1 - survival[..., None]
    deaths = run.movers * (1 - run.demography.migrant_survival[year, ..., None])
    deaths += run.aids_deaths
    births = run.births.sum(axis=1)[:, None] * run.demography.birth_shares[year, :, None]
    deaths[:, :, 0] += births * dying[:, :, 0]
    # The first year stands in for the one before it.
    for years, before in ((slice(0, 1), run.population[:1]), (slice(1, None), run.population[:-1])):
        deaths[years, :, 1:] += before[:, :, :-1] * dying[years, :, 1:81]
        deaths[years, :, 80] += before[:, :, 80] * dying[years, :, 81]
    return deaths


def _cotrimoxazole_need(run: Simulation, survival: Array) -> Array:
    """Children with HIV and, without early diagnosis, exposed ones under 18 months."""
    need = run.hiv_population[:, :, CHILDREN].sum(axis=(1, 2))
    if not run.parameters.early_diagnosis:
        shares = run.demography.birth_shares[run.parameters.input_year]
        exposed = run.hiv_births.sum(axis=1) - run.new_infections[:, :, 0].sum(axis=1)
        infants = exposed[:, None] * (shares * survival[:, :, 0])[..., None]
        need += infants.sum(axis=1)
        need[1:] += (infants[:-1] * survival[1:, :, 1, None]).sum(axis=1) / 2
    return np.maximum(need, 0)

"""DemProj's inputs in a .DP file."""

from collections.abc import Callable
from typing import Any

import numpy as np

from spectrum_py.ages import AGES, GROUP_OF_AGE, Array, sum_groups
from spectrum_py.demography.components import Demography
from spectrum_py.demography.life_table import life_expectancy
from spectrum_py.errors import InputError
from spectrum_py.formats.pjnz import stored
from spectrum_py.formats.pjnz.dp import DP
from spectrum_py.i18n import _
from spectrum_py.projection import INPUTS, Projection

YEAR_END_VERSION = 6.2


def demography_inputs(dp: DP) -> dict[str, Any]:
    survival = dp.yearly("SurvRate", (1, 2), 2 * (AGES + 1)).reshape(2, AGES + 1, -1)
    if (survival[:, :-1] <= 0).any():
        raise InputError(
            _("it contains no survival ratios; display a result in Spectrum, then save")
        )
    base = stored.population(dp)[..., 0]
    if not base.any():
        raise InputError(_("it contains no base population"))
    pattern = INPUTS["mortality_pattern"]
    survival = pattern.validated(np.maximum(survival, pattern.minimum), dp.years)
    # The row before the seven age groups is the number of a model table.
    fertility = dp.yearly("ASFR", rows=7, skip=1)
    # A year without any shares has no births, whatever its total fertility.
    has_shares = fertility.any(axis=0)
    fertility[:, ~has_shares] = 1
    migrants = dp.yearly("MigrRate", (1, 2), 2)
    shares = dp.yearly("MigrAgeDist", (1, 2), 2 * stored.GROUPS).reshape(2, stored.GROUPS, -1)
    # Spectrum rescales the shares to 100. Where they sum to zero, it leaves them as they are.
    total = shares.sum(axis=1, keepdims=True)
    shares /= np.where(np.abs(total) > 0.01, total, 100)
    return {
        "base_population": base,
        "population_date": "year-end" if dp.version >= YEAR_END_VERSION else "mid-year",
        "total_fertility": dp.yearly("TFR", rows=1)[0] * has_shares,
        "fertility_pattern": np.nan_to_num(stored.share(fertility, fertility.sum(axis=0))).round(6),
        "sex_ratio_at_birth": dp.yearly("SexBirthRatio", rows=1)[0],
        "mortality_pattern": survival,
        # Not the file's own figure: Spectrum runs on the ratios, and they must not be shifted.
        "life_expectancy": life_expectancy(survival, axis=1).round(4),
        "migration": (migrants[:, None] * shares).round(4),
    }


def rescaled_until(dp: DP) -> int | None:
    """The last year in which Spectrum rescaled the population to outside targets, if it did.

    Some sub-national files give the targets as a percentage of the nation's population.
    """
    last = dp.first_year + int(np.cumprod(stored.population(dp).any(axis=(0, 1))).sum()) - 1
    if dp.option("RegionalAdjustPopCBState", 0):
        last = int(min(dp.option("CustomPopStopRescalingYear", last), last))
    elif not 0 < dp.option("PercentOfPop", 100) < 100:
        return None
    return last if last > dp.first_year else None


def _step_less_aids_deaths(demography: Demography, dp: DP) -> Callable[[Array, int], Array]:
    """DemProj's step on (sex, age), less the AIDS deaths that Spectrum stored."""
    aids_deaths = stored.aids_deaths(dp)
    return lambda people, t: np.maximum(
        demography.step(people[..., None], t)[..., 0] - aids_deaths[..., t], 1e-6
    )


def with_rescaling_as_migration(projection: Projection, dp: DP, until: int) -> Projection:
    """Add the migrants needed to match Spectrum's stored population, by sex and age group."""
    target = sum_groups(stored.population(dp), axis=1)
    # Migrants age, die and give birth within their step, so a gap is not closed at the first try.
    for _round in range(20):
        step = _step_less_aids_deaths(Demography.of(projection), dp)
        migration = projection["migration"].copy()
        people = projection["base_population"]
        for t in range(1, until - dp.first_year + 1):
            people = step(people, t)
            groups = sum_groups(people, axis=1)
            migration[..., t] += target[..., t] - groups
            people *= (target[..., t] / groups)[:, GROUP_OF_AGE]
        if np.allclose(migration, projection["migration"], rtol=0, atol=1e-6 * target.max()):
            break
        projection = projection.with_values(migration=migration.round(4))
    return projection


def widest_gap(projection: Projection, dp: DP) -> tuple[int, float]:
    """The year in which the demography taken is furthest from Spectrum's population, and the %."""
    step = _step_less_aids_deaths(Demography.of(projection), dp)
    people = [projection["base_population"]]
    for t in range(1, len(dp.years)):
        people.append(step(people[-1], t))
    ours, theirs = np.sum(people, axis=(1, 2)), stored.population(dp).sum(axis=(0, 1))
    gaps = np.nan_to_num(np.abs(stored.share(ours, theirs) - 100)) * ~stored.never_run(theirs)
    return dp.years[int(gaps.argmax())], float(gaps.max())

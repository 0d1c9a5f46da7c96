"""The adults' inputs as rates for one step, by CD4 stage, sex, age band and draw."""

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import ADULT, Array, split_groups
from spectrum_py.cd4.bands import Bands
from spectrum_py.cd4.people import STAGES, STEPS
from spectrum_py.projection import Projection
from spectrum_py.projection.inputs.cd4_natural_history import FASTEST_RATE
from spectrum_py.results import Variation

#: The top of each CD4 stage but the first.
STAGE_TOPS = np.array([500, 350, 250, 200, 100, 50])
_UNDER_250, _UNDER_200 = 3, 4
#: The share of those in their first or second six months on ART who pass to the next, in a step.
TO_NEXT_DURATION = np.array(2 / STEPS)


def eligible_stage(threshold: Array) -> NDArray[np.int64]:
    """The highest CD4 stage that is eligible: the one that contains counts just below it."""
    stage = (threshold[:, None] <= STAGE_TOPS).sum(axis=1)
    # Spectrum's allowance for those in WHO stages 3 and 4, who were eligible whatever their count.
    return np.where(stage == _UNDER_200, _UNDER_250, stage)


def incidence_ratios(projection: Projection) -> Array:
    """(year, sex, age from 15, 1)."""
    groups = projection["incidence_ratios"]
    children = np.zeros((2, ADULT // 5, groups.shape[-1]))
    single = split_groups(np.concatenate([children, groups], axis=1), axis=1)
    return np.ascontiguousarray(np.moveaxis(single[:, ADULT:], -1, 0))[..., None]


class AdultRates:
    """Rates are capped, so that no step takes more people from a stage than it contains."""

    def __init__(self, projection: Projection, variation: Variation, bands: Bands) -> None:
        group_of_band = np.searchsorted((25, 35, 45), bands.first_ages, side="right")

        def by_band(table: Array) -> Array:
            """(sex, ..., age group, stage) to (..., stage, sex, band, 1)."""
            moved = np.moveaxis(table[..., group_of_band, :], (-1, 0, -2), (-3, -2, -1))
            return np.ascontiguousarray(moved)[..., None]

        initial = projection["cd4_initial_stage"]
        self.initial_stage = by_band(initial / initial.sum(axis=-1, keepdims=True))
        leaving = by_band(-np.expm1(-projection["cd4_progression"] / STEPS)) * variation.progression
        self.progression = np.minimum(leaving, FASTEST_RATE / STEPS)
        mortality = by_band(projection["cd4_mortality"]) * variation.progression
        self.mortality = np.minimum(mortality, FASTEST_RATE) / STEPS
        #: (2, stage, sex, band, draw): the weights by which ART is shared out, never quite zero.
        self.art_weights = np.array([np.ones(self.mortality.shape), self.mortality + 1e-15])
        #: The share of the untreated who stay in their stage, but for deaths.
        self.not_progressing = np.ones(self.mortality.shape)
        self.not_progressing[:-1] -= self.progression
        self.mortality_falls = projection["cd4_untreated_mortality"] == "falls"
        self.infected_at_year_end = projection["cd4_infection_timing"] == "year_end"

        self._art_mortality = by_band(projection["cd4_art_mortality"]) / STEPS
        trend = projection["cd4_art_mortality_trend"][[0, 0, 1]].T
        self._art_trend = trend[:, :, None, None, None, None] * variation.art_mortality
        self.dropout = -np.log1p(-projection["cd4_art_dropout"] / 100) / STEPS
        #: (untreated stage, duration × stage): where those who stop ART return to.
        self.returning = np.tile(np.eye(STAGES), 3)
        self.stop_one_stage_higher = projection["cd4_after_dropout"] == "higher"
        if self.stop_one_stage_higher:
            self.returning[:, -STAGES:] = np.eye(STAGES)[:, [0, *range(STAGES - 1)]]
        #: (2 × stage, state × stage): everyone in a stage, then those who would return to it.
        self.to_stages = np.tile(np.eye(STAGES), (2, 4))
        self.to_stages[STAGES:] = np.hstack([np.zeros((STAGES, STAGES)), self.returning])

        self._excess = by_band(projection["cd4_excess_mortality"])[[0, 1, 1, 1]] / STEPS
        self._has_excess = self._excess.any()
        injecting = projection["cd4_injecting_share"] * projection["cd4_injecting_mortality"]
        self._injecting = injecting / 100**2 / STEPS
        self._under_50 = (bands.first_ages < 50)[:, None]

        self.ratios = incidence_ratios(projection)
        women = projection["incidence_sex_ratio"][:, None] * variation.sex_ratio
        #: (year, sex, draw): incidence, relative to men's.
        self.risk_by_sex = np.stack([np.ones(women.shape), women], axis=1)

    def art_mortality(self, t: int) -> Array:
        """(duration, stage, sex, band, draw)."""
        return np.minimum(self._art_mortality * self._art_trend[t], FASTEST_RATE / STEPS)

    def excess_mortality(self, t: int) -> Array | None:
        """(state, stage, sex, band, 1): from other causes, beyond that of people without HIV."""
        if not self._injecting[t]:
            return self._excess if self._has_excess else None
        return self._excess + self._injecting[t] * self._under_50

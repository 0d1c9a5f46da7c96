"""The children's inputs as yearly shares, by CD4 stage, sex, single age and draw."""

import numpy as np

from spectrum_py.ages import ADULT, TINY, Array
from spectrum_py.cd4.people import LATER_YEARS, STAGES
from spectrum_py.projection import Projection
from spectrum_py.results import Variation

#: The top of each CD4 stage but the first: a percentage under age 5, then a count.
_YOUNG_TOPS, _OLDER_TOPS = np.array([30, 25, 20, 15, 10, 5]), np.array([1000, 750, 500, 350, 200])


def _by_single_age(young: Array, older: Array, ages_in_group: tuple[int, ...]) -> Array:
    """Two tables of (kind, age group, stage), as one of (kind, stage, age). Unused stages are 0."""
    table = np.zeros((len(young), len(ages_in_group), STAGES))
    table[:, : young.shape[1], : young.shape[2]] = young
    table[:, young.shape[1] :, : older.shape[2]] = older
    return np.ascontiguousarray(np.repeat(table, ages_in_group, axis=1).swapaxes(1, 2))


def _first_stage(threshold: Array, tops: Array) -> Array:
    """The highest CD4 stage that is wholly below the threshold; any stage, above the first top."""
    return np.where(threshold > tops[0], 0, 1 + (threshold[..., None] < tops).sum(axis=-1))


class ChildRates:
    def __init__(self, projection: Projection, variation: Variation) -> None:
        initial = projection["cd4_child_initial_stage"]
        self.initial_stage = (initial / initial.sum())[:, None, None, None]

        young, older = projection["cd4_young_progression"], projection["cd4_older_progression"]
        by_sex = _by_single_age(young, older[:, None], (3, 2, 10)).swapaxes(0, 1)
        progression = np.minimum(np.ascontiguousarray(by_sex)[..., None] * variation.progression, 1)
        young, older = projection["cd4_young_mortality"], projection["cd4_older_mortality"]
        mortality = _by_single_age(young, older[:, None], (3, 2, 10))[:, :, None, :, None]
        # With progression, it never takes more than everyone.
        self.half_progression = progression / 2
        self._highest_mortality = (1 - progression) / (1 - progression / 2)
        self._mortality = np.minimum(mortality * variation.progression, self._highest_mortality)

        young, older = projection["cd4_young_art_mortality"], projection["cd4_older_art_mortality"]
        early, late, after = _by_single_age(young, older, (1, 2, 2, 5, 5))[:, :, None, :, None]
        self._art_mortality = np.repeat(np.array([(early + late) / 2, after]), 2, axis=2)
        trend = np.repeat(projection["cd4_child_art_mortality_trend"], (5, 10), axis=0).T
        self._art_trend = trend[:, :, None, None, :, None] * variation.art_mortality
        self._trend = trend[:, LATER_YEARS, :, None]
        self._trend_applies = projection["cd4_child_trend_applies"] == "all"
        self.dropout = projection["cd4_child_art_dropout"] / 100
        #: Not on ART, in its first year, and later.
        self.cotrimoxazole_effect = projection["cd4_cotrimoxazole_effect"] / 100
        #: (year, age, 1)
        self.start_weight = projection["cd4_child_art_start"].T[..., None] + TINY
        other = np.repeat(projection["cd4_child_other_infections"], 5, axis=0)
        #: (year, age, 1), for each sex.
        self.other_infections = other.T[..., None] / 5 / 2

        self.any_other_infections = other.sum(axis=0) > 0

        threshold = projection["cd4_child_threshold"]
        first = np.vstack(
            [_first_stage(threshold[:3], _YOUNG_TOPS), _first_stage(threshold[3:], _OLDER_TOPS)]
        )
        by_count = np.arange(STAGES)[:, None] >= np.repeat(first, (1, 2, 2, 10), axis=0).T[:, None]
        by_age = np.arange(ADULT) < projection["cd4_child_eligible_age"][:, None, None] // 12

        #: (year, stage, sex, age, 1): 1 where children are eligible for ART.
        self.eligible = np.repeat((by_count | by_age)[:, :, None, :, None], 2, axis=2).astype(float)
        #: The same for cotrimoxazole from age 5, which in Spectrum follows last year's rules.
        lagged = np.concatenate([self.eligible[:1], self.eligible[:-1]])
        self.older_needing_cotrimoxazole = lagged * (np.arange(ADULT) >= 5)[:, None]

    def mortality(self, t: int) -> Array:
        """(route, stage, sex, age, draw), without ART."""
        if not self._trend_applies:
            return self._mortality
        return np.minimum(self._mortality * self._trend[t], self._highest_mortality)

    def art_mortality(self, t: int) -> Array:
        """(duration, stage, sex, age, draw)."""
        return np.minimum(self._art_mortality * self._art_trend[t], 1)

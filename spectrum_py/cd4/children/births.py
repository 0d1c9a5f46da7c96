"""Births to women with HIV."""

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, TINY, Array
from spectrum_py.cd4.bands import Bands
from spectrum_py.cd4.people import STAGES, People
from spectrum_py.projection import Projection
from spectrum_py.results import Variation


class Fertility:
    def __init__(self, projection: Projection, variation: Variation, bands: Bands) -> None:
        self._bands = bands
        group = (bands.first_ages[: bands.under_50] - 15) // 5
        factor = projection["cd4_fertility_factor"] * variation.fertility
        self._by_age = projection["cd4_fertility_by_age"][group].T[..., None] * factor
        self._on_art = projection["cd4_fertility_on_art"][group, None] * factor
        self._not_aborted = 1 - projection["cd4_abortion"] / 100
        # For their first six months on ART, women have the fertility of the untreated.
        as_untreated = np.kron([1, 1, 0, 0], projection["cd4_fertility_by_stage"])
        self._sums = np.array([as_untreated, np.repeat([0, 0, 1, 1], STAGES), np.ones(4 * STAGES)])

    def births(self, people: People, before: People, fertility: Array, t: int) -> Array:
        """(mother's age, draw). Births to all women stay as DemProj gives them."""
        under_50 = np.s_[:, :, FEMALE, : self._bands.under_50]
        women = people.adults[under_50] + before.adults[under_50]
        sums = self._sums.dot(women.reshape(4 * STAGES, -1)).reshape(3, *women.shape[2:])
        ratio = (self._by_age[t] * sums[0] + self._on_art * sums[1]) / (sums[2] + TINY)
        ratio = self._bands.repeat(ratio)

        infected, everyone = people.hiv[FEMALE, FERTILE], people.population[FEMALE, FERTILE]
        relative = ratio * everyone / (everyone + (ratio - 1) * infected + TINY)
        relative *= infected + before.hiv[FEMALE, FERTILE]
        return relative * (self._not_aborted[t] / 2 * fertility)[:, None]

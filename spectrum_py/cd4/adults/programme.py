"""The adult ART entered for each 31 December, as a target for each step."""

from collections.abc import Callable
from copy import copy

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.cd4.adults.art import ArtTarget
from spectrum_py.cd4.coverage import Programmes
from spectrum_py.cd4.people import STEPS
from spectrum_py.projection import Projection

#: The share of the year that has passed after each step.
ELAPSED = (np.arange(1, STEPS + 1) / STEPS)[:, None, None]
#: How long a draw takes to go from the numbers entered to the percentages that follow them.
_EASING_YEARS = 5


class AdultProgramme:
    """Arrays are (year, step, sex, 1), unless noted."""

    def __init__(self, projection: Projection, programmes: Programmes) -> None:
        sexes = (programmes.male_art, programmes.female_art)
        #: (year, sex, 1)
        self._is_share = np.array([sex.is_percent for sex in sexes]).T[..., None]
        entered = np.vstack([sex.values for sex in sexes]).T[..., None]
        self._entered = entered / np.where(self._is_share, 100, 1)
        self._start_rate = projection["cd4_art_start_rate"].T[..., None] / 100
        self._by_rate = ~np.isnan(self._start_rate)
        self._any_by_rate = self._by_rate.sum(axis=(1, 2))
        of_earlier_need = projection["cd4_art_percent_of"] == "year_before"
        self._of_earlier_need = self._is_share.sum(axis=(1, 2)) * of_earlier_need
        self._may_stop = np.array(projection.years) >= projection["cd4_art_stops_from"]
        #: (year,): whether any adult may have started ART by then.
        self.begun = np.logical_or.accumulate(
            (entered + np.nan_to_num(self._start_rate)).any(axis=(1, 2))
        )
        self._easing = self._easing_weights()
        self._estimate: Array | None = None
        self._schedule(0 if projection["population_date"] == "year-end" else STEPS // 2)

    def _easing_weights(self) -> Array:
        """From 1 at the last number entered, to 0 some years into the percentages."""
        years = np.arange(len(self._entered))[:, None, None]
        counted = ~self._is_share & (self._entered > 0)
        last_number = np.maximum.accumulate(np.where(counted, years, -np.inf))
        since = (years - last_number - 1)[:, None] + ELAPSED
        in_percent = (self._is_share & ~self._by_rate)[:, None]
        return np.clip(1 - since / _EASING_YEARS, 0, 1) * in_percent

    @property
    def needs_easing(self) -> bool:
        return bool(self._easing.any())

    def eased_from(self, estimate: Array) -> "AdultProgramme":
        """For draws, given the (year, sex, 1) on ART in the estimate.

        All draws treat the same numbers, so their coverages differ. Reaching one percentage
        within a year would start or stop thousands at once, and put a spike in their deaths.
        """
        eased = copy(self)
        eased._estimate = estimate
        return eased

    def _schedule(self, lag: int) -> None:
        """Straight lines between entries, which a mid-year projection reaches `lag` steps late."""
        years = len(self._entered)
        steps_since_entry = np.arange(1, STEPS + 1) - lag
        in_last_year = steps_since_entry < 0
        passed = ((steps_since_entry + STEPS * in_last_year) / STEPS)[:, None, None]
        end = np.maximum(np.arange(years)[:, None] - in_last_year, 0)
        start = np.maximum(end - 1, 0)
        is_share = self._is_share[end]
        on_line = (is_share == self._is_share[start]) & ~self._by_rate[start]
        line = self._entered[start] + passed * (self._entered[end] - self._entered[start])
        # Where the unit changes Spectrum has no line: each step closes its share of the gap. That
        # gives a dip, so the years that do not follow its rules have a line between the two units.
        mixed = ~on_line & ~self._by_rate[start] & self._may_stop[:, None, None, None]
        pace = np.where(on_line | mixed, 1, 1 / (1 + STEPS * (1 - passed)))
        aim = pace * np.where(on_line, line, self._entered[end] * np.where(mixed, passed, 1))
        other_unit = mixed * (1 - passed) * self._entered[start]
        self._number = np.where(is_share, other_unit, aim)
        self._of_need = np.where(is_share, aim, other_unit)
        self._of_treated = self._of_need + 1 - pace

    def target(
        self, t: int, need: Callable[[], Array], infected: Callable[[], Array], starts: Array
    ) -> ArtTarget:
        """All are (sex, draw). `need` is at the start of the year, after ageing and by its rules.

        `infected` are last year's adults with HIV plus its infections, and `starts` are its own.
        """
        number, of_need, of_treated = self._number[t], self._of_need[t], self._of_treated[t]
        if self._of_earlier_need[t]:
            # Spectrum's results show that step k closes k/10 of the gap that is left.
            is_share = self._is_share[t]
            number = np.where(is_share, ELAPSED * self._entered[t] * need(), number)
            of_need, of_treated = of_need * ~is_share, np.where(is_share, 1 - ELAPSED, of_treated)
        if self._estimate is not None and (weight := self._easing[t]).any():
            before, after = self._estimate[t - 1], self._estimate[t]
            number = number + weight * (before + ELAPSED * (after - before) - number)
            of_need, of_treated = of_need * (1 - weight), of_treated * (1 - weight)
        if self._any_by_rate[t]:
            by_rate = self._by_rate[t]
            number = np.where(by_rate, self._start_rate[t] * infected() / STEPS, number)
            of_need, of_treated = of_need * ~by_rate, np.where(by_rate, 1, of_treated)
        in_numbers = not of_treated.any()
        usual_starts = starts[None] / STEPS
        return ArtTarget(
            number,
            None if in_numbers else of_need,
            None if in_numbers else of_treated,
            bool(self._may_stop[t]),
            usual_starts,
            has_begun=bool(self.begun[t]),
        )

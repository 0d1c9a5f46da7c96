"""Starting and stopping adult ART, step by step, to reach the programme's target."""

from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import FEMALE, TINY, Array
from spectrum_py.cd4.adults.rates import STAGE_TOPS, AdultRates, eligible_stage
from spectrum_py.cd4.bands import Bands
from spectrum_py.cd4.people import JUST_STARTED, ON_ART, STAGES, STEPS, UNTREATED, over_ages, total
from spectrum_py.projection import Projection

_TOPS, _BOTTOMS = np.append(1000, STAGE_TOPS), np.append(STAGE_TOPS, 0)


@dataclass(frozen=True)
class ArtTarget:
    """People wanted on ART after each step: `number + of_eligible × E + of_treated × A`.

    E are eligible and untreated, and A are still on ART. Arrays are (step, sex, draw or 1).
    """

    number: Array
    of_eligible: Array
    of_treated: Array
    #: Whether people are taken off ART when too many are still on it.
    may_stop: bool
    #: Starts that go on during a cut, at the cost of others in care.
    usual_starts: Array
    #: False where a small cut keeps only as many of those starts as it takes people off.
    keeps_all_starts: bool = False
    #: Before the programme begins, those on ART are children who turned 15 on it, and they stay.
    has_begun: bool = True


@dataclass(frozen=True)
class ArtRecord:
    """(step, sex, draw), after each step."""

    on_art: Array
    need: Array
    starts: Array
    #: How far the target was below those still on ART.
    surplus: Array


class Eligibility:
    """Who may start ART, and who is chosen first."""

    def __init__(self, projection: Projection, bands: Bands) -> None:
        years = np.array(projection.years)
        begun = years >= projection["cd4_eligible_from"][:, None]
        others = 1 - (1 - begun[1:] * projection["cd4_eligible_share"][:, None] / 100).prod(axis=0)
        by_count = np.arange(STAGES) >= eligible_stage(projection["cd4_art_threshold"])[:, None]
        self._share = np.where(by_count, 1, others[:, None])[:, :, None, None, None]
        self._pregnant_women = begun[0] & ~by_count.all(axis=1)
        self._bands = bands
        self.lowest_first = projection["cd4_art_allocation"] == "lowest_first"
        self.by_risk = projection["cd4_art_priority"] / 100
        self.median_count = np.nan_to_num(projection["cd4_art_median_count"])

    def share(self, t: int, pregnant: Array) -> Array:
        """(stage, sex, band, draw). `pregnant` is births per woman with HIV, by band under 50."""
        share = np.empty((STAGES, 2, self._bands.count, pregnant.shape[-1]))
        share[:] = self._share[t]
        if self._pregnant_women[t]:
            women = share[:, FEMALE, : len(pregnant)]
            women += (1 - women) * np.minimum(pregnant, 1)
        return share


class ArtYear:
    def __init__(
        self, target: ArtTarget, share: Array, rules: Eligibility, rates: AdultRates, t: int
    ) -> None:
        self._target, self._share, self._rules, self._rates = target, share, rules, rates
        self._median = rules.median_count[t]
        self.record = ArtRecord(*np.zeros((4, STEPS, 2, share.shape[-1])))

    def eligible(self, untreated: Array) -> Array:
        return self._share * untreated

    def start_and_stop(self, step: int, adults: Array, eligible: Array) -> None:
        """`adults` have had the step's deaths and drop-out. `eligible` are from its start."""
        target, untreated, treated = self._target, adults[UNTREATED], adults[ON_ART]
        by_stage = over_ages(eligible)
        waiting, retained = total(by_stage, 2), over_ages(total(treated, 3))
        wanted = target.number[step] + target.of_eligible[step] * waiting
        wanted += target.of_treated[step] * retained
        starts = wanted - retained
        self.record.need[step] = waiting + retained
        if target.keeps_all_starts or starts.min() < 0:
            starts = self._cut(step, adults, retained, starts)

        starting = eligible * self._chance(starts, by_stage, waiting, eligible)[:, :, None]
        np.minimum(starting, untreated, out=starting)
        untreated -= starting
        adults[JUST_STARTED] += starting
        self.record.starts[step] = started = over_ages(total(starting, 3))
        self.record.on_art[step] = retained + started

    def _cut(self, step: int, adults: Array, retained: Array, gap: Array) -> Array:
        """Take people off ART and out of `retained`, and give the number who start.

        Were new starts to end first, so would the many deaths of the first months on ART, and a
        cut would seem to save lives.
        """
        target, treated = self._target, adults[ON_ART]
        surplus = np.maximum(-gap, 0)
        self.record.surplus[step] = surplus * target.has_begun
        if not (target.may_stop and target.has_begun):
            return np.maximum(gap, 0)
        going_on = np.minimum(target.usual_starts[step], retained + gap)
        starts = np.maximum(
            gap, going_on if target.keeps_all_starts else np.minimum(going_on, surplus)
        )
        stopping = treated * np.minimum((starts - gap) / (retained + TINY), 1)[:, None]
        treated -= stopping
        retained -= over_ages(total(stopping, 3))
        returning = self._rates.returning @ stopping.reshape(3 * STAGES, -1)
        adults[UNTREATED] += returning.reshape(adults.shape[1:])
        return starts

    def _chance(self, starts: Array, by_stage: Array, waiting: Array, eligible: Array) -> Array:
        """(stage, sex, draw): the share of the eligible who start, whatever their age."""
        rules = self._rules
        by_stage = by_stage + TINY
        if self._median:
            chance = _around_median(starts, by_stage, self._median)
        elif rules.lowest_first:
            sicker = waiting - by_stage.cumsum(axis=0)
            chance = np.maximum(starts - sicker, 0) / by_stage
        else:
            deaths = over_ages(eligible * self._rates.risk_of_death)
            chance = deaths * (rules.by_risk * starts / (total(deaths, 2) + TINY)) / by_stage
            chance += (1 - rules.by_risk) * starts / (waiting + TINY)
        return np.minimum(chance, 1)


def _around_median(starts: Array, by_stage: Array, median: float) -> Array:
    """Half of the starts are below the median count, and half above, as far as there are people."""
    below = np.clip((median - _BOTTOMS) / (_TOPS - _BOTTOMS), 0, 1)[:, None, None]
    lower, upper = total(below * by_stage, 2) + TINY, total((1 - below) * by_stage, 2) + TINY
    from_lower = np.minimum(np.maximum(starts / 2, starts - upper), lower)
    return below * from_lower / lower + (1 - below) * (starts - from_lower) / upper

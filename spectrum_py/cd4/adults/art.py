"""Starting and stopping adult ART, step by step, to reach the programme's target."""

from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import FEMALE, TINY, Array
from spectrum_py.cd4.adults.rates import STAGE_TOPS, AdultRates, eligible_stage
from spectrum_py.cd4.bands import Bands
from spectrum_py.cd4.people import STAGES, STEPS, over_ages, total
from spectrum_py.projection import Projection

_TOPS, _BOTTOMS = np.append(1000, STAGE_TOPS), np.append(STAGE_TOPS, 0)
#: Adds up the stages, for the eligible and for their expected deaths.
_ALL_STAGES = np.repeat(np.eye(2), STAGES, axis=1)
_ALL = np.array(1.0)  # An array for speed, as TINY is.


@dataclass(frozen=True)
class ArtTarget:
    """People wanted on ART after each step: `number + of_eligible × E + of_treated × A`.

    E are eligible and untreated, and A are still on ART. Arrays are (step, sex, draw or 1).
    """

    number: Array
    #: None for both, where the target is a plain number.
    of_eligible: Array | None
    of_treated: Array | None
    #: Whether people are taken off ART when too many are still on it.
    may_stop: bool
    #: Starts that go on during a cut, at the cost of others in care. One step may stand for all.
    usual_starts: Array
    #: False where a small cut keeps only as many of those starts as it takes people off.
    keeps_all_starts: bool = False
    #: Before the programme begins, those on ART are children who turned 15 on it, and they stay.
    has_begun: bool = True
    #: Spectrum counts E at the start of the step, which leaves a percentage a little short.
    counts_eligible_at_end: bool = False
    #: In a scenario that changes ART: the baseline's `ArtRecord.by_duration`.
    usual_by_duration: Array | None = None
    #: A cut has just ended, so the starts beyond the usual ones are of people who were taken off.
    restarting: bool = False


@dataclass(frozen=True)
class ArtRecord:
    """(step, sex, draw), after each step. All but the first two are kept only for a scenario."""

    starts: Array
    #: How far the target was below those still on ART.
    surplus: Array
    on_art: Array
    need: Array
    #: Starts that were wanted, but for which a stage had too few people.
    unmet: Array
    #: (step, duration, sex, draw): those on ART before the step.
    by_duration: Array

    @classmethod
    def empty(cls, draws: int) -> "ArtRecord":
        starts, surplus, on_art, need, unmet = np.zeros((5, STEPS, 2, draws))
        return cls(starts, surplus, on_art, need, unmet, np.zeros((STEPS, 3, 2, draws)))


class Eligibility:
    """Who may start ART, and who is chosen first."""

    def __init__(self, projection: Projection, bands: Bands) -> None:
        years = np.array(projection.years)
        begun = years >= projection["cd4_eligible_from"][:, None]
        others = 1 - (1 - begun[1:] * projection["cd4_eligible_share"][:, None] / 100).prod(axis=0)
        by_count = np.arange(STAGES) >= eligible_stage(projection["cd4_art_threshold"])[:, None]
        share = np.where(by_count, 1, others[:, None])
        self._share = np.multiply.outer(share, np.ones((2, bands.count, 1)))
        self._pregnant_women = begun[0] & ~by_count.all(axis=1)
        self._bands = bands
        self.lowest_first = projection["cd4_art_allocation"] == "lowest_first"
        by_risk = projection["cd4_art_priority"] / 100
        #: The shares of the starts that go by eligibility, and by risk of death.
        self.weights = np.array([1 - by_risk, by_risk])[:, None, None]
        self.median_count = np.nan_to_num(projection["cd4_art_median_count"])

    def share(self, t: int, births: Array, women: Array) -> Array:
        """(stage, sex, band, draw or 1). The arguments are last year's, with HIV at 15–49."""
        if not self._pregnant_women[t]:
            return self._share[t]
        pregnant = self._bands.sum_under_50(births) / (self._bands.sum_under_50(women) + TINY)
        share = np.repeat(self._share[t], births.shape[-1], axis=-1)
        of_women = share[:, FEMALE, : len(pregnant)]
        of_women += (1 - of_women) * np.minimum(pregnant, 1)
        return share


class ArtYear:
    def __init__(
        self,
        target: ArtTarget,
        share: Array,
        rules: Eligibility,
        rates: AdultRates,
        recorded: bool,
        t: int,
    ) -> None:
        self._target, self._share, self._rules, self._rates = target, share, rules, rates
        self._median, self._recorded = rules.median_count[t], recorded
        self._weights = share * rates.art_weights
        self.record = ArtRecord.empty(self._weights.shape[-1])

    def begin_step(self, step: int, untreated: Array, treated: Array) -> None:
        #: The eligible, and their expected deaths.
        self._eligible = self._weights * untreated
        if self._recorded:
            self.record.by_duration[step] = over_ages(treated.sum(axis=1))

    def more_in_baseline(self, step: int) -> Array | None:
        """(duration, 1, sex, 1, draw): how many more it has on ART, for each one here."""
        if (usual := self._target.usual_by_duration) is None:
            return None
        here = self.record.by_duration[step]
        return np.minimum((usual[step] - here) / (here + TINY), 100)[:, None, :, None]

    def start_and_stop(self, step: int, untreated: Array, treated: Array) -> None:
        """After the step's deaths and drop-out."""
        target, record = self._target, self.record
        by_stage = over_ages(self._eligible)
        by_stage += TINY
        waiting = _ALL_STAGES.dot(by_stage.reshape(2 * STAGES, -1)).reshape(2, 2, -1)
        retained = over_ages(total(treated, 3))
        eligible = waiting[0]
        if self._recorded:
            record.need[step] = retained + over_ages(total(self._share * untreated, 3))
            eligible = record.need[step] - retained if target.counts_eligible_at_end else eligible
        starts = target.number[step] - retained
        if target.of_eligible is not None and target.of_treated is not None:
            starts += target.of_eligible[step] * eligible
            starts += target.of_treated[step] * retained
        if target.keeps_all_starts or min(starts.ravel().tolist()) < 0:
            starts = self._cut(step, untreated, treated, retained, starts)

        restarts = np.maximum(starts - target.usual_starts[step], 0) if target.restarting else None
        starting = self._eligible[0]
        starting *= self._chance(
            starts if restarts is None else starts - restarts, by_stage, waiting
        )[:, :, None]
        np.minimum(starting, untreated, out=starting)
        untreated -= starting
        if restarts is not None:
            starting += self._restart(restarts, untreated)
        treated[0] += starting
        record.starts[step] = starts
        if self._recorded:
            record.starts[step] = over_ages(total(starting, 3))
            record.unmet[step] = starts - record.starts[step]
            record.on_art[step] = retained + record.starts[step]

    def _restart(self, restarts: Array, untreated: Array) -> Array:
        """Take them from `untreated`. Lest an interruption be rewarded, the sickest do not come
        first, and those who left one stage higher go back to the stage that they began at.
        """
        restarting = self._share * untreated
        restarting *= np.minimum(restarts / (over_ages(total(restarting, 3)) + TINY), 1)[:, None]
        untreated -= restarting
        if self._rates.stop_one_stage_higher:
            restarting[-1] += restarting[-2]
            restarting[1:-1] = restarting[:-2].copy()
            restarting[0] = 0
        return restarting

    def _cut(
        self, step: int, untreated: Array, treated: Array, retained: Array, gap: Array
    ) -> Array:
        """Take people off ART and out of `retained`, and give the number who start.

        Were new starts to end first, so would the many deaths of the first months on ART, and a
        cut would seem to save lives.
        """
        target, surplus = self._target, np.maximum(-gap, 0)
        self.record.surplus[step] = surplus * target.has_begun
        if not (target.may_stop and target.has_begun):
            return np.maximum(gap, 0)
        going_on = np.minimum(target.usual_starts[step % len(target.usual_starts)], retained + gap)
        starts = np.maximum(
            gap, going_on if target.keeps_all_starts else np.minimum(going_on, surplus)
        )
        share = np.minimum((starts - gap) / (retained + TINY), 1)
        stopping = treated * share[:, None]
        treated -= stopping
        retained *= 1 - share
        untreated += self._rates.returning.dot(stopping.reshape(3 * STAGES, -1)).reshape(
            untreated.shape
        )
        return starts

    def _chance(self, starts: Array, by_stage: Array, waiting: Array) -> Array:
        """(stage, sex, draw): the share of the eligible who start, whatever their age.

        `by_stage` and `waiting` each give the eligible, and then their expected deaths.
        """
        if self._median:
            chance = _around_median(starts, by_stage[0], self._median)
        elif self._rules.lowest_first:
            sicker = waiting[0] - by_stage[0].cumsum(axis=0)
            chance = np.maximum(starts - sicker, 0) / by_stage[0]
        else:
            evenly_and_by_risk = self._rules.weights * starts / waiting
            chance = by_stage[1] / by_stage[0]
            chance *= evenly_and_by_risk[1]
            chance += evenly_and_by_risk[0]
        return np.minimum(chance, _ALL, out=chance)


def _around_median(starts: Array, by_stage: Array, median: float) -> Array:
    """Half of the starts are below the median count, and half above, as far as there are people."""
    below = np.clip((median - _BOTTOMS) / (_TOPS - _BOTTOMS), 0, 1)[:, None, None]
    lower, upper = total(below * by_stage, 2) + TINY, total((1 - below) * by_stage, 2) + TINY
    from_lower = np.minimum(np.maximum(starts / 2, starts - upper), lower)
    return below * from_lower / lower + (1 - below) * (starts - from_lower) / upper

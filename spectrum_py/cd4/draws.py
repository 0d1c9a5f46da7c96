"""Many draws at once: on wide age bands for speed, and then moved onto the single-age estimate."""

from dataclasses import fields, replace

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.cd4.bands import SINGLE_AGES, WIDE_BANDS, WithinBands
from spectrum_py.cd4.counts import Counts
from spectrum_py.cd4.model import Model, Setup
from spectrum_py.cd4.outcome import outcome_of
from spectrum_py.cd4.people import ADULTS
from spectrum_py.cd4.simulation import project
from spectrum_py.projection import Projection
from spectrum_py.results import Outcome, Variation

#: A correction grows with a draw's count, up to this many times the estimate's. Where the
#: estimate is almost nobody, its ratio to the single-age one would mean nothing.
_MOST_GROWTH = 2


class _Correction:
    """What the single-age estimate has more than the same run on bands."""

    def __init__(self, exact: Outcome, rough: Outcome) -> None:
        wanted, found = _counts(exact), _counts(rough)
        self._by_name = {
            name: (
                np.divide(
                    wanted[name] - array, array, out=np.zeros(array.shape), where=array > 1e-9
                ),
                _MOST_GROWTH * array,
            )
            for name, array in found.items()
        }

    def apply(self, outcome: Outcome) -> None:
        counts = _counts(outcome)
        for name, (share, highest) in self._by_name.items():
            counts[name] += np.minimum(counts[name], highest) * share
        np.minimum(counts["art_need"], counts["hiv_population"], out=counts["art_need"])
        np.minimum(counts["on_art"], counts["art_need"], out=counts["on_art"])


def _counts(outcome: Outcome) -> dict[str, Array]:
    named = {field.name: getattr(outcome, field.name) for field in fields(Outcome)}
    del named["survival"]
    return {name: array for name, array in named.items() if isinstance(array, np.ndarray)}


def _eased(setup: Setup, estimate: list[Counts]) -> Setup:
    if setup.projection.changes:
        # The programme entered is the baseline's, and its draws must pair with the baseline's.
        baseline = replace(setup, projection=replace(setup.projection, changes=()))
        estimate = project(
            Model(baseline, Variation.none(len(setup.years) - setup.run_up), SINGLE_AGES)
        )
    on_art = np.array([year.on_art[:, ADULTS].sum(axis=1) for year in estimate])
    return replace(setup, adult_programme=setup.adult_programme.eased_from(on_art))


class QuickDraws:
    def __init__(self, projection: Projection) -> None:
        self._setup, unvaried = Setup.of(projection), Variation.none(len(projection.years))
        history = project(Model(self._setup, unvaried, SINGLE_AGES))
        self._within = [
            WithinBands.of(
                WIDE_BANDS, year.adults, year.aids_deaths[:, ADULTS] + year.excess_deaths
            )
            for year in history
        ]
        if self._setup.adult_programme.needs_easing:
            self._setup = _eased(self._setup, history)
        estimate, rough = outcome_of(self._setup, history, ()), self._on_bands(unvaried)
        self._correction = _Correction(estimate, rough)
        self._earlier = (
            estimate.earlier and rough.earlier and _Correction(estimate.earlier, rough.earlier)
        )

    def _on_bands(self, variation: Variation) -> Outcome:
        return outcome_of(
            self._setup, project(Model(self._setup, variation, WIDE_BANDS, self._within)), ()
        )

    def __call__(self, variation: Variation) -> Outcome:
        outcome = self._on_bands(variation)
        self._correction.apply(outcome)
        if isinstance(self._earlier, _Correction) and outcome.earlier:
            self._earlier.apply(outcome.earlier)
        return outcome

"""Long-run prevalence by age, as partners' ages lie closer or further apart (Brouard, 1995)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.companions.model import Assumptions
from spectrum_py.errors import InputError
from spectrum_py.i18n import _, format_exact

ACTIVE_AGES = np.arange(15, 61)
OWN_AGE, ANY_AGE = 0.0, math.inf
_SETTLED, _MOST_YEARS = 1e-8, 3000


@dataclass(frozen=True)
class SteadyState:
    """People per entrant aged 15, shaped (spread, turnover, age)."""

    uninfected: Array
    infected: Array

    @property
    def prevalence(self) -> Array:
        return 100 * self.infected / (self.uninfected + self.infected)

    @property
    def mean_prevalence(self) -> Array:
        return 100 * self.infected.sum(-1) / (self.uninfected + self.infected).sum(-1)


def _affinity(spread: float) -> Array:
    """(age, age): a normal curve of the age gap, whose standard deviation is `spread`."""
    gap = ACTIVE_AGES - ACTIVE_AGES[:, None]
    # Below a hundredth of a year the curve is already zero at a gap of one.
    return np.exp(-0.5 * (gap / max(spread, 0.01)) ** 2)


def steady_state(inputs: Assumptions, spreads: Sequence[float], turnovers: Array) -> SteadyState:
    """Age the population a year at a time, with the same entrants, until nothing changes."""
    risk = inputs["partner_risk"] / 100 * turnovers[:, None]
    if risk.max() > 1 + 1e-12:
        raise InputError(
            _(
                "New partners a year × risk per partner is {value}. Above 1, a year could infect "
                "more people than there are"
            ).format(value=format_exact(risk.max()))
        )
    affinity = np.array([_affinity(spread) for spread in spreads])
    survival = 1 - inputs["mortality"][ACTIVE_AGES]
    without_aids = 1 - inputs["aids_exit"] / 100
    infected = np.full((len(spreads), len(turnovers), len(ACTIVE_AGES)), inputs["at_15"] / 100)
    uninfected = 1 - infected
    for _year in range(_MOST_YEARS):
        among_partners = (infected @ affinity) / ((uninfected + infected) @ affinity)
        infections = risk * among_partners * uninfected
        older = (survival * (without_aids * infected + infections))[..., :-1]
        change = np.abs(older - infected[..., 1:]).max()
        uninfected[..., 1:] = (survival * (uninfected - infections))[..., :-1]
        infected[..., 1:] = older
        if change < _SETTLED and _year > len(ACTIVE_AGES):
            break
    return SteadyState(uninfected, infected)

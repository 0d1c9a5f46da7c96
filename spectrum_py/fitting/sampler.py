"""Adaptive importance sampling, with a likelihood that is brought in gradually.

Each round fits a mixture to the weighted sets so far, and draws more from it. Every set is weighed
against all the proposals together, so none is wasted. The likelihood is raised to a power that goes
from 0 to 1 only as fast as the proposals can follow, which finds a narrow, curved posterior.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import Array
from spectrum_py.fitting.mixture import Mixture, effective_size

SETS_A_ROUND, MOST_ROUNDS = 1000, 120
#: The effective size that a mixture is fitted to, at the least.
_FEWEST = 100
_SETS_A_PART, _MOST_PARTS = 100, 6
#: A set whose log weight is this far below the highest will never count again.
_HOPELESS = 25


class Target(Protocol):
    def draw_prior(self, count: int, random: np.random.Generator) -> Array: ...

    def log_densities(self, sets: Array) -> tuple[Array, Array]:
        """The log prior, which integrates to one, and the log likelihood."""


@dataclass(frozen=True)
class Sample:
    sets: Array  # (parameter, set)
    weights: Array
    #: Zero if the whole likelihood was never reached.
    effective_size: float
    #: The last proposal. Sampling of a similar posterior can start from it.
    proposal: Mixture
    runs: int

    def resample(self, count: int, random: np.random.Generator) -> Array:
        """Each set in proportion to its weight, to within one, in random order."""
        cumulative = np.cumsum(self.weights) / self.weights.sum()
        picked = np.searchsorted(
            cumulative[:-1], (np.arange(count) + random.random()) / count, "right"
        )
        return self.sets[:, random.permutation(picked)]


class NoPossibleSet(Exception):
    """The likelihood is zero for nearly everything that the prior gives."""


class _Pool:
    """The sets so far, with the density of all the proposals at each."""

    def __init__(self, target: Target, random: np.random.Generator) -> None:
        self._target, self.proposals = target, list[Mixture]()
        self.sets = target.draw_prior(SETS_A_ROUND, random)
        self.prior, self.likelihood = target.log_densities(self.sets)
        self.proposed = self.prior
        self._keep(np.isfinite(self.prior + self.likelihood))

    def _keep(self, kept: NDArray[np.bool_]) -> None:
        self.sets, self.prior, self.likelihood, self.proposed = (
            each[..., kept] for each in (self.sets, self.prior, self.likelihood, self.proposed)
        )

    def add(self, proposal: Mixture, random: np.random.Generator) -> None:
        self.proposals.append(proposal)
        sets = proposal.draw(SETS_A_ROUND, random)
        prior, likelihood = self._target.log_densities(sets)
        proposed = np.logaddexp.reduce(
            [prior, *(each.log_density(sets) for each in self.proposals)]
        )
        earlier = np.logaddexp(self.proposed, proposal.log_density(self.sets))
        self.sets = np.hstack([self.sets, sets])
        self.prior, self.likelihood = (
            np.append(self.prior, prior),
            np.append(self.likelihood, likelihood),
        )
        self.proposed = np.append(earlier, proposed)
        self._keep(np.isfinite(self.prior + self.likelihood))

    def weights(self, power: float) -> Array:
        logs = self.prior + power * self.likelihood - self.proposed
        return np.exp(logs - logs.max())

    def drop_hopeless(self, power: float) -> None:
        """Their weights only fall as the power rises. Some stay, to give a proposal its shape."""
        weights = self.weights(power)
        least = min(np.exp(-_HOPELESS), np.sort(weights)[-SETS_A_ROUND:][0])
        self._keep(weights >= least)

    def next_power(self, power: float) -> float:
        """The highest that keeps enough effective sets, by bisection."""
        if effective_size(self.weights(1)) >= _FEWEST:
            return 1.0
        low, high = max(power, 1e-9), 1.0
        for _halving in range(16):
            middle = (low * high) ** 0.5
            enough = effective_size(self.weights(middle)) >= _FEWEST
            low, high = (middle, high) if enough else (low, middle)
        return low


def _proposal(sets: Array, weights: Array, random: np.random.Generator) -> Mixture:
    """The largest weights are clipped, so that one lucky set does not take the whole proposal."""
    order = np.argsort(-weights, kind="stable")[: 4 * SETS_A_ROUND]
    sets, weights = sets[:, order], weights[order] + 1e-300
    for clipped in (10, 20, 40, 80, _FEWEST):
        weights = np.minimum(weights, weights[:clipped][-1])
        weights /= weights[0]
        if effective_size(weights) >= _FEWEST:
            break
    parts = int(np.clip(effective_size(weights) // _SETS_A_PART, 1, _MOST_PARTS))
    return Mixture.fitted(sets, weights, parts, random)


def sample(
    target: Target,
    size: float,
    random: np.random.Generator,
    start: Mixture | None = None,
    progress: Callable[[float], None] | None = None,
) -> Sample:
    """Sample until the effective size is `size`, or the rounds run out. `progress` gets 0 to 1."""
    pool, power = _Pool(target, random), 0.0
    if start is not None:
        pool.add(start, random)
        power = 1.0
    if len(pool.prior) < _FEWEST:
        raise NoPossibleSet
    while True:
        power = pool.next_power(power) if power < 1 else power
        pool.drop_hopeless(power)
        weights = pool.weights(power)
        reached = effective_size(weights) if power == 1 else 0.0
        proposal = _proposal(pool.sets, weights, random)
        if progress:
            progress(min(max(reached / size, len(pool.proposals) / MOST_ROUNDS), 1))
        if reached >= size or len(pool.proposals) >= MOST_ROUNDS:
            runs = SETS_A_ROUND * (1 + len(pool.proposals))
            return Sample(pool.sets, weights, reached, proposal, runs)
        pool.add(proposal, random)

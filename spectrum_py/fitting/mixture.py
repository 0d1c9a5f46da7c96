"""A mixture of Student t distributions, from which the sampler proposes parameter sets."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import logsumexp

from spectrum_py.ages import Array

#: Degrees of freedom. Tails heavier than the posterior's keep the weights bounded.
_FREEDOM = 8
_FITTING_ROUNDS = 8


def effective_size(weights: Array) -> float:
    return float(weights.sum() ** 2 / max((weights**2).sum(), 1e-300))


@dataclass(frozen=True)
class Mixture:
    shares: Array  # (part,)
    centres: Array  # (part, parameter, 1)
    roots: Array  # (part, parameter, parameter): Cholesky factors of the scales

    def draw(self, count: int, random: np.random.Generator) -> Array:
        """(parameter, count)."""
        sets = []
        for centre, root, some in zip(
            self.centres, self.roots, random.multinomial(count, self.shares), strict=True
        ):
            stretch = np.sqrt(_FREEDOM / random.chisquare(_FREEDOM, some))
            sets.append(centre + root @ random.standard_normal((len(root), some)) * stretch)
        return np.hstack(sets)

    def _log_parts(self, sets: Array) -> Array:
        size = len(sets)
        constant = math.lgamma((_FREEDOM + size) / 2) - math.lgamma(_FREEDOM / 2)
        constant -= size / 2 * math.log(_FREEDOM * math.pi)
        scales = np.log(self.shares) - np.log(np.diagonal(self.roots, axis1=1, axis2=2)).sum(axis=1)
        standard = np.linalg.inv(self.roots) @ (sets - self.centres)
        distance = np.einsum("pks,pks->ps", standard, standard)
        return constant + scales[:, None] - (_FREEDOM + size) / 2 * np.log1p(distance / _FREEDOM)

    def log_density(self, sets: Array) -> Array:
        parts = self._log_parts(sets)
        highest = parts.max(axis=0)
        return highest + np.log(np.exp(parts - highest).sum(axis=0))

    @classmethod
    def fitted(
        cls, sets: Array, weights: Array, parts: int, random: np.random.Generator
    ) -> "Mixture":
        """By expectation and maximisation, from centres picked among the sets."""
        weights = weights / weights.sum()
        whole = np.cov(sets, aweights=weights, bias=True) + 1e-10 * np.eye(len(sets))
        centres = sets.T[random.choice(len(weights), parts, p=weights), :, None]
        mixture = cls(
            np.full(parts, 1 / parts), centres, np.array([np.linalg.cholesky(whole)] * parts)
        )
        for _round in range(_FITTING_ROUNDS if parts > 1 else 1):
            log_parts = mixture._log_parts(sets)
            members = weights * np.exp(log_parts - logsumexp(log_parts, axis=0)) + 1e-300
            shares = members.sum(axis=1)
            members /= shares[:, None]
            centres = (members @ sets.T)[..., None]
            offsets = sets - centres
            own = (offsets * members[:, None]) @ offsets.swapaxes(1, 2)
            # A part with few members borrows the shape of the whole.
            count = np.array([effective_size(each) for each in members])[:, None, None]
            scales = (count * own + len(sets) * whole) / (count + len(sets))
            mixture = cls(
                0.9 * shares / shares.sum() + 0.1 / parts, centres, np.linalg.cholesky(scales)
            )
        return mixture

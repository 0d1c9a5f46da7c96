"""Life tables, stored as survival ratios.

The 82 ratios are: birth to age 0, into each age from 1 to 80, and staying in 80+. Their running
product is the life table's L(x), the years lived at each age per birth.
"""

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.projection import Projection

# A life expectancy typed to two decimals leaves its pattern as it is.
_TOLERANCE = 0.005
# With no deaths at 80+, life would be endless; and a logit needs a share below one.
_HIGHEST_OPEN_SURVIVAL, _ALMOST_ONE = 0.98, 1 - 1e-12


def life_expectancy(survival: Array, axis: int = -1) -> Array:
    """Life expectancy at birth, from 82 survival ratios along `axis`."""
    ratios = np.moveaxis(survival, axis, 0)
    in_open_group = 1 / (1 - np.minimum(ratios[81], _HIGHEST_OPEN_SURVIVAL))
    if ratios[0].size < 1000:
        lived = np.cumprod(ratios[:81], axis=0)
        return lived[:80].sum(axis=0) + lived[80] * in_open_group
    # The same sum, from the oldest age down. For many draws it is several times faster.
    remaining = ratios[80] * in_open_group
    for ratio in ratios[79::-1]:
        remaining += 1
        remaining *= ratio
    return remaining


def infant_mortality(survival: Array, axis: int = -1) -> Array:
    """1q0. Infants who die live 0.05 + 3 q of the year, at most 0.33 (after Coale and Demeny)."""
    lost = 1 - np.take(survival, 0, axis)  # = q (1 − a), with a that share of the year
    low = (0.95 - np.sqrt(np.maximum(0.95**2 - 12 * lost, 0))) / 6
    return np.minimum(np.where(0.05 + 3 * low < 0.33, low, lost / 0.67), 1)


def under_five_mortality(survival: Array, axis: int = -1) -> Array:
    """5q0: those alive at exact age 5 lie midway between L(4) and L(5)."""
    ratios = np.moveaxis(survival, axis, 0)
    return 1 - ratios[:5].prod(axis=0) * (1 + ratios[5]) / 2


def shift_to(pattern: Array, target: Array) -> Array:
    """Shift (..., 82) ratios on the Brass logit scale until life expectancy is `target` (...)."""
    differs = np.abs(life_expectancy(pattern) - target) > _TOLERANCE
    if not differs.any():
        return pattern
    ratios, wanted = pattern[differs], target[differs]
    lived = np.clip(np.cumprod(ratios, axis=-1), 1e-300, _ALMOST_ONE)
    odds_dead = (1 - lived) / lived

    def shifted(alpha: Array) -> Array:
        result = 1 / (1 + np.exp(alpha)[:, None] * odds_dead)
        result[:, 1:] = result[:, 1:] / result[:, :-1]
        # The logit alone would leave hardly any deaths at 80+ once nearly all reach it.
        result[:, 81] = np.minimum(result[:, 81], np.maximum(ratios[:, 81], 0.97))
        return result

    low, high = np.full(len(wanted), -15.0), np.full(len(wanted), 30.0)
    for _ in range(30):
        alpha = (low + high) / 2
        too_long = life_expectancy(shifted(alpha)) > wanted
        low, high = np.where(too_long, alpha, low), np.where(too_long, high, alpha)
    survival = pattern.copy()
    survival[differs] = shifted((low + high) / 2)
    return survival


def survival_ratios(projection: Projection) -> Array:
    """(year, sex, 82), without AIDS: the mortality pattern at the life expectancy entered."""
    pattern = np.ascontiguousarray(np.moveaxis(projection["mortality_pattern"], -1, 0))
    return shift_to(pattern, projection["life_expectancy"].T)

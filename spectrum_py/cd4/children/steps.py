"""A child's year without ART: infection, cotrimoxazole, progression and death."""

import numpy as np

from spectrum_py.ages import ADULT, TINY, Array
from spectrum_py.cd4.children.rates import ChildRates
from spectrum_py.cd4.coverage import Coverage
from spectrum_py.cd4.people import CHILDREN, ROUTES, STAGES, People, total, weighted_total

#: (route × age under 3, age at infection): where the rows of `ChildInfections` go.
_PLACES = np.eye(ROUTES * 3)[:, [0, 3, 6, 10, 11]]
#: The shares of each age who need cotrimoxazole. Untreated infants are counted among the exposed.
_NEEDING = np.zeros((ROUTES + 2, STAGES, 2, ADULT))
_NEEDING[..., 1:5], _NEEDING[ROUTES:, ..., 0] = (0.5, 1, 1, 1), 1
_YEARS_EXPOSED = 1.5


def infect(people: People, by_age: Array, birth_shares: Array, rates: ChildRates) -> Array:
    """Add the children infected by their mothers. Gives them as (sex, age under 3, draw)."""
    by_route = _PLACES.dot(by_age).reshape(ROUTES, 1, 1, 3, -1)
    wanted = total(by_route, 2)
    uninfected = np.maximum(people.population[:, :3] - people.hiv[:, :3], 0)
    shares = uninfected / (uninfected[0] + uninfected[1] + TINY)
    shares[:, 0] = birth_shares[:, None]
    np.minimum(shares, uninfected / (wanted + TINY), out=shares)
    people.untreated_children[..., :3, :] += rates.initial_stage * (by_route * shares)
    return shares * wanted


def infect_otherwise(people: People, rates: ChildRates, t: int) -> Array:
    """As in Spectrum, they join the highest stage at the end of the year."""
    uninfected = np.maximum(people.population[:, CHILDREN] - people.hiv[:, CHILDREN], 0)
    infections = np.minimum(rates.other_infections[t], uninfected)
    people.children[0, 0] += infections
    people.hiv[:, CHILDREN] += infections
    return infections


def cotrimoxazole(
    people: People, before: People, hiv_births: Array, entered: Coverage, rates: ChildRates, t: int
) -> tuple[Array, Array]:
    """The children who need it, and the share of them who receive it."""
    need = _YEARS_EXPOSED * hiv_births + weighted_total(_NEEDING, people.children)
    need += weighted_total(
        rates.older_needing_cotrimoxazole[t], total(before.untreated_children, 4)
    )
    given = entered.values[0, t]
    if entered.is_percent[t]:
        return need, np.full(need.shape, given / 100)
    return need, given / np.maximum(need, given + TINY)


def progress_and_die(people: People, rates: ChildRates, on_cotrimoxazole: Array, t: int) -> Array:
    """Those not on ART. Gives their AIDS deaths, as (sex, age, draw)."""
    children = people.untreated_children
    deaths = children * rates.mortality(t)
    deaths *= 1 - rates.cotrimoxazole_effect[0] * on_cotrimoxazole
    # Progression acts on the mean of those alive before and after the deaths.
    progressing = children.copy()
    children -= deaths
    progressing += children
    progressing *= rates.half_progression
    children -= progressing
    children[:, 1:] += progressing[:, :-1]
    return total(deaths, 3)

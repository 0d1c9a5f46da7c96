"""A child's year without ART: infection, cotrimoxazole, progression and death."""

import numpy as np

from spectrum_py.ages import ADULT, TINY, Array
from spectrum_py.cd4.children.rates import ChildRates
from spectrum_py.cd4.coverage import Coverage
from spectrum_py.cd4.people import CHILDREN, People, total

#: The route and the age of each row of `ChildInfections.by_age`.
_ROUTE, _AGE = [0, 1, 2, 3, 3], [0, 0, 0, 1, 2]
_SUM_BY_AGE = np.eye(ADULT)[:, _AGE]
#: The shares of each age who need cotrimoxazole if they have HIV. Infants are counted as exposed.
_UNTREATED_NEEDING = np.array([0, 0.5, 1, 1, 1, *[0] * 10])
_TREATED_NEEDING = np.array([1, 0.5, 1, 1, 1, *[0] * 10])
_YEARS_EXPOSED = 1.5


def infect(people: People, by_age: Array, birth_shares: Array, rates: ChildRates) -> Array:
    """Add the children infected by their mothers. Gives them as (sex, age, draw)."""
    uninfected = np.maximum(people.population[:, :3] - people.hiv[:, :3], 0)
    shares = uninfected / (uninfected[0] + uninfected[1] + TINY)
    shares[:, 0] = birth_shares[:, None]
    wanted = shares[:, _AGE] * by_age
    by_single_age = _SUM_BY_AGE @ wanted
    if (by_single_age[:, :3] > uninfected).any():
        wanted *= np.minimum(uninfected / (by_single_age[:, :3] + TINY), 1)[:, _AGE]
        by_single_age = _SUM_BY_AGE @ wanted
    people.children[_ROUTE, :, :, _AGE] += rates.initial_stage * wanted.swapaxes(0, 1)[:, None]
    people.hiv[:, CHILDREN] += by_single_age
    return by_single_age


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
    need = _YEARS_EXPOSED * hiv_births
    need += _UNTREATED_NEEDING @ total(people.children, 2)
    need += _TREATED_NEEDING @ total(people.children_on_art, 2)
    need += total(total(before.children, 4) * rates.older_needing_cotrimoxazole[t])
    given = entered.values[0, t]
    if entered.is_percent[t]:
        return need, np.full(need.shape, given / 100)
    return need, given / np.maximum(need, given + TINY)


def progress_and_die(people: People, rates: ChildRates, on_cotrimoxazole: Array, t: int) -> Array:
    """Those not on ART. Gives their AIDS deaths, as (sex, age, draw)."""
    children = people.children
    deaths = children * rates.mortality(t)
    deaths *= 1 - rates.cotrimoxazole_effect[0] * on_cotrimoxazole
    progressing = (children - 0.5 * deaths) * rates.progression
    children -= deaths
    children -= progressing
    children[:, 1:] += progressing[:, :-1]
    return total(deaths, 3)

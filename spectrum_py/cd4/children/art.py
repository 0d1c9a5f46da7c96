"""Children starting, stopping and dying on ART."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from spectrum_py.ages import ADULT, TINY, Array
from spectrum_py.cd4.children.rates import ChildRates
from spectrum_py.cd4.coverage import Coverage
from spectrum_py.cd4.people import FIRST_YEAR, LATER_YEARS, People, total, weighted_total

#: (group, age): all children together, and ages 0–4, 5–9 and 10–14.
ALL_AGES, BY_AGE = np.ones((1, ADULT)), np.repeat(np.eye(3), 5, axis=1)


@dataclass(frozen=True)
class ChildTarget:
    """Children wanted on ART in each group of ages: `number + of_need × need`, as (group, draw)."""

    groups: Array
    number: Array
    of_need: Array
    #: In a scenario that changes child ART: (draw,), the children who start in the baseline.
    usual_starts: Array | None = None


def entered_target(entered: Coverage, before: People, t: int) -> ChildTarget:
    """Halfway between two 31 Decembers, as in Spectrum."""
    now, last = entered.values[:, t, None], entered.values[:, t - 1, None]
    if np.count_nonzero(now[1:]):
        groups, now = BY_AGE, now[1:]
        on_art = BY_AGE @ total(before.children_on_art, 2)
        last = last[1:] + last[0] * on_art / (total(on_art) + TINY)
    else:
        groups, now, last = ALL_AGES, now[:1], last.sum(axis=0, keepdims=True)
    ends = ((now, entered.is_percent[t]), (last, entered.is_percent[t - 1]))
    nothing = np.zeros(now.shape)
    number = sum((value / 2 for value, is_percent in ends if not is_percent), nothing)
    of_need = sum((value / 200 for value, is_percent in ends if is_percent), nothing)
    return ChildTarget(groups, number, of_need)


def _return_to_untreated(people: People, stopped: Array, routes: Array) -> None:
    """They take the routes of infection of the untreated in their stage, or all routes evenly."""
    routes = routes + TINY
    people.untreated_children[:] += routes * (stopped / total(routes, 4))


def take_off(people: People, share: Array) -> None:
    """`share` is (age or 1, draw)."""
    stopping = people.children_on_art * share
    people.children_on_art[:] -= stopping
    _return_to_untreated(people, total(stopping, 4), people.untreated_children)


def put_on(people: People, chance: Array) -> Array:
    """`chance` is (stage, sex, age, draw). Gives those who start, without adding them anywhere."""
    starting = people.untreated_children * chance
    people.untreated_children[:] -= starting
    return total(starting, 4)


def cut_to_target(people: People, target: ChildTarget, rates: ChildRates, t: int) -> None:
    """Before the year's deaths, so that a cut costs lives in its own year.

    Up to a year's exits more are taken off, so that new starts go on, as for adults.
    """
    groups = target.groups
    on_art = groups.dot(total(people.children_on_art, 2))
    need = total(on_art) + weighted_total(rates.eligible[t], total(people.untreated_children, 4))
    deaths = groups.dot(total(people.children_on_art * rates.art_mortality(t), 2))
    exits = deaths + rates.dropout[t] * on_art
    surplus = np.maximum(on_art - exits - target.number - target.of_need * need, 0)
    if surplus.any():
        share = (surplus + np.minimum(surplus, exits)) / (on_art + TINY)
        take_off(people, groups.T.dot(np.minimum(share, 1)))


class Treated(NamedTuple):
    deaths: Array  # (sex, age, draw), on ART
    target: Array  # (group, draw): as far as it was within reach
    surplus: Array  # (draw,): beyond the target
    starts: Array  # (draw,)


def treat(
    people: People, target: ChildTarget, rates: ChildRates, on_cotrimoxazole: Array, t: int
) -> Treated:
    groups, treated, dropout = target.groups, people.children_on_art, rates.dropout[t]
    mortality = rates.art_mortality(t)
    eligible_by_age = total(total(people.untreated_children, 4) * rates.eligible[t], 2)
    in_stage = treated[FIRST_YEAR] + treated[LATER_YEARS]
    on_art, eligible = groups.dot(total(in_stage, 2)), groups.dot(eligible_by_age)
    deaths = treated * mortality
    # Spectrum plans the starts on deaths before cotrimoxazole, and adds those deaths to the need.
    planned_deaths = groups.dot(total(deaths, 2))
    retained = on_art * (1 - dropout) - planned_deaths
    wanted = target.number + target.of_need * total(on_art + eligible + planned_deaths)
    starts = np.minimum(np.maximum(wanted - retained, 0), eligible + on_art * dropout)

    surplus = total(np.maximum(retained - wanted, 0))

    spared = 1 - rates.cotrimoxazole_effect[1:, None, None, None, None] * on_cotrimoxazole
    deaths *= spared
    survivors = np.maximum(in_stage - deaths[FIRST_YEAR] - deaths[LATER_YEARS], 0)
    stopped = np.minimum(in_stage * dropout, survivors)
    treated[LATER_YEARS] = survivors - stopped

    weight = rates.start_weight[t]
    chance = np.minimum(
        weight * (groups.T @ (starts / (groups.dot(weight * eligible_by_age) + TINY))), 1
    )
    routes = people.untreated_children.copy()
    started = put_on(people, rates.eligible[t] * chance)
    early_deaths = started * mortality[FIRST_YEAR] * spared[FIRST_YEAR]
    if target.usual_starts is not None:
        # These deaths come on top of a whole untreated year's. They must not follow the places.
        early_deaths = np.minimum(
            early_deaths * target.usual_starts / (total(started) + TINY), started
        )
    treated[FIRST_YEAR] = started - early_deaths
    _return_to_untreated(people, stopped, routes)
    return Treated(
        total(deaths, 3) + total(early_deaths, 3), retained + starts, surplus, total(started)
    )

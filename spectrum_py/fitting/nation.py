"""From the draws of regions or sub-populations to the nation's."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.fitting.group import GroupDraws
from spectrum_py.projection.surveillance import Group


@dataclass(frozen=True)
class Nation:
    """Proportions at ages 15–49. The groups' draws are independent, and are paired as they come."""

    prevalence: Array  # (year, draw)
    incidence: Array
    #: (group, year, draw), after former members of key populations have joined other groups.
    group_prevalence: Array
    group_incidence: Array


def _year_before(values: Array) -> Array:
    return np.concatenate([values[:, :1], values[:, :-1]], axis=1)


def combine(groups: Sequence[Group], draws: Sequence[GroupDraws], years: range) -> Nation:
    sizes = np.array([group.size_in(years) for group in groups])[..., None]
    infected = sizes * np.array([each.prevalence for each in draws])
    at_risk = _year_before(sizes - infected)
    infections = at_risk * np.array([each.incidence for each in draws])
    elsewhere = np.zeros_like(infected[0])
    names = [group.name for group in groups]
    for group, own, size in zip(groups, draws, sizes, strict=True):
        if group.turnover is None:
            continue
        if not group.turnover.destination:
            elsewhere += size * own.former_members
        elif group.turnover.included:
            # The destination's fit took them for its own infections.
            infections[names.index(group.turnover.destination)] -= size * own.leavers
        else:
            infected[names.index(group.turnover.destination)] += size * own.former_members
    infections = np.maximum(infections, 0)
    return Nation(
        np.minimum((infected.sum(axis=0) + elsewhere) / sizes.sum(axis=0), 1),
        infections.sum(axis=0) / at_risk.sum(axis=0),
        np.minimum(infected / sizes, 1),
        infections / at_risk,
    )

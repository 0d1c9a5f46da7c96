"""A run's yearly counts as an `Outcome`."""

from dataclasses import fields
from typing import Any

import numpy as np

from spectrum_py.ages import ADULT, AGES, FEMALE, FERTILE, TINY, Array
from spectrum_py.cd4.children.mothers import NEWLY_INFECTED
from spectrum_py.cd4.counts import Counts
from spectrum_py.cd4.model import Setup
from spectrum_py.cd4.people import ADULTS, CHILDREN, over_ages
from spectrum_py.demography.components import Demography
from spectrum_py.results import Outcome

_COPIED = sorted({f.name for f in fields(Counts)} & {f.name for f in fields(Outcome)})


def outcome_of(setup: Setup, history: list[Counts], warnings: tuple[str, ...]) -> Outcome:
    def by_year(name: str) -> Array:
        return np.array([getattr(year, name) for year in history])

    demography = setup.demography
    arrays: dict[str, Any] = {name: by_year(name) for name in _COPIED}
    population, migrants = arrays["population"], by_year("migrants")
    # No step ends in the first year. Its flows are those of its own population, at its own rates.
    arrays["births"][0] = demography.fertility[0, :, None] * population[0, FEMALE, FERTILE]
    migrants[0] = demography.migrants[0, ..., None]

    of_hiv = arrays["aids_deaths"].copy()
    of_hiv[:, :, ADULTS] += by_year("excess_deaths")
    deaths = _other_deaths(population, demography.survival)
    dying_infants = demography.birth_shares * (1 - demography.survival[:, :, 0])
    deaths[:, :, 0] = dying_infants[..., None] * over_ages(arrays["births"])[:, None]
    deaths += of_hiv
    if not demography.year_end:
        deaths += migrants * (1 - demography.migrant_survival[..., None])
    of_hiv += _other_deaths(arrays["hiv_population"], demography.survival)
    from_mothers = by_year("child_infections")
    arrays |= {
        "child_infections_by_cause": np.stack(
            [from_mothers[:, 0], from_mothers[:, 1:].sum(axis=1)], axis=1
        ),
        "exposed_uninfected": _exposed_uninfected(arrays, from_mothers, demography),
        "deaths": deaths,
        "hiv_deaths": of_hiv,
        "net_migration": over_ages(migrants),
        "survival": demography.survival,
    }

    def part(years: slice, **rest: Any) -> Outcome:
        return Outcome(**{name: array[years] for name, array in arrays.items()}, **rest)

    earlier = part(slice(setup.run_up)) if setup.run_up else None
    return part(slice(setup.run_up, None), warnings=warnings, earlier=earlier)


def _exposed_uninfected(
    arrays: dict[str, Array], from_mothers: Array, demography: Demography
) -> Array:
    """Children without HIV whose mothers had it at their birth. They die and move as others do."""
    uninfected = arrays["population"][:, :, CHILDREN] - arrays["hiv_population"][:, :, CHILDREN]
    by_age = np.add.reduceat(
        from_mothers[:, :, NEWLY_INFECTED + 1 :].sum(axis=2), [0, 3, 4], axis=1
    )
    surviving = (demography.birth_shares * demography.survival[:, :, 0]).sum(axis=1)[:, None]
    lost = by_age / (uninfected[:, :, :3].sum(axis=1) + TINY)
    share = np.zeros((len(lost), ADULT, lost.shape[-1]))
    born = surviving * over_ages(arrays["hiv_births"])
    share[:, 0] = born / (uninfected[:, :, 0].sum(axis=1) + TINY) - lost[:, 0]
    for age in range(1, ADULT):
        earlier = share[:-1, age - 1]
        share[1:, age] = earlier - lost[1:, age] * (1 - earlier) if age < 3 else earlier
    return uninfected * share.clip(0, 1)[:, None]


def _other_deaths(people: Array, survival: Array) -> Array:
    """Of those alive a year before, by the age that they would have reached."""
    dying = 1 - survival[..., None]
    deaths = np.zeros(people.shape)
    for years, before in ((slice(1), people[:1]), (slice(1, None), people[:-1])):
        np.multiply(before[:, :, :-1], dying[years, :, 1:AGES], out=deaths[years, :, 1:])
        deaths[years, :, -1] += before[:, :, -1] * dying[years, :, AGES]
    return deaths

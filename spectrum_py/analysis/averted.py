"""What the programmes have done: the differences from runs without them."""

from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from spectrum_py import cd4
from spectrum_py.ages import ADULT, Array
from spectrum_py.projection.changes import Change
from spectrum_py.results import Outcome, Results, Variation


class Averted(NamedTuple):
    """People in each of the projection's years."""

    deaths_by_art: Array
    adult_infections_by_art: Array
    child_infections_by_pmtct: Array


def has_averted(results: Results) -> bool:
    """Only the CD4 method can take a programme away, and a total has no inputs to do it with."""
    if results.method != "cd4" or not results.projection["aim"] or results.parts:
        return False
    return any(np.nansum(results.series(id)) > 0 for id in ("on_art", "on_pmtct"))


@lru_cache(maxsize=4)
def averted(results: Results, *, responds: bool) -> Averted:
    """Unless transmission `responds`, adults' incidence stays as it was, as in Spectrum.

    A scenario gives the figures of its baseline.
    """
    actual = results.baseline or results
    projection = actual.projection

    def without(factors: dict[str, int]) -> Outcome:
        start = projection.first_year + 1
        changes = tuple(Change(name, "scale", factor, start) for name, factor in factors.items())
        unvaried = Variation.none(len(projection.years))
        return cd4.simulate(replace(projection, changes=changes), unvaried, responds)

    def more(people: Array, indicator: str, age: str = "all") -> Array:
        return people.sum(axis=(1, 2, 3)) - actual.series(indicator, age=age)

    no_art = without({"adult-art": 0, "child-art": 0, "pmtct": 1})
    no_pmtct = without({"pmtct": 0})
    return Averted(
        more(no_art.aids_deaths, "aids_deaths"),
        more(no_art.new_infections[:, :, ADULT:], "new_infections", "15+"),
        more(no_pmtct.new_infections[:, :, :ADULT], "new_infections", "0-14"),
    )

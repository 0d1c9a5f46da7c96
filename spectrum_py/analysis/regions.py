"""Sharing a nation's epidemic between the regions of its EPP file."""

from dataclasses import dataclass

import numpy as np

from spectrum_py import classic
from spectrum_py.ages import TINY, Array
from spectrum_py.projection.attachments import Region
from spectrum_py.projection.curves import complete_curve, with_points
from spectrum_py.results import Results, Variation

_SHARED = ("hiv_population", "new_infections", "aids_deaths", "art_need")


@dataclass(frozen=True)
class RegionResults:
    """At ages 15–49, one value a year. The regions sum to the nation."""

    name: str
    population: Array
    prevalence: Array
    hiv_population: Array
    new_infections: Array
    aids_deaths: Array
    art_need: Array | None


def regional_results(results: Results) -> list[RegionResults]:
    regions = results.projection.regions
    if not regions:
        return []
    sizes = np.array([np.interp(results.years, r.years, r.population) for r in regions]) + TINY
    runs = [_per_adult(results, region) for region in regions]
    population = sizes / sizes.sum(axis=0) * results.series("population", age="15-49")
    shared = {}
    infected = population * np.array([run["hiv_population"] for run in runs]) + TINY * population
    for name in _SHARED:
        if results._has(name, age="15-49"):
            # If no region's own run has any, the nation's go by the regions' people with HIV.
            own = population * np.array([run[name] for run in runs])
            own = np.where(own.any(axis=0), own, infected)
            shared[name] = own / own.sum(axis=0) * results.series(name, age="15-49")
    return [
        RegionResults(
            region.name,
            population[k],
            100 * shared["hiv_population"][k] / population[k],
            shared["hiv_population"][k],
            shared["new_infections"][k],
            shared["aids_deaths"][k],
            shared["art_need"][k] if "art_need" in shared else None,
        )
        for k, region in enumerate(regions)
    ]


def _per_adult(results: Results, region: Region) -> dict[str, Array]:
    """The region's curve, run by the classic method on the nation's people and ART coverage."""
    points = dict(zip(region.years, region.prevalence, strict=True))
    projection = with_points(results.projection, "prevalence", points)
    own = complete_curve(projection, "prevalence").values[-len(results.years) :]
    nation = np.nan_to_num(results.series("prevalence", age="15-49"))
    relative = np.divide(own, nation, out=np.zeros_like(own), where=nation > 0)
    on_art = np.minimum(results.series("on_art", age="15+") * relative, 1e9)
    projection = projection.with_values(driver="prevalence", art_unit="number", art_number=on_art)
    if results.method == "cd4":
        projection = projection.with_values(art_survival=98.0, prevalence_includes_art=True)
    outcome = classic.simulate(projection, Variation.none(len(results.years)))

    def at_15_49(name: str) -> Array:
        return getattr(outcome, name)[:, :, 15:50].sum(axis=(1, 2, 3))

    adults = at_15_49("population") + TINY
    return {name: at_15_49(name) / adults for name in _SHARED} | {"hiv_population": own / 100}

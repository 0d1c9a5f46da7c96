"""The years between the start of the epidemic and a projection that begins later.

A run starts without HIV, so it goes through them to give the first year its people by CD4 stage
and time on ART.
"""

from dataclasses import replace

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.demography.components import Demography
from spectrum_py.notices import Check, Level
from spectrum_py.projection import INPUTS, Projection

RUN_UP = Check("run_up", Level.NOTE)

#: With no record of them, programmes grow in a straight line from none in this year.
_PROGRAMMES_BEGAN = 2000
_PROGRAMMES = ("cd4_art_", "cd4_pmtct_", "cd4_child_art_", "cd4_cotrimoxazole_", "cd4_postnatal_")
_COVERAGE = ("_number", "_percent", "_by_age")


def with_run_up(projection: Projection, start: int) -> Projection:
    """`projection` from `start`: with what was shelved for those years, else its first year's."""
    years = range(start, projection.first_year)
    began = min(max(_PROGRAMMES_BEGAN, start), projection.first_year - 1)
    growth = np.interp(years, (began, projection.first_year), (0, 1))
    values = dict(projection.values)
    for name, value in projection.values.items():
        if not INPUTS[name].yearly:
            continue
        earlier = np.repeat(value[..., :1], len(years), axis=-1)
        if programme := _programme_of(name):
            recorded = any(
                _programme_of(other) == programme and min(shelf, default=years.stop) < years.stop
                for other, shelf in projection.shelved.items()
            )
            earlier *= np.nan if recorded else growth
        for year, entered in projection.shelved.get(name, {}).items():
            if year in years:
                earlier[..., year - start] = entered
        values[name] = np.concatenate([earlier, value], axis=-1)
    # The earlier populations are worked out without migration.
    values["migration"][..., : len(years)] = 0
    return replace(projection, first_year=start, values=values)


def earlier_populations(demography: Demography, run_up: int) -> Array:
    """(year, sex, age) up to the first year: the base population's cohorts, survived backwards."""
    people = np.repeat(demography.base_population[None], run_up + 1, axis=0)
    for t in range(run_up, 0, -1):
        # Ages 79 and 80+ cannot be told apart a year later, so they keep their sizes.
        people[t - 1, :, :79] = people[t, :, 1:80] / demography.survival[t, :, 1:80]
    return people


def _programme_of(name: str) -> str | None:
    found = (
        prefix for prefix in _PROGRAMMES if name.startswith(prefix) and name.endswith(_COVERAGE)
    )
    return next(found, None)

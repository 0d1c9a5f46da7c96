"""What is kept of each year."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import ADULT, AGES, Array
from spectrum_py.cd4.adults.art import ArtRecord
from spectrum_py.cd4.people import STAGES, STEPS


@dataclass
class Counts:
    """Arrays are (sex, age, draw) unless noted. Those above the gap are fields of `Outcome`."""

    population: Array
    hiv_population: Array
    new_infections: Array
    aids_deaths: Array
    on_art: Array
    art_need: Array
    births: Array  # (mother's age, draw)
    hiv_births: Array
    on_pmtct: Array  # (draw,)
    mothers_infected: Array
    cotrimoxazole_need: Array
    on_cotrimoxazole: Array
    untreated_by_cd4: Array  # (sex, stage, draw)
    hiv_net_migration: Array  # (sex, draw)
    art_surplus: Array  # (draw,)

    migrants: Array
    child_infections: Array  # (age at infection, cause, draw): from their mothers
    excess_deaths: Array  # (sex, age from 15, draw)
    #: At 15–49, as (step, draw).
    infections_by_step: Array
    exposure_by_step: Array
    adult_art: ArtRecord
    pmtct_coverage: Array  # (regimen, draw)
    #: Children on ART before the year's deaths, and the target that was within reach.
    children_in_care: Array  # (draw,)
    child_target: Array  # (group, draw)
    children_starting: Array  # (draw,)
    #: `People.adults`, in a run by single ages.
    adults: Array

    @classmethod
    def of_nobody(cls, population: Array) -> Counts:
        """A year without HIV, births or migrants."""
        draws = population.shape[-1]

        def none(*shape: int) -> Array:
            return np.zeros((*shape, draws))

        return cls(
            population=population,
            hiv_population=none(2, AGES),
            new_infections=none(2, AGES),
            aids_deaths=none(2, AGES),
            on_art=none(2, AGES),
            art_need=none(2, AGES),
            births=none(35),
            hiv_births=none(35),
            on_pmtct=none(),
            mothers_infected=none(),
            cotrimoxazole_need=none(),
            on_cotrimoxazole=none(),
            untreated_by_cd4=none(2, STAGES),
            child_infections=none(5, 6),
            hiv_net_migration=none(2),
            art_surplus=none(),
            migrants=none(2, AGES),
            excess_deaths=none(2, AGES - ADULT),
            infections_by_step=none(STEPS),
            exposure_by_step=none(STEPS),
            adult_art=ArtRecord.empty(draws),
            pmtct_coverage=none(7),
            children_in_care=none(),
            children_starting=none(),
            child_target=none(1),
            adults=none(1, 1, 2, AGES - ADULT),
        )

"""leapfrog is another program's answer to the same equations."""

import numpy as np
import pytest

import spectrum_py
from spectrum_py import cd4, engine
from spectrum_py.cd4.bands import SINGLE_AGES
from spectrum_py.cd4.model import Model, Setup
from spectrum_py.cd4.simulation import project
from spectrum_py.projection import INPUTS
from spectrum_py.projection.inputs.cd4_natural_history import ADVANCED
from spectrum_py.results import Variation

YEARS = np.arange(1985, 2024)


def random_projection(seed, country=None):
    random = np.random.default_rng(seed)
    country = country or str(random.choice(["MWI", "KEN", "ZAF", "HTI", "THA", "BRA", "NGA"]))
    projection = cd4.prepare(spectrum_py.new_projection(country, YEARS[0], YEARS[-1]))
    people = projection["base_population"].sum()

    def between(low, high, *rows):
        return np.multiply.outer(random.uniform(low, high, rows), np.ones(len(YEARS)))

    growth = np.interp(YEARS, (random.integers(1998, 2006), 2023), (0, 1))
    peak = random.uniform(0.5, 2.5)
    scale = people * peak / 100
    late = random.integers(2008, 2030) <= YEARS
    changes = {
        entry.name: np.minimum(
            projection[entry.name] * random.uniform(0.7, 1.2, entry.shape(YEARS)), entry.maximum
        )
        for entry in ADVANCED.inputs
        if not entry.choices
    }
    for name, numbers, percents in (
        ("art", between(0.2, 0.5, 2) * scale, between(50, 90, 2)),
        ("pmtct", between(0, 0.005, 7) * scale, between(0, 14, 7)),
        ("child_art", between(0.01, 0.04) * scale, between(40, 80)),
        ("cotrimoxazole", between(0, 0.05) * scale, between(0, 90)),
    ):
        changes[f"cd4_{name}_number"] = np.where(late, np.nan, numbers * growth)
        changes[f"cd4_{name}_percent"] = np.where(late, percents * growth, np.nan)
    for name in ("population_date", "cd4_untreated_mortality", "cd4_after_dropout"):
        changes[name] = str(random.choice(list(INPUTS[name].choices)))
    return projection.with_values(
        **changes,
        cd4_driver="incidence",
        incidence=np.interp(YEARS, (1985, random.integers(1992, 2003), 2023), (0, peak, peak / 4)),
        cd4_art_dropout=between(0, 12),
        cd4_child_art_dropout=between(0, 10),
        cd4_pmtct_retention=between(70, 100, 2),
        cd4_pmtct_dropout=between(0, 3, 2),
        cd4_abortion=between(0, 5),
        cd4_child_other_infections=between(0, 100, 3),
        cd4_prep_number=between(0, 0.002, 2) * people * (YEARS > 2016),
    )


@pytest.mark.parametrize("seed", range(8))
def test_random_inputs(like_leapfrog, seed):
    like_leapfrog(random_projection(seed), YEARS[10:])


def test_mass_emigration_differs_only_by_when_children_leave(like_leapfrog):
    """In a mid-year projection they leave before the year's AIDS deaths here, and after there."""
    ukraine = random_projection(0, "UKR")
    like_leapfrog(ukraine.with_values(population_date="year-end"), YEARS[10:])
    adults_only = ukraine["migration"] * (np.arange(17) >= 3)[:, None]
    like_leapfrog(
        ukraine.with_values(population_date="mid-year", migration=adults_only), YEARS[10:]
    )


def test_art_by_rate_of_initiation(like_leapfrog):
    rates = np.outer((4, 6), np.interp(YEARS, (2002, 2012), (0, 1)))
    by_rate = random_projection(8).with_values(
        cd4_art_start_rate=rates,
        cd4_art_number=np.nan,
        cd4_art_percent=np.nan,
        cd4_art_threshold=999,
    )
    like_leapfrog(by_rate, YEARS[10:])


@pytest.mark.parametrize("seed", [9, 10])
def test_the_same_transmission_rate_gives_the_same_epidemic(like_leapfrog, seed):
    """The curve ends in 1992, and its transmission rate then makes 31 years of the epidemic."""
    import leapfrog_reference

    whole = random_projection(seed).with_values(**leapfrog_reference.ITS_OPTIONS)
    incidence = np.where(YEARS <= 1992, 0.02 * (YEARS > 1985) * 1.2 ** (YEARS - 1986), np.nan)
    projection = whole.with_values(incidence=incidence)
    # With no change, a scenario records the exposure of every year.
    watched = spectrum_py.scenario(projection, 1986, scale={"transmission": 1})
    history = project(Model(Setup.of(watched), Variation.none(len(YEARS)), SINGLE_AGES))
    infections, exposure = (
        np.concatenate([getattr(year, name)[:, 0] for year in history])
        for name in ("infections_by_step", "exposure_by_step")
    )
    rate = np.divide(infections, exposure, out=np.zeros_like(exposure), where=exposure > 0)
    assert np.ptp(rate[80:]) < 1e-9
    to_come = history[1].migrants * (projection["population_date"] == "year-end")
    theirs = leapfrog_reference.run(
        projection,
        incidence_model_choice=1,
        transmission_rate_hts=rate,
        epidemic_start_hts=10,
        initial_incidence=10 * infections[10] / (history[1].population - to_come)[:, 15:50].sum(),
        pwid_sex_ratio=np.full(len(YEARS), -1.0),
    )
    ours = engine.outcome(projection)
    for name, counts in theirs.items():
        expected = counts[10:, :, 15:].sum(axis=(1, 2))
        found = getattr(ours, name)[10:, :, 15:].sum(axis=(1, 2, 3))
        assert found[expected > 200] == pytest.approx(expected[expected > 200], rel=0.01), name

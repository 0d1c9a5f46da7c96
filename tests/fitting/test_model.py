"""The small model against the full CD4 method, and against cases worked by hand."""

from dataclasses import replace

import numpy as np
import pytest

from spectrum_py import engine
from spectrum_py.fitting.group import GroupDraws
from spectrum_py.fitting.model import corrections, simulate, step_times
from spectrum_py.fitting.nation import combine
from spectrum_py.fitting.posterior import transmission
from spectrum_py.fitting.rates import Ageing, rates_of
from spectrum_py.projection.surveillance import Group, Turnover


@pytest.fixture(scope="module")
def rates(truth):
    return rates_of(truth, engine.outcome(truth), Group(""))


@pytest.mark.parametrize("date", ["mid-year", "year-end"])
@pytest.mark.parametrize("unit", ["percent", "number"])
def test_the_same_incidence_gives_the_full_methods_prevalence(truth, unit, date):
    truth = truth.with_values(population_date=date)
    if unit == "number":
        numbers = np.interp(truth.years, (2003, 2018), (0, 2e5))
        truth = truth.with_values(cd4_art_percent=np.nan, cd4_art_number=[numbers, 1.5 * numbers])
    outcome = engine.outcome(truth)
    needed = corrections(rates_of(truth, outcome, Group("")), outcome)
    if date == "mid-year":
        assert needed[: 2004 - 1975] == pytest.approx(1, abs=0.003)  # before ART
    assert needed == pytest.approx(1, abs=0.025)


def test_migration_of_the_first_infected_does_not_multiply_the_seed(truth):
    truth = truth.with_values(population_date="year-end", net_migration=20_000)
    ageing = rates_of(truth, engine.outcome(truth), Group("")).infected_ageing
    assert (ageing.staying + ageing.moving)[:5, :, :7] == pytest.approx(1, abs=0.05)
    assert not ageing.entrants[:10].any()


def closed(rates, **changes):
    """Nobody ages, dies, enters or is treated."""
    staying = np.ones_like(rates.infected_ageing.staying)
    still = Ageing(staying, 0 * staying, 0 * staying[..., 0])
    nothing = {
        name: 0 * getattr(rates, name)
        for name in ("mortality", "art_share", "art_mortality", "early_art_deaths")
    }
    even = {name: np.ones_like(getattr(rates, name)) for name in ("age_ratios", "sex_ratios")}
    rates = replace(rates, uninfected_ageing=still, infected_ageing=still, **nothing, **even)
    return replace(rates, **changes)


def from_a_seed(rates, r):
    imported = np.zeros((10 * len(rates.years), 1))
    imported[0] = 0.01
    return simulate(rates, np.full_like(imported, r), imported)


def test_a_closed_population_follows_the_logistic(rates):
    prevalence, known = 0.001, []
    for _step in range(299):
        prevalence += 0.1 * 0.3 * prevalence * (1 - prevalence)
        known.append(prevalence)
    assert from_a_seed(closed(rates), 0.3).prevalence[:30, 0] == pytest.approx(
        known[8::10], rel=1e-3
    )


def test_art_slows_growth_by_its_share_of_infectiousness(rates):
    treated = closed(
        rates,
        art_share=np.full_like(rates.art_share, 0.5),
        art_infectiousness=0.2 + 0 * rates.art_infectiousness,
    )
    prevalence = from_a_seed(treated, 0.05).prevalence[:, 0]
    # A little faster, because people start ART only in the step after their infection.
    assert np.log(prevalence[20] / prevalence[10]) / 10 == pytest.approx(0.05 * 0.6, rel=0.05)


def test_turnover_sets_a_level_and_loses_nobody(rates):
    epidemic = from_a_seed(closed(rates, turnover=0.1), 0.5)
    assert epidemic.prevalence[-1, 0] == pytest.approx(1 - 0.1 / 0.5, abs=0.01)
    assert np.ptp(epidemic.infected + epidemic.uninfected) < 1e-4 * epidemic.uninfected[0]
    assert epidemic.former_members[-1] == pytest.approx(epidemic.leavers.sum(), rel=1e-4)


def test_the_curve_is_logistic_and_then_walks(rates):
    log_r = np.log(transmission(rates, np.zeros((4, 1)), np.array([[0], [1], [0], [0]])))[:, 0]
    at = dict(zip(step_times(rates).round(1), log_r, strict=True))
    assert at[1993] == pytest.approx(np.log(0.35 * 0.09) / 2)
    assert at[2012] - at[2009] == pytest.approx(3 * 0.06 / np.sqrt(5))
    assert at[2017] == pytest.approx(at[2014])


@pytest.mark.parametrize(
    ("turnover", "infected", "infections"),
    [
        (None, 40 + 18, 6 + 8.82),
        (Turnover(5, "Women", included=True), 40 + 18, 6 + 8.82 - 3),
        (Turnover(5, "Women", included=False), 40 + 18 + 10, 6 + 8.82),
        (Turnover(5), 40 + 18 + 10, 6 + 8.82),
    ],
)
def test_groups_add_up_to_the_nation(turnover, infected, infections):
    def draws(*shares):
        return GroupDraws(1000, (), *(np.full((2, 1), each) for each in shares), None, None)

    groups = [
        Group("Workers", (), ((2000, 100),), turnover=turnover),
        Group("Women", (), ((2000, 900),)),
    ]
    nation = combine(
        groups, [draws(0.4, 0.1, 0.03, 0.1), draws(0.02, 0.01, 0, 0)], range(2000, 2002)
    )
    assert nation.prevalence[1, 0] == pytest.approx(infected / 1000)
    assert nation.incidence[1, 0] == pytest.approx(infections / (60 + 882))

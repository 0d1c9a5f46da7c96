"""Cuts and targets: what stays, what moves, and in which direction."""

from functools import cache

import numpy as np
import pytest

import spectrum_py
from spectrum_py import InputError, engine, run, scenario, scenarios
from spectrum_py.cli import main
from spectrum_py.projection.changes import Change

YEARS = np.arange(1995, 2031)
CUT, AFTER = 2026 - YEARS[0], slice(2026 - YEARS[0], None)


@cache
def country(code="ZMB", peak=1.5, coverage=85, date="year-end"):
    growth = np.interp(YEARS, (2004, 2022), (0, 1))
    return spectrum_py.new_projection(code, YEARS[0], YEARS[-1], method="cd4").with_values(
        cd4_driver="incidence",
        population_date=date,
        incidence=np.interp(YEARS, (1995, 2001, 2030), (0, peak, peak / 6)),
        cd4_art_percent=np.outer((coverage - 8, coverage), growth),
        cd4_pmtct_percent=np.outer((0, 0, 0, 0, 60, 25, 0), growth),
        cd4_child_art_percent=70 * growth,
    )


@cache
def baseline(*arguments):
    return run(country(*arguments))


def ratio(results, indicator, age="15+", base=None):
    return (
        results.series(indicator, age=age)[AFTER]
        / (base or baseline()).series(indicator, age=age)[AFTER]
    )


@pytest.mark.parametrize("driver", ["incidence", "prevalence"])
@pytest.mark.parametrize("first_year", [1996, 2010, 2026])
def test_no_change_gives_the_baseline_back(driver, first_year):
    base = country().with_values(
        cd4_driver=driver, prevalence=baseline().series("prevalence", age="15-49")
    )
    ones = dict.fromkeys(("adult-art", "child-art", "pmtct", "transmission"), 1)
    same, usual = run(scenario(base, first_year, scale=ones)), run(base)
    for name in ("hiv_population", "new_infections", "aids_deaths", "on_art"):
        for age in ("15+", "0-14"):
            assert same.series(name, age=age) == pytest.approx(
                usual.series(name, age=age), rel=1e-3
            )


@pytest.mark.parametrize("driver", ["incidence", "prevalence"])
@pytest.mark.parametrize("name", scenarios.READY_MADE)
def test_the_years_before_are_untouched(name, driver):
    base = country().with_values(
        cd4_driver=driver, prevalence=baseline().series("prevalence", age="15-49")
    )
    changed = run(scenarios.with_changes(base, scenarios.READY_MADE[name].changes(2026)))
    assert np.array_equal(changed.values[:, :CUT], run(base).values[:, :CUT], equal_nan=True)


@pytest.mark.parametrize("seed", range(10))
def test_a_cut_costs_lives_in_every_year_and_growth_saves_them(seed):
    random = np.random.default_rng(seed)
    setting = (
        str(random.choice(["KEN", "HTI", "THA", "NGA", "UKR"])),
        random.uniform(0.1, 3),
        random.uniform(30, 85),
        str(random.choice(["mid-year", "year-end"])),
    )
    factor = random.uniform(1.02, 1.1) if seed % 3 == 0 else random.uniform(0, 0.98)
    changed = run(scenario(country(*setting), 2026, scale={"adult-art": factor}))
    base, harm = baseline(*setting), np.sign(1 - factor)
    assert ratio(changed, "on_art", base=base) == pytest.approx(factor, abs=0.01)
    for indicator in ("aids_deaths", "new_infections"):
        assert (harm * (ratio(changed, indicator, base=base) - 1) > 0).all(), indicator
    # Those whom more ART keeps alive go on to have births and TB, which in time offsets its gain.
    years = slice(None if factor < 1 else 3)
    for indicator, age in (("new_infections", "0-14"), ("tb_cases", "15+")):
        assert (harm * (ratio(changed, indicator, age, base)[years] - 1) > 0).all(), indicator


def test_incidence_follows_the_equation():
    """Once the cut is complete, it is the baseline's times the ratio of (U + (1 − ω)·A) / N."""

    def pressure(results):
        infected, treated, everyone = (
            results.series(name, age="15-49") for name in ("hiv_population", "on_art", "population")
        )
        at_ends = (infected - 0.8 * treated) / everyone
        return (at_ends[CUT + 1 :] + at_ends[CUT:-1]) / 2

    cut = run(scenario(country(), 2026, scale={"adult-art": 0.7}))
    assert ratio(cut, "incidence", "15-49")[1:] == pytest.approx(
        pressure(cut) / pressure(baseline()), rel=0.02
    )


def test_transmission_is_scaled_within_the_year():
    halved = run(scenario(country(), 2026, scale={"transmission": 0.5}))
    assert ratio(halved, "new_infections")[0] == pytest.approx(0.5, rel=0.03)


def test_mothers_lose_art_with_other_women_unless_pmtct_is_protected():
    cut, protected = (
        run(scenario(country(), 2026, scale={"adult-art": 0.5} | more))
        for more in ({}, {"pmtct": 1})
    )
    assert ratio(protected, "on_pmtct", "all") == pytest.approx(1)
    assert ratio(cut, "on_pmtct", "all")[1] == pytest.approx(0.5, abs=0.05)


def test_a_cut_to_child_art_costs_children_s_lives_at_once():
    cut = run(scenario(country(), 2026, scale={"child-art": 0.6}))
    assert ratio(cut, "on_art", "0-14") == pytest.approx(0.6, abs=0.02)
    assert (ratio(cut, "aids_deaths", "0-14") > 1).all()


def test_after_an_interruption_coverage_returns_and_the_harm_stays():
    paused = run(scenario(country(), 2026, until=2026, scale={"adult-art": 0.5}))
    assert ratio(paused, "art_coverage") == pytest.approx([0.5, 1, 1, 1, 1], abs=0.02)
    assert (ratio(paused, "aids_deaths") > 1).all()


def test_a_target_is_reached_in_a_straight_line_and_stays():
    raised = run(
        scenario(
            country(), 2026, until=2028, target={"adult-art": 94, "child-art": 85, "pmtct": 97}
        )
    )
    women = raised.series("art_coverage", "female", "15+")[CUT - 1 :]
    assert women == pytest.approx([*np.linspace(women[0], 94, 4), 94, 94], abs=0.1)
    assert raised.series("art_coverage", age="0-14")[-2:] == pytest.approx(85, abs=1.5)
    assert (raised.series("on_pmtct") / raised.series("hiv_pregnant_women").clip(1))[
        -1
    ] == pytest.approx(0.97)


def test_holding_keeps_the_coverage_of_the_year_before():
    held = run(scenarios.with_changes(country(), scenarios.READY_MADE["hold"].changes(2016)))
    coverage = held.series("art_coverage", "male", "15+")[2016 - YEARS[0] :]
    assert np.ptp(coverage) < 0.2


@pytest.mark.parametrize("knowing", [75, 92])
def test_the_three_95s_are_reached(knowing):
    in_2022 = np.tile(np.where(YEARS == 2022, 1, np.nan), (3, 1))
    base = country("ZMB", 1.5, 70).with_values(
        status_known_percent=knowing * in_2022, suppressed_percent=85 * in_2022
    )
    reached = run(scenarios.with_changes(base, scenarios.READY_MADE["95-95-95"].changes(2026)))
    for name in ("know_status", "on_art_of_known", "suppressed_of_on_art"):
        assert reached.series(name, age="15+")[-1] > 94.5, name
    art_alone = run(
        scenario(base, 2026, target={"adult-art": reached.series("art_coverage", age="15+")[-1]})
    )
    assert reached.series("new_infections")[-1] < 0.9 * art_alone.series("new_infections")[-1]


def test_after_the_last_data_infections_follow_treatment_without_a_jump():
    prevalence = np.where(YEARS <= 2015, baseline().series("prevalence", age="15-49"), np.nan)
    carried = country().with_values(cd4_driver="prevalence", prevalence=prevalence)
    infections = run(carried).series("new_infections", age="15+")[2014 - YEARS[0] :]
    assert np.abs(np.diff(np.log(infections))).max() < 0.15
    untreated = run(
        carried.with_values(cd4_art_percent=carried["cd4_art_percent"] * (YEARS <= 2015))
    )
    assert untreated.series("new_infections")[-1] > 2 * infections[-1]


def test_every_draw_responds_to_a_cut():
    from spectrum_py.uncertainty.sampling import sample

    cut, variation = scenario(country(), 2026, scale={"adult-art": 0.7}), sample(country(), 8, 0)
    after, before = (
        engine.sampler(p)(variation).new_infections.sum(axis=(1, 2)) for p in (cut, country())
    )
    assert after[:CUT] == pytest.approx(before[:CUT], rel=1e-9)
    assert (after[-1] > 1.3 * before[-1]).all()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"scale": {"art": 0.7}}, "“art” cannot be changed. Choose from adult-art"),
        ({"scale": {"pmtct": -1}}, "PMTCT: the factor must be from 0 to 10"),
        ({"scale": {"pmtct": float("nan")}}, "the factor must be"),
        (
            {"target": {"adult-art": 120}},
            "Adult ART: the target must be a percentage from 0 to 100",
        ),
        ({"scale": {"pmtct": 1}, "target": {"pmtct": 90}}, "both a factor and a target"),
        ({"scale": {"pmtct": 1}, "until": 2020}, "ends in 2020, before it begins in 2026"),
        ({"last_year": 2024}, "cannot begin in 2026. Choose a year from 1996 to 2024"),
    ],
)
def test_bad_changes_are_refused_with_their_cause(arguments, message):
    with pytest.raises(InputError, match=message):
        scenario(country(), 2026, **arguments)


def test_the_classic_method_must_move_to_cd4_first():
    classic = country().with_values(method="classic")
    with pytest.raises(InputError, match="--method cd4"):
        scenario(classic, 2026, scale={"adult-art": 0.7})
    moved = scenario(classic, 2026, scale={"adult-art": 0.7}, method="cd4")
    with pytest.raises(InputError, match="CD4 method only"):
        run(moved, "classic")


def test_the_command_saves_a_scenario_that_remembers_its_changes(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    spectrum_py.save(country(), "base.spectrum")
    line = "scenario base.spectrum --language en --from 2026 --last-year 2035 -o cut.spectrum"
    assert main([*line.split(), "--scale", "adult-art=0,7", "--target", "pmtct=95"]) == 0
    assert "Adult ART cut by 30% from 2026" in capsys.readouterr().err
    saved = spectrum_py.load("cut.spectrum")
    assert saved.title == "Zambia: Adult ART cut by 30% from 2026…"
    assert saved.changes == (
        Change("adult-art", "scale", 0.7, 2026),
        Change("pmtct", "target", 95, 2026, 2035),
    )
    assert main([*line.split(), "--scale", "adult-art"]) == 1
    assert "such as adult-art=0.7" in capsys.readouterr().err

"""Each check is silent on a sound projection, and speaks when one thing is spoiled."""

from dataclasses import replace

import numpy as np
import pytest

import spectrum_py
from spectrum_py import run, scenarios
from spectrum_py.analysis.totals import total
from spectrum_py.checks.epidemic import jumps_in
from spectrum_py.cli import main
from spectrum_py.projection.antenatal import antenatal_prevalence
from spectrum_py.projection.changes import Change
from spectrum_py.projection.curves import with_points
from spectrum_py.projection.differences import changed_inputs
from spectrum_py.projection.surveillance import AgeSurvey, Group, Observation
from spectrum_py.reports.charts.time_series import indicator_chart

YEARS = np.arange(1980, 2013)
T = 2010 - 1980
GROWTH = np.clip((YEARS - 2000) / 12, 0, 1)


def in_2010(values):
    return np.where(YEARS == 2010, np.array(values, float)[..., None], np.nan)


@pytest.fixture(scope="module")
def sound():
    projection = spectrum_py.new_projection("ZMB", 1980, 2012).with_values(
        driver="incidence",
        incidence=2 * np.exp(-(((YEARS - 1997) / 9) ** 2)) * (YEARS > 1980),
        art_percent=30 * GROWTH,
        pmtct_percent=50 * GROWTH,
        child_art_percent=30 * GROWTH,
        tb_country_cases=in_2010(50_000),
    )
    return scenarios.with_mortality_matched(projection)


@pytest.fixture(scope="module")
def results(sound):
    return run(sound)


def failed(projection, **changes):
    warnings = run(projection.with_values(**changes)).warnings
    return {warning.check: warning for warning in warnings if warning.level != "note"}


def test_a_sound_projection_has_only_notes(sound):
    assert not failed(sound)


@pytest.mark.parametrize(
    ("changes", "check", "level", "tab"),
    [
        ({"art_percent": 0, "child_art_percent": 0}, "no_art", "serious", "adult_art"),
        ({"art_percent": 0}, "no_art", "serious", "adult_art"),
        ({"child_art_percent": 0}, "no_child_art", "caution", "child_treatment"),
        ({"pmtct_percent": 0}, "no_pmtct", "serious", "mother_to_child"),
        ({"tb_country_cases": np.nan}, "tb_not_scaled", "caution", "tuberculosis"),
        ({"total_fertility": 3.0}, "default_demography", "serious", "fertility"),
        (
            {"status_known_percent": in_2010([90, 1, 90])},
            "art_above_known",
            "caution",
            "know_status",
        ),
        ({"status_known_number": in_2010([1e7] * 3)}, "known_above_hiv", "caution", "know_status"),
        (
            {"viral_load_tested": 5, "viral_load_suppressed": 6},
            "suppressed_above_tested",
            "caution",
            "viral_suppression",
        ),
        ({"viral_load_tested": 5}, "viral_load_half_entered", "caution", "viral_suppression"),
        ({"anc_prevalence": in_2010(2)}, "antenatal_prevalence", "caution", "fertility_reduction"),
        (
            {"anc_testing": in_2010([9e6, *[np.nan] * 7])},
            "antenatal_births",
            "caution",
            "fertility",
        ),
        (
            {"anc_testing": in_2010([5, 6, *[np.nan] * 6])},
            "antenatal_counts",
            "caution",
            "anc_testing",
        ),
    ],
)
def test_one_fault_fails_one_check(sound, changes, check, level, tab):
    assert [(w.check, w.level, w.tab) for w in failed(sound, **changes).values()] == [
        (check, level, tab)
    ]


def test_the_cd4_method_has_its_own_tabs_and_checks_pmtct_against_need(sound):
    moved = run(sound, "cd4").projection
    found = failed(
        moved,
        cd4_art_percent=0,
        cd4_pmtct_percent=0,
        cd4_pmtct_number=in_2010([1e5] * len(moved["cd4_pmtct_number"])),
    )
    assert found["no_art"].tab == "cd4_adult_art"
    too_many = failed(moved, cd4_art_percent=np.nan, cd4_art_number=in_2010([2e6, 2e6]))
    assert too_many["adult_art_above_need"].level == "serious"
    assert "2010" in found["pmtct_above_need"] and found["pmtct_above_need"].tab == "cd4_pmtct"


def test_a_default_is_named_until_it_is_changed(sound):
    def named(projection):
        return " ".join(w for w in run(projection).warnings if w.check == "defaults_in_use")

    moved = run(sound, "cd4").projection
    assert "Adults lost to follow-up" in named(moved)
    assert "Adults lost to follow-up" not in named(moved.with_values(cd4_art_dropout=7.7))


def test_a_jump_is_told_from_a_fast_epidemic(sound):
    assert not jumps_in(1e5 / (1 + np.exp(-0.9 * (np.arange(40) - 12)))).any()
    step = np.where(np.arange(20) < 12, 1000.0, 1500.0)
    assert np.flatnonzero(jumps_in(step)).tolist() == [12]
    assert not jumps_in(step / 50).any()
    doubled = sound["incidence"] * np.where(YEARS >= 2004, 2, 1)
    assert "jump in 2004 " in failed(sound, incidence=doubled)["jump_in_infections"]
    until_2009 = np.where(YEARS < 2010, 90 * GROWTH, 0)
    stopped = failed(sound, art_percent=until_2009, programmes_carry_on=False)
    assert stopped["jump_in_deaths"].tab == "adult_art"


def test_flat_prevalence_is_serious_on_the_classic_method_only(sound):
    def curve(points):
        return with_points(sound, "prevalence", {1980: 0, 1995: 12} | points).with_values(
            driver="prevalence"
        )

    found = failed(curve({2008: 13}))["flat_prevalence"]
    assert found.level == "serious" and "flat in 2009–2012" in found
    assert "2006–2012" in failed(curve(dict.fromkeys(range(2005, 2013), 13)))["flat_prevalence"]
    assert "flat_prevalence" not in failed(curve({2008: 13, 2015: 12}))
    assert "flat_prevalence" not in failed(curve({2008: 13}), method="cd4")


def test_antenatal_prevalence_counts_every_woman_of_known_status(sound, results):
    counts = sound.with_values(anc_testing=in_2010([1000, 850, 20, 80, 0, 0, 900, 70]))
    assert antenatal_prevalence(counts)[T] == pytest.approx(10)
    assert "pmtct_above_diagnosed" in failed(counts)
    assert not failed(
        sound, anc_prevalence=in_2010(1.15 * results.series("prevalence_pregnant")[T])
    )


def test_surveys_by_age(sound, results):
    ages = [f"{age}-{age + 4}" for age in range(15, 50, 5)]
    true = np.full((2, 17), np.nan)
    true[:, 3:10] = [
        [results.series("prevalence", s, a)[T] for a in ages] for s in ("male", "female")
    ]

    def found(factor, tested=2000, used=True):
        blank = true * np.nan
        survey = AgeSurvey("DHS", 2010, true * factor, blank, blank, true * 0 + tested, used)
        return failed(replace(sound, age_surveys=(survey,)))

    assert not found(1.05) and not found(1.5, tested=5) and not found(1.5, used=False)
    projected = results.series("prevalence", age="15-49")[T]
    assert f"{1.5 * projected:.1f}% in adults" in found(1.5)["survey_prevalence"]
    assert "in men" in found(np.array([[1.3], [0.8]]))["survey_age_and_sex"]
    assert "groups of age" in found(1 + 0.4 * (-1) ** np.arange(17))["survey_age_and_sex"]


def test_surveys_of_regions_are_weighted_by_their_size(sound, results):
    def found(urban, rural):
        groups = tuple(
            Group(name, (Observation("survey", "DHS", 2010, percent, None, 0.3),), ((2000, size),))
            for name, percent, size in (("Urban", urban, 1), ("Rural", rural, 3))
        )
        return failed(replace(sound, surveillance=groups)).get("survey_prevalence")

    projected = results.series("prevalence", age="15-49")[T]
    assert not found(1.9 * projected, 0.7 * projected)
    assert "5.0% in adults" in found(8, 4)


def test_what_changed_since_last_years_file(sound):
    previous = scenarios.change_years(sound, 1980, 2010).with_values(father_age_gap=5)
    revised = sound.with_values(incidence=sound["incidence"] * np.where(YEARS >= 2008, 1.25, 1))
    changes = [(entry.name, years) for entry, years in changed_inputs(previous, revised)]
    assert changes == [("incidence", [2008, 2009, 2010]), ("father_age_gap", [])]
    found = [w for w in spectrum_py.check(revised, previous) if "last_round" in w.check]
    assert [w.level for w in found] == ["caution", "note", "note"]
    assert "New infections in adults" in found[0] and "2008–2010" in found[0]
    assert spectrum_py.check(sound, sound) == run(sound).warnings


def test_the_command(sound, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    spectrum_py.save(sound, "good.spectrum")
    spectrum_py.save(sound.with_values(pmtct_percent=0), "bad.spectrum")

    def call(line):
        return main([*line.split(), "--language", "en"]), *capsys.readouterr()

    status, out, _ = call("check good.spectrum --strict")
    assert status == 0 and "No check fails." in out
    status, out, _ = call("check bad.spectrum --previous good.spectrum")
    assert status == 0 and "Serious: No woman receives PMTCT" in out and "› Mother-to-child" in out
    assert "PMTCT coverage: changed since the last round in 2001–2012." in out
    assert call("check bad.spectrum --strict")[0] == 2
    status, out, err = call("check missing.spectrum good.spectrum")
    assert status == 1 and "missing.spectrum" in err and "good.spectrum" in out
    _, out, err = call("run bad.spectrum --csv - --ages 10-19,50+")
    assert "No woman receives PMTCT" in err and "hiv_population,female,50+,2012" in out
    assert "10–19" in call("run good.spectrum --ages 10-19")[1]


def test_figures_to_compare_with_are_drawn_as_points(sound):
    entered = run(sound.with_values(anc_prevalence=in_2010(9), last_round=in_2010(range(1, 7))))
    for id, age, value in (("prevalence_pregnant", "all", 9), ("new_infections", "0-14", 5)):
        chart = indicator_chart([entered], id, age=age)
        assert chart.series[1].points and chart.series[1].values[list(chart.x).index(2010)] == value
        assert len(indicator_chart([run(sound)], id, age=age).series) == 1


def test_what_a_scenario_changes_is_no_jump(sound):
    moved = run(sound, "cd4").projection
    doubled = scenarios.with_changes(moved, [Change("transmission", "scale", 2.5, 2004)])
    assert jumps_in(run(doubled).series("new_infections", age="15+")).any()
    assert "jump_in_infections" not in failed(doubled)


def test_a_total_is_provisional_if_one_part_is(sound):
    untreated = sound.with_title("North").with_values(art_percent=0)
    assert not total([sound, sound], "Sum")._provisional
    assert total([sound, untreated], "Sum").warnings[0].startswith("North: No adult is on ART")

"""Whole fits to simulated data, and what the projection then says about them."""

from dataclasses import replace

import numpy as np
import pytest
from simulated_surveillance import country, measured

import spectrum_py
from spectrum_py import InputError, cli, scenarios
from spectrum_py.checks.fit import fit_warnings
from spectrum_py.errors import Cancelled
from spectrum_py.fitting import sampler
from spectrum_py.fitting.age_ratios import prevalence_by_age, survey_errors
from spectrum_py.fitting.curve import fit_curve
from spectrum_py.formats.surveillance_table import write_surveillance_table
from spectrum_py.projection.surveillance import AgeSurvey, Group, Observation, Turnover

SINCE_1995 = slice(25, None)


def adults(projection, indicator="prevalence"):
    return spectrum_py.run(projection).series(indicator, age="15-49")


def checks(projection):
    return {notice.check: notice for notice in fit_warnings(projection)}


def test_the_fit_finds_the_true_epidemic(fitted, truth):
    assert fitted.fit.converged
    for name, near in (("prevalence", 0.03), ("incidence", 0.15)):
        median, lower, upper = getattr(fitted.fit, name)[:, SINCE_1995]
        true = adults(truth, name)[SINCE_1995]
        assert ((lower < true) & (true < upper)).all()
        assert median == pytest.approx(true, rel=near)
    assert np.ptp(fitted.fit.prevalence[:, 2010 - 1970]) < 2


def test_the_projection_reproduces_the_fit_and_its_ranges(fitted):
    results = spectrum_py.run(fitted, draws=24)
    assert results.series("prevalence", age="15-49") == pytest.approx(
        fitted.fit.prevalence[0], abs=0.25
    )
    assert "fit_not_followed" not in {notice.check for notice in results.warnings}
    halved = fitted.with_values(cd4_progression=fitted["cd4_progression"] / 2)
    assert "fit_not_followed" in {notice.check for notice in spectrum_py.run(halved).warnings}
    lower, upper = results.bounds("incidence", age="15-49")
    width = (upper - lower) / (fitted.fit.incidence[2] - fitted.fit.incidence[1] + 1e-9)
    assert np.median(width[SINCE_1995]) == pytest.approx(1, abs=0.35)


def test_the_command_gives_the_same_fit_from_a_spreadsheet(fitted, with_data, tmp_path, capsys):
    file, table, out = (str(tmp_path / name) for name in ("a.spectrum", "a.xlsx", "b.spectrum"))
    spectrum_py.save(country(2018), file)
    write_surveillance_table(table, with_data.surveillance)
    assert cli.main(["fit", file, "--data", table, "-o", out, "--language", "en"]) == 0
    again = spectrum_py.load(out)
    assert again.fit.prevalence == pytest.approx(fitted.fit.prevalence, rel=1e-3)
    assert "fit_out_of_date" not in checks(again)
    assert f"{again.fit.prevalence[0, 30]:.2f}" in capsys.readouterr().out


@pytest.fixture(scope="module")
def two_groups(truth):
    """Fitted in two processes, for a projection that begins after the epidemic."""
    women = measured(truth, np.random.default_rng(2), 3, "Others")
    wrong = (
        Observation("sentinel", "Site 1", 2001, 70, 400),
        Observation("survey", "Odd", 2012, 25, None, 2),
    )
    women = replace(women, observations=women.observations + wrong)
    values = tuple(
        Observation("sentinel", site, year, percent, 300)
        for site in "AB"
        for year, percent in ((1992, 30), (2000, 48), (2008, 44), (2015, 38))
    )
    workers = Group("Workers", values, ((2000, 5e4),), True, 0, Turnover(6, "Others"), 1978)
    late = scenarios.change_years(country(2018), 1985, 2018)
    return fit_curve(replace(late, surveillance=(workers, women)), workers=2)


def test_a_value_that_disagrees_is_named(two_groups):
    found = checks(two_groups)
    assert "Site 1, 2001 is 70%" in found["fit_misses_clinics"]
    assert "Odd, 2012 is 25%" in found["fit_misses_survey"]


def test_sub_populations_with_turnover_sum_to_the_nation(two_groups):
    fitted = two_groups
    first, second = (np.array(region.prevalence) for region in fitted.regions)
    assert first[fitted.fit.years.index(2008)] == pytest.approx(44, abs=4)
    assert fitted.fit.prevalence[0] == pytest.approx((first + 20 * second) / 21, abs=0.1)
    assert adults(fitted)[10:] == pytest.approx(fitted["prevalence"][10:], abs=0.6)
    assert "no survey" in checks(fitted)["fit_weak_data"]


def test_a_fit_that_did_not_converge_says_so_everywhere(with_data, monkeypatch, tmp_path, capsys):
    monkeypatch.setattr(sampler, "MOST_ROUNDS", 1)
    with pytest.warns(UserWarning, match="did not converge"):
        fitted = spectrum_py.fit(with_data)
    spectrum_py.save(fitted, file := str(tmp_path / "a.spectrum"))
    first = spectrum_py.run(spectrum_py.load(file)).warnings[0]
    assert (first.check, first.level) == ("fit_not_converged", "serious")
    assert cli.main(["fit", file, "-o", str(tmp_path / "b.spectrum"), "--language", "en"]) == 1
    assert all("did not converge" in text for text in capsys.readouterr())


def test_changed_data_or_treatment_make_it_out_of_date(fitted):
    (group,) = fitted.surveillance
    off = replace(group.observations[0], used=False)

    def with_values(*values):
        return replace(fitted, surveillance=(replace(group, observations=values),))

    assert (
        "Surveillance data" in checks(with_values(off, *group.observations[1:]))["fit_out_of_date"]
    )
    assert "follow-up" in checks(fitted.with_values(cd4_art_dropout=9))["fit_out_of_date"]
    assert list(checks(fitted.with_values(incidence=1, cd4_art_dropout=9))) == ["fit_replaced"]
    for same in (
        with_values(replace(off, year=1981), *reversed(group.observations)),
        spectrum_py.scenario(fitted, 2015, scale={"adult-art": 0.5}),
        fitted.with_title("Other").with_values(cd4_pmtct_percent=10),
        scenarios.change_years(fitted, 1970, 2030),
        scenarios.change_years(fitted, 1970, 2015),
    ):
        assert not {"fit_out_of_date", "fit_replaced"} & checks(same).keys()


def test_progress_can_cancel(with_data):
    def cancel(done, total):
        raise Cancelled

    with pytest.raises(Cancelled):
        spectrum_py.fit(with_data, progress=cancel)


SITE = tuple(Observation("sentinel", "A", year, 5, 300) for year in (1995, 2000, 2005))


@pytest.mark.parametrize(
    ("groups", "message"),
    [
        ((), "no surveillance data"),
        ([SITE[:2]], "G0: too few data.* not 2"),
        ([(*SITE, Observation("sentinel", "B", 2001, 5))], "B, 2001: the number tested is missing"),
        ([(*SITE, Observation("census", "", 2001, 105, 9))], "105 is not a percentage"),
        ([(*SITE, Observation("survey", "S", 2001, 5))], "standard error or the number tested"),
        ([(*SITE, Observation("survey", "S", 2001, 0, 900))], "above 0%"),
        ([(*SITE, Observation("sentinel", "A", 2025, 5, 9))], "after the projection's last year"),
        ([(*SITE, Observation("sentinel", "A", 1975, 5, 9))], "first infections"),
        ([(*SITE, SITE[0])], "A, 1995: it is given twice"),
        ([SITE, SITE], "G0: its population"),
    ],
)
def test_data_that_cannot_be_fitted_are_refused_with_their_place(groups, message):
    groups = tuple(Group(f"G{k}", values) for k, values in enumerate(groups))
    with pytest.raises(InputError, match=message):
        spectrum_py.fit(replace(country(2018), surveillance=groups))


def test_the_age_and_sex_ratios_are_recovered_from_surveys_of_another_level(truth):
    ratios = truth["incidence_ratios"].copy()
    ratios[1, 0] *= 0.5
    other = truth.with_values(
        incidence_ratios=ratios, incidence_sex_ratio=1.3 * truth["incidence_sex_ratio"]
    )
    results = spectrum_py.run(other)
    blank, years = np.full((2, 17), np.nan), (2004, 2015)
    surveys = tuple(
        AgeSurvey(
            str(year),
            year,
            0.8 * prevalence_by_age(results, year),
            blank,
            blank,
            np.full((2, 17), 20_000),
        )
        for year in years
    )
    fitted = spectrum_py.fit(replace(truth, age_surveys=surveys), part="ratios")
    assert np.abs(survey_errors(fitted)).max() < 0.5
    assert fitted["incidence_sex_ratio"] == pytest.approx(other["incidence_sex_ratio"], rel=0.03)
    assert fitted["incidence_ratios"][:, :5] == pytest.approx(ratios[:, :5], rel=0.1)

"""A known epidemic is published as UNAIDS would, rounded, and must be found again."""

import numpy as np
import pytest

from spectrum_py import InputError, load, new_projection, run, save
from spectrum_py.cli import main

YEARS = np.arange(1970, 2023)
CURVE = [["Year", "Prevalence (%)"], [1990, 3], [2000, 9], [2010, 7], [2018, 6]]


@pytest.fixture(scope="module")
def truth():
    projection = new_projection("TZA", 1970, 2022, method="cd4")
    since, grown = np.maximum(YEARS - 1978, 1e-9), np.interp(YEARS, (2003, 2018), (0, 1)) ** 1.3
    projection = projection.with_values(
        cd4_driver="incidence",
        incidence=1.4 * np.exp(-(np.log(since / 16) ** 2) / 0.55),
        incidence_sex_ratio=1.15,
        cd4_fertility_factor=1.3,
        cd4_art_number=np.outer((3.2e5, 4.8e5), grown),
        cd4_child_art_number=4e4 * grown,
        cd4_pmtct_percent=np.outer((0, 0, 0, 0, 45, 40, 0), grown),
    )
    return run(projection)


@pytest.fixture(scope="module")
def published(truth, tmp_path_factory):
    def two_figures(values):
        return [f"{float(f'{value:.2g}'):.0f}" for value in values]

    incidence = truth.series("incidence", age="15-49")
    mothers = truth.series("hiv_pregnant_women")
    columns = {
        "Adult (15-49) prevalence (%)": truth.series("prevalence", age="15-49").round(1),
        "Adult (15-49) incidence (%)": incidence.round(2),
        "Adult (15-49) incidence (%) low": (0.8 * incidence).round(2),
        "Women (15+) living with HIV": two_figures(truth.series("hiv_population", "female", "15+")),
        "Adults (15+) living with HIV": two_figures(truth.series("hiv_population", age="15+")),
        "AIDS-related deaths in adults (15+)": [1] * len(YEARS),
        "Mothers needing antiretrovirals for PMTCT": two_figures(mothers),
    }
    since_2010 = {
        "Number of adults (15+) receiving ART": truth.projection["cd4_art_number"].sum(0).round(),
        "Number of children (0-14) receiving ART": truth.projection["cd4_child_art_number"].round(),
        "PMTCT coverage (%)": truth.projection["cd4_pmtct_percent"].sum(0).round(),
    }
    columns |= {name: np.where(YEARS >= 2010, v.astype(int), "") for name, v in since_2010.items()}
    lines = [",".join(["Year", *columns])] + [
        ",".join(map(str, [YEARS[t], *(column[t] for column in columns.values())]))
        for t in range(1990 - 1970, 2019 - 1970)
    ]
    path = tmp_path_factory.mktemp("published") / "estimates.csv"
    path.write_text("\n".join(lines))
    return path


@pytest.fixture(scope="module")
def found(published):
    return run(new_projection("Tanzania", 1970, 2022, data=published))


@pytest.mark.parametrize(
    ("key", "within"),
    [
        (("hiv_population", "both", "15+"), 0.04),
        (("new_infections", "both", "15+"), 0.06),
        (("aids_deaths", "both", "15+"), 0.15),
        (("hiv_pregnant_women",), 0.1),
        (("hiv_population", "both", "0-14"), 0.2),
    ],
)
def test_the_epidemic_is_found_again(truth, found, key, within):
    assert found.series(*key)[30:49] == pytest.approx(truth.series(*key)[30:49], rel=within)


def test_the_share_of_women_is_found_for_recent_years(truth, found):
    ours, true = (
        (
            r.series("hiv_population", "female", "15+")
            / r.series("hiv_population", age="15+").clip(1)
        )
        for r in (found, truth)
    )
    assert ours[39:49].mean() == pytest.approx(true[39:49].mean(), abs=0.01)


def test_programmes_are_as_published_with_early_years_supplied(truth, found):
    projection = found.projection
    on_art = projection["cd4_art_number"].sum(axis=0)
    assert on_art[40:49] == pytest.approx(truth.projection["cd4_art_number"].sum(0)[40:49], abs=2)
    assert (np.diff(on_art[32:41]) > 0).all()
    assert "2002–2009: an assumed growth" in projection.sources["cd4_art_number"]
    for name in ("prevalence", "incidence", "cd4_art_number", "cd4_pmtct_percent"):
        assert "estimates.csv" in projection.sources[name]
    assert "Cotrimoxazole: still missing." in projection.report.not_taken


def test_the_years_after_the_data_carry_on_calmly(found):
    assert found.method == "cd4"
    assert not [warning for warning in found.warnings if warning.level == "serious"]
    for name, most in (("new_infections", 0.1), ("art_coverage", 0.05)):
        values = found.series(name, age="15+")[48:]
        assert np.abs(values[1:] / values[:-1] - 1).max() < most
    assert (np.diff(found.series("art_coverage", age="15+")[48:]) > -0.1).all()


def test_the_published_bounds_give_the_range(found):
    ours = found.projection["incidence"][30]
    assert found.projection["curve_low"][30] == pytest.approx(0.8 * ours, rel=0.02)


def test_a_later_first_year_gives_the_same_epidemic(published, found):
    later = run(new_projection("TZA", 2005, 2015, data=[published]))
    assert later.years == range(2005, 2016)
    assert later.series("aids_deaths") == pytest.approx(found.series("aids_deaths")[35:46], rel=0.1)


def test_the_command_combines_files_and_coverage_is_of_everyone_with_hiv(table, tmp_path, capsys):
    coverage = [["Year", "Coverage of people receiving ART (%)"], [2016, 50], [2018, 60]]
    files = ("--data", table(CURVE, "curve.csv"), "--data", table(coverage, "art.csv"))
    words = (
        "new",
        "--country",
        "TZA",
        "--last-year",
        "2020",
        *files,
        "-o",
        tmp_path / "a.spectrum",
    )
    assert main([*map(str, words), "--language", "en"]) == 0
    assert "PMTCT: still missing." in capsys.readouterr().err
    projection = load(tmp_path / "a.spectrum")
    on_art = projection["cd4_art_number"][:, 48].sum() + projection["cd4_child_art_number"][48]
    results = run(projection)
    assert on_art / results.series("hiv_population")[48] == pytest.approx(0.6, abs=0.005)
    assert results.series("prevalence", age="15-49")[48] == pytest.approx(6, abs=0.01)
    save(projection, tmp_path / "b.spectrum")
    assert load(tmp_path / "b.spectrum") == projection


def test_a_late_curve_and_one_that_contradicts_itself_are_warned_of(table, found):
    rows = [[*CURVE[0], "Incidence (%)"], *([year, 2, 3] for year in range(2005, 2020))]
    late, contradicted = new_projection("TZA", data=table(rows)).report.warnings[:2]
    assert "first figure is of 2005" in late and "Check their units" in contradicted
    assert not found.projection.report.warnings


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["Year", "Adults on ART"], [2018, 5000]], "no prevalence or incidence, for Tanzania"),
        ([["Year", "AIDS deaths"], [2018, 5000]], "table.csv: it has no prevalence"),
        ([["Country", *CURVE[0]], ["Kenya", *CURVE[1]]], "for Kenya, but the projection is for"),
    ],
)
def test_a_file_that_cannot_serve_says_what_it_lacks(table, rows, cause):
    with pytest.raises(InputError, match=cause):
        new_projection("TZA", data=table(rows))

"""The CD4 method's defaults, against real Spectrum files and UNAIDS's estimates.

With `-s`, pytest prints the figures of docs/methods/cd4-defaults.md.
"""

from collections import defaultdict

import numpy as np
import openpyxl
import pytest

import spectrum_py
from spectrum_py import cd4
from spectrum_py.projection.defaults import cd4 as defaults

TRANSMISSION = {
    "cd4_birth_transmission",
    "cd4_breastfeeding_transmission",
    "cd4_incident_transmission",
}
#: What a file's team changed, or Spectrum revised after the file was made.
OWN = {
    "france-v6.43": set(),
    "malawi-v6.35": {*TRANSMISSION, "cd4_art_mortality_trend"},
    "south-africa-goals-v6.44": {
        *TRANSMISSION,
        "cd4_art_mortality_trend",  # Goals lowers it.
        *("cd4_art_mortality", "cd4_art_priority", "cd4_fertility_by_age"),
        *("cd4_young_art_mortality", "cd4_older_art_mortality", "cd4_child_art_mortality_trend"),
    },
}
AFRICA = """AGO BEN BFA BWA CAF CIV CMR COD COG ETH GHA GIN KEN LSO MOZ MWI NAM NGA RWA SSD SWZ TGO
    TZA UGA ZAF ZMB ZWE""".split()  # noqa: SIM905
YEARS = np.arange(1975, 2019)


def same_but_for_rounding(name, ours, theirs):
    if isinstance(ours, str):
        return ours == theirs
    if name == "cd4_fertility_by_age":
        # Spectrum adjusts ages 15–19 for each country's sexual activity.
        ours, theirs = ours[1:], theirs[1:]
    last_digit = 0.001 if name == "cd4_child_art_start" else 0.0001
    return np.allclose(ours, theirs, rtol=0.005, atol=0.51 * last_digit)


@pytest.mark.parametrize("file", OWN)
def test_a_file_has_its_regions_defaults(spectrum_file, file):
    real = spectrum_file(file)
    rates = defaults.values_in(defaults.natural_history(real))
    ours = real.with_values(**rates)
    differ = {name for name in rates if not same_but_for_rounding(name, ours[name], real[name])}
    assert differ == OWN[file]


@pytest.mark.parametrize(("file", "within"), [("france-v6.43", 0.005), ("malawi-v6.35", 0.25)])
def test_results_with_the_defaults_in_place_of_a_files_rates(spectrum_file, file, within):
    real = spectrum_file(file)
    own = spectrum_py.run(real)
    ours = spectrum_py.run(real.with_values(**defaults.values_in(defaults.natural_history(real))))
    years = slice(1995 - real.first_year, 2024 - real.first_year)
    for age in ("15+", "0-14"):
        for indicator in ("hiv_population", "aids_deaths"):
            ratio = ours.series(indicator, age=age)[years] / own.series(indicator, age=age)[years]
            print(file, indicator, age, f"{ratio.min():.3f}–{ratio.max():.3f}")
            assert ratio == pytest.approx(1, abs=within)


def test_france_has_the_default_care_of_mothers_and_ages_at_infection(spectrum_file):
    real = spectrum_file("france-v6.43")
    new = cd4.prepare(spectrum_py.new_projection("FRA", 1970, 2030, epidemic="concentrated"))
    for name in (*defaults.values_in(defaults.mother_and_child_care(real)), "incidence_ratios"):
        assert new[name][..., 50] == pytest.approx(real[name][..., 50]), name


def test_malawi_has_the_default_breastfeeding_and_rise_in_womens_incidence(spectrum_file):
    real = spectrum_file("malawi-v6.35")
    new = cd4.prepare(spectrum_py.new_projection("MWI", real.first_year, real.last_year))
    name = "cd4_not_breastfeeding"
    assert new[name][..., -1] == pytest.approx(real[name][..., -1], abs=0.5)
    rise = [p["incidence_sex_ratio"][31:] / p["incidence_sex_ratio"][31] for p in (new, real)]
    assert rise[0] == pytest.approx(rise[1], rel=0.005)


@pytest.fixture(scope="module")
def unaids(reference):
    """A function of (country, sheet, column) that gives year to figure, without the bounds."""
    path = reference / "data" / "public" / "unaids-estimates-2019.xlsx"
    book, rows = openpyxl.load_workbook(path, read_only=True), defaultdict(list)
    for sheet in ("HIV estimates", "Treatment"):
        for row in book[f"{sheet} - by Year"].iter_rows(values_only=True):
            rows[row[1], sheet].append(row)
    book.close()

    def figures(country, sheet, column):
        texts = {int(row[0]): "".join(str(row[column]).split()) for row in rows[country, sheet]}
        return {year: float(text) for year, text in texts.items() if text[0].isdigit()}

    return figures


def children_over_unaids(country, unaids):
    """From UNAIDS's prevalence and programme totals alone. Their splits are assumed."""

    def growing(figures):
        return np.interp(YEARS, (2004, *figures), (0, *figures.values()))

    children = unaids(country, "HIV estimates", 21)
    covered = unaids(country, "Treatment", 6)
    child_art = growing({year: children[year] * share / 100 for year, share in covered.items()})
    adult_art = growing(unaids(country, "Treatment", 12)) - child_art
    mothers = growing(unaids(country, "Treatment", 15))
    on_art, before = (
        np.interp(YEARS, (2010, 2014), (0, 1)),
        np.interp(YEARS, (2010, 2018), (0.2, 0.55)),
    )
    regimens = np.zeros((7, len(YEARS)))
    regimens[[2, 4, 5]] = mothers * np.array([1 - on_art, on_art * before, on_art * (1 - before)])
    prevalence = {1980: 0} | unaids(country, "HIV estimates", 3)
    projection = cd4.prepare(spectrum_py.new_projection(country, 1975, 2018, prevalence=prevalence))
    results = spectrum_py.run(
        projection.with_values(
            cd4_art_number=[0.35 * adult_art, 0.65 * adult_art],
            cd4_pmtct_number=regimens,
            cd4_child_art_number=child_art,
        )
    )
    ours = results.series("hiv_population", age="0-14")
    return {year: ours[year - 1975] / children[year] for year in (2000, 2010, 2018)}


def test_children_with_hiv_are_near_unaids_estimates_in_the_median_african_country(unaids):
    ratios = {country: children_over_unaids(country, unaids) for country in AFRICA}
    for year in (2000, 2010, 2018):
        found = sorted((by_year[year], country) for country, by_year in ratios.items())
        quartiles = np.percentile([ratio for ratio, _ in found], (25, 50, 75))
        print(year, quartiles.round(2), *(f"{found[i][1]} {found[i][0]:.2f}" for i in (0, -1)))
        # UNAIDS's own ranges for children are wider than this.
        assert quartiles[1] == pytest.approx(1, abs=0.15)

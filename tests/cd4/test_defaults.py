"""The CD4 method's defaults. Published figures are from Spectrum's AM_Global_V7 and EasyAIM."""

from dataclasses import replace

import numpy as np
import pytest

import spectrum_py
from spectrum_py import cd4, i18n, scenarios
from spectrum_py.demography.countries import all_countries
from spectrum_py.projection.defaults import cd4 as defaults
from spectrum_py.projection.defaults.cd4.regions import REGION_OF
from spectrum_py.projection.inputs.cd4_natural_history import ADVANCED

FIRST_YEAR = 1980
MEN, WOMEN = 0, 1


def classic_in(country, **values):
    return replace(scenarios.create("", FIRST_YEAR, 2030), country=country).with_values(**values)


def in_country(country, **values):
    return cd4.prepare(classic_in(country, **values))


def at(year):
    return year - FIRST_YEAR


@pytest.mark.parametrize(
    ("country", "name", "cell", "published"),
    [
        ("KEN", "cd4_initial_stage", (WOMEN, 3, 2), 14.29),
        ("THA", "cd4_progression", (MEN, 1, 3), 0.739915),
        ("FRA", "cd4_mortality", (WOMEN, 2, 5), 0.382032),
        ("KEN", "cd4_art_mortality", (MEN, 0, 3, 6), 0.388549),
        ("MAR", "cd4_art_mortality", (WOMEN, 1, 0, 4), 0.035954),
        ("ZWE", "cd4_art_mortality", (WOMEN, 2, 1, 5), 0.022102),
        ("CMR", "cd4_art_mortality", (MEN, 1, 2, 3), 0.025089),
        ("NGA", "cd4_art_mortality", (WOMEN, 0, 1, 0), 0.027443),
        ("THA", "cd4_art_mortality", (MEN, 0, 2, 5), 0.054620),
        ("PER", "cd4_art_mortality", (WOMEN, 1, 3, 6), 0.087262),
        ("UKR", "cd4_art_mortality", (MEN, 2, 3, 5), 0.012357),
        ("POL", "cd4_art_mortality", (WOMEN, 2, 3, 6), 0.003702),
        ("KEN", "cd4_art_mortality_trend", (1, at(2005)), 1.8432),
        ("THA", "cd4_art_mortality_trend", (0, at(1990)), 3.862824),
        ("PER", "cd4_art_mortality_trend", (1, at(2030)), 0.800085),
        ("FRA", "cd4_art_mortality_trend", (0, at(2010)), 1.2438),
        ("THA", "cd4_excess_mortality", (MEN, 1, 3, 6), 0.004012),
        ("KEN", "cd4_excess_mortality", (MEN, 1, 3, 6), 0),
        ("ZWE", "cd4_fertility_by_age", (4, 0), 0.883988),
        ("NGA", "cd4_fertility_by_age", (1, 0), 0.769637),
        ("PER", "cd4_fertility_by_age", (3, 0), 0.64),
        ("PER", "cd4_fertility_on_art", 3, 0.810910),
        ("UGA", "cd4_fertility_factor", (), 0.86352),
        ("KEN", "cd4_older_progression", (WOMEN, 3), 0.2122),
        ("KEN", "cd4_young_art_mortality", (0, 1, 6), 0.225669),
        ("NGA", "cd4_young_art_mortality", (2, 2, 0), 0.015346),
        ("PER", "cd4_young_art_mortality", (1, 0, 5), 0.049281),
        ("UKR", "cd4_young_art_mortality", (0, 0, 6), (0.6393 + 0.4639) / 2),
        ("CMR", "cd4_older_art_mortality", (1, 1, 5), 0.033449),
        ("THA", "cd4_older_art_mortality", (0, 0, 5), 0.049086),
        ("ZWE", "cd4_child_art_mortality_trend", (1, 1, at(2007)), 1.583301),
        ("THA", "cd4_child_art_mortality_trend", (1, 0, at(2013)), 1.983668),
        ("NGA", "cd4_child_art_start", (1, at(2025)), 0.456428),
        ("MAR", "cd4_child_art_start", (5, at(2012)), 0.183622),
        ("PER", "cd4_child_art_start", (13, at(2000)), 0.113250),
        ("TZA", "cd4_not_breastfeeding", (0, 9, 0), 61.5528),
        ("MEX", "cd4_not_breastfeeding", (1, 0, 0), 100),
    ],
)
def test_a_default_is_the_published_figure(country, name, cell, published):
    assert np.asarray(in_country(country)[name])[cell] == pytest.approx(published, rel=0.005)


def test_every_country_has_a_region():
    assert {country.iso3 for country in all_countries()} <= REGION_OF.keys()


@pytest.mark.parametrize("country", {region: iso3 for iso3, region in REGION_OF.items()}.values())
def test_every_region_has_rates_with_notes_that_name_it(country):
    projection = in_country(country)
    notes = ADVANCED.presets[0].notes(projection)
    assert notes.keys() == ADVANCED.presets[0].changes(projection).keys()
    assert all(REGION_OF[country].value in note for note in notes.values())
    assert projection.sources["cd4_art_mortality"] == notes["cd4_art_mortality"]
    # Once weaned, a child stays weaned.
    assert (np.diff(projection["cd4_not_breastfeeding"], axis=1) >= 0).all()


@pytest.mark.parametrize(("epidemic", "like"), [("generalised", "ERI"), ("concentrated", "BOL")])
def test_without_a_country_the_type_of_epidemic_gives_the_region(epidemic, like):
    nowhere, there = in_country(None, epidemic=epidemic), in_country(like, epidemic=epidemic)
    assert nowhere == replace(there, country=None)


def test_a_country_without_its_own_breastfeeding_takes_its_regions_median():
    own = [in_country(iso3)["cd4_not_breastfeeding"] for iso3 in ("CMR", "COD", "TCD")]
    gabon = in_country("GAB")
    assert gabon["cd4_not_breastfeeding"] == pytest.approx(np.median(own, axis=0))
    assert "median" in gabon.sources["cd4_not_breastfeeding"]
    assert gabon["cd4_fertility_factor"] == 1


def test_feeding_that_was_chosen_in_the_classic_method_is_kept():
    usual = in_country("KEN")["cd4_not_breastfeeding"]
    replaced = in_country("KEN", infant_feeding="replacement")
    assert np.array_equal(replaced["cd4_not_breastfeeding"][0], usual[0])
    assert (replaced["cd4_not_breastfeeding"][1] == 100).all()
    assert "classic" in replaced.sources["cd4_not_breastfeeding"]
    short = in_country("KEN", breastfeeding="0-6")["cd4_not_breastfeeding"]
    assert short[:, :4, 0].tolist() == [[14, 43, 71, 100]] * 2


def test_notes_are_in_the_users_language():
    i18n.set_language("fr")
    projection = in_country("SEN")
    assert defaults.region_name(projection) == "Afrique de l'Ouest"
    assert projection.sources["cd4_mortality"].startswith("Par défaut (Afrique de l'Ouest)")


@pytest.mark.parametrize(
    ("country", "epidemic", "men_35_39", "by_sex"),
    [
        # The rise after 2000 is that of Nigeria's published data.
        ("NGA", "generalised", 0.85, {1980: 0.24, 1989: 1, 2015: 1.65942, 2023: 1.91697}),
        ("BOL", "concentrated", 1.65, {1980: 0.24, 1989: 0.64, 2023: 0.84}),
        ("UKR", "concentrated", 0.70, {1980: 0.24, 1989: 0.36, 2023: 0.42}),
        ("MEX", "concentrated", 1.65, {2015: 0.21}),
    ],
)
def test_untouched_ratios_of_incidence_become_spectrums(country, epidemic, men_35_39, by_sex):
    classic = classic_in(country, epidemic=epidemic)
    moved = cd4.prepare(classic)
    assert moved["incidence_ratios"][MEN, 4, -1] == men_35_39
    found = {year: moved["incidence_sex_ratio"][at(year)] for year in by_sex}
    assert found == pytest.approx(by_sex, abs=0.002)
    back = moved.with_values(method="classic")
    for name in ("incidence_ratios", "incidence_sex_ratio"):
        assert np.array_equal(back[name], classic[name])


def test_edited_ratios_of_incidence_are_kept():
    assert (in_country("KEN", incidence_sex_ratio=1.2)["incidence_sex_ratio"] == 1.2).all()


def test_a_saved_projection_keeps_earlier_defaults(tmp_path):
    earlier = classic_in("KEN")["incidence_sex_ratio"]
    saved = in_country("KEN").with_values(incidence_sex_ratio=earlier, cd4_pmtct_dropout=1)
    spectrum_py.save(saved, tmp_path / "kenya.spectrum")
    opened = spectrum_py.load(tmp_path / "kenya.spectrum")
    assert cd4.prepare(opened.with_values(method="cd4")) == saved

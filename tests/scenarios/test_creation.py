from dataclasses import replace

import numpy as np
import pytest

from spectrum_py import scenarios
from spectrum_py.demography.easyproj import easyproj
from spectrum_py.errors import InputError
from spectrum_py.projection.attachments import ImportReport, StoredResults


def test_a_countrys_projection_has_its_figures_and_their_sources():
    kenya = scenarios.create("Kenya", 1985, 2020, "kenya", "high")
    assert (kenya.country, kenya.variant, kenya["aim"]) == ("KEN", "high", True)
    assert (kenya["epidemic_start"], kenya["never_married"], kenya["monogamous"]) == (
        1980,
        83.3,
        83.7,
    )
    assert "Kenya 1998" in kenya.sources["monogamous"]
    for name in easyproj("KEN", 1985, 2020).keys() - {"population_date"}:
        assert "United Nations" in kenya.sources[name]


def test_default_patterns_count_from_the_regions_epidemic_start():
    ukraine = scenarios.create("", 1985, 2020, "UKR")
    assert ukraine["epidemic_start"] == 1992
    assert ukraine["incidence_sex_ratio"][2002 - 1985] == 1.1


def test_ones_own_demography_starts_empty():
    own = scenarios.create("Province", 1990, 2000, aim=False)
    assert (own.country, own["aim"], own["base_population"].sum()) == (None, False, 0)


def test_easyproj_replaces_the_demography_and_keeps_the_epidemic():
    own = scenarios.create("Mine", 1990, 2010).with_values(prevalence=5, total_fertility=9)
    shorter = scenarios.change_years(own, 1990, 2000)
    back = scenarios.change_years(scenarios.with_easyproj(shorter, "MWI"), 1990, 2010)
    assert (back["prevalence"] == 5).all()
    assert np.array_equal(back["total_fertility"], easyproj("MWI", 1990, 2010)["total_fertility"])


def test_a_borrowed_mortality_pattern_leaves_life_expectancy():
    own = scenarios.create("Mine", 1990, 2000).with_values(life_expectancy=55)
    borrowed = scenarios.with_mortality_pattern(own, "Sénégal")
    assert np.array_equal(
        borrowed["mortality_pattern"], easyproj("SEN", 1990, 2000)["mortality_pattern"]
    )
    assert (borrowed["life_expectancy"] == 55).all()
    assert borrowed.country is None
    assert "Senegal" in borrowed.sources["mortality_pattern"]


def test_a_missing_marriage_figure_keeps_the_current_one_and_its_note():
    benin = scenarios.create("", 1990, 2000, "BEN")
    mixed = scenarios.with_marriage_figures(benin, "MWI")
    assert (mixed["never_married"], mixed["monogamous"]) == (63.2, 54.2)
    assert "Malawi" in mixed.sources["never_married"]
    assert "Benin" in mixed.sources["monogamous"]
    with pytest.raises(InputError, match="France"):
        scenarios.with_marriage_figures(benin, "FRA")


def test_copies_keep_the_inputs_and_cautions_but_not_spectrums_results():
    plain = scenarios.create("Botswana", 1990, 2000, "BWA").with_values(prevalence=20)
    imported = replace(
        plain, stored=StoredResults("6", 1990, {}), report=ImportReport("a", (), (), ())
    )
    assert scenarios.duplicate(imported, "Botswana") == replace(plain, report=imported.report)
    twin = plain.with_title("Botswana without AIDS").with_values(aim=False)
    assert scenarios.without_aids(imported) == twin

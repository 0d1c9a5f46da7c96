import pytest

import spectrum_py
from spectrum_py import i18n
from spectrum_py.demography.countries import all_countries, country_by_number, find_country
from spectrum_py.errors import InputError
from spectrum_py.projection.defaults.aim_manual import EPIDEMIC_START, MARRIAGE


def test_every_code_and_name_finds_its_own_country():
    assert len(all_countries()) == 187
    for c in all_countries():
        for text in (c.iso3, c.iso2, str(c.number), c.name, c.french_name, *c.aliases):
            assert find_country(text) is c
            assert find_country(f" {text.upper()} ") is c
        assert country_by_number(c.number) is c
    assert country_by_number(0) is None


@pytest.mark.parametrize(
    ("text", "iso3"),
    [
        ("cote divoire", "CIV"),
        ("Cote d'Ivoire", "CIV"),
        ("Ivory Coast", "CIV"),
        ("republique dominicaine", "DOM"),
        ("Dominican Rep.", "DOM"),
        ("The Gambia", "GMB"),
        ("le Bénin", "BEN"),
        ("St Lucia", "LCA"),
        ("Swaziland", "SWZ"),
        ("RDC", "COD"),
        ("Congo", "COG"),
        ("na", "NAM"),
        ("072", "BWA"),
        ("Niger", "NER"),
        ("Guinée", "GIN"),
        ("guinee equatoriale", "GNQ"),
    ],
)
def test_names_as_people_type_them(text, iso3):
    assert find_country(text).iso3 == iso3


@pytest.mark.parametrize(
    ("text", "hint"),
    [
        ("Botswna", r"Botswana \(BWA\)"),
        ("Korea", "North Korea.*South Korea"),
        ("", "spectrum-py countries"),
        ("zzzz\nzz", "spectrum-py countries"),
    ],
)
def test_an_unknown_country_is_never_guessed(text, hint):
    with pytest.raises(InputError, match=hint) as caught:
        find_country(text)
    assert "\n" not in str(caught.value)


def test_a_country_without_un_data_says_what_will_serve():
    with pytest.raises(InputError, match=r"Somalia: its demography is missing.*\.upd"):
        spectrum_py.new_projection("Somalie")
    assert find_country("Dominica").iso3 == "DMA"


def test_french_names_and_order():
    i18n.set_language("fr")
    labels = [country.label for country in all_countries()]
    assert labels[:2] == ["Afghanistan", "Afrique du Sud"]
    assert labels.index("Danemark") < labels.index("Égypte") < labels.index("Espagne")


def test_search_as_one_types():
    assert [c.iso3 for c in all_countries() if c.matches("SÉNÉ")] == ["SEN"]
    assert [c.iso3 for c in all_countries() if c.matches("swazi")] == ["SWZ"]


def test_regions():
    assert {country.region for country in all_countries()} == set(EPIDEMIC_START)
    starts = {"BWA": 1980, "HTI": 1980, "THA": 1988, "MAR": 1988, "UKR": 1992, "EST": 1992}
    assert {iso3: EPIDEMIC_START[find_country(iso3).region] for iso3 in starts} == starts
    assert all(find_country(iso3).iso3 == iso3 for iso3 in MARRIAGE)

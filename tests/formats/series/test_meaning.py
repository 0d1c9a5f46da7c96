"""Headings as their publishers word them."""

import pytest

from spectrum_py.formats.series import TableFile
from spectrum_py.formats.spreadsheets.sheets import Sheet

HEADINGS = {
    # heading: indicator, unit, sex, age
    "Adult (15-49) incidence rate (per 100)": "incidence percent both 15-49",
    "Adults (15-49) incidence (per 1000 uninfected population)": "incidence per_1000 both 15-49",
    "Incidence of HIV, all (per 1,000 uninfected population)": "incidence per_1000 both all",
    "New HIV infections (per 1000 uninfected population)": "incidence per_1000 both",
    "HIV incidence /100,000 person-years": "incidence per_100000 both",
    "Incidence du VIH pour 1 000 adultes de 15 à 49 ans": "incidence per_1000 both 15-49",
    "Incidencia del VIH por cada 100.000 habitantes": "incidence per_100000 both",
    "Incidência do VIH por mil, mulheres": "incidence per_1000 female",
    "Prevalence of HIV, female (% ages 15-24)": "prevalence percent female 15-24",
    "Share of the population infected with HIV": "prevalence percent both",
    "Prevalence - HIV/AIDS - Sex: Both - Age: All Ages (Number)": "hiv_population people both all",
    "Adults (ages 15+) and children (ages 0-14) newly infected with HIV": (
        "new_infections people both all"
    ),
    "Women aged 15 and over living with HIV (thousands)": "hiv_population thousands female 15+",
    "Personnes vivant avec le VIH, hommes de 15 ans et plus": "hiv_population people male 15+",
    "AIDS estimated deaths (UNAIDS estimates)": "aids_deaths people both",
    "Antiretroviral therapy coverage (% of people living with HIV)": "art percent both",
    "Nombre d’enfants sous TAR": "art people both 0-14",
    "Cobertura de TARV, homens adultos": "art percent male adults",
    "Number of children (<15) on treatment": "art people both 0-14",
    "ART coverage of adults in need (%)": "art percent both adults",
    "Antiretroviral therapy coverage for PMTCT (% of pregnant women living with HIV)": (
        "pmtct percent both"
    ),
    "Pregnant women who received ARV, number": "pmtct people both",
    "Pregnant women needing ARV for PMTCT": "pmtct_need people both",
    "Among people living with HIV, the percent who know their status": "know_status percent both",
    "Among people living with HIV, the percent on ART": "art percent both",
    "Among people who know their HIV status, the percent on ART": "on_art_of_known percent both",
    "Among people living with HIV, the percent with suppressed viral load": (
        "suppressed percent both"
    ),
    "Among people on ART, the percent with suppressed viral load": (
        "suppressed_of_on_art percent both"
    ),
    "Percent of people on ART who achieve viral suppression": "suppressed_of_on_art percent both",
    "Population ('000)": "population thousands both",
}
NOT_HIV_FIGURES = [
    "Incidence of tuberculosis (per 100,000 people)",
    "Prevalence of severe food insecurity in the population (%)",
    "Prévalence du paludisme",
    "HIV prevalence among TB patients",
    "Incidence:prevalence ratio",
    "HIV prevalence, standard error",
    "Women's share of population ages 15+ living with HIV (%)",
    "Deaths averted due to ART",
    "People newly initiating ART",
    "Number of deaths",
]


def series_under(heading):
    (series,) = TableFile([Sheet("", {0: ["Year", heading], 1: [2010.0, 5.0]})]).series()
    return series


@pytest.mark.parametrize("heading", HEADINGS)
def test_headings(heading):
    s = series_under(heading)
    assert f"{s.indicator} {s.written_unit} {s.sex} {s.age}".strip() == HEADINGS[heading]
    assert not s.group


@pytest.mark.parametrize("heading", NOT_HIV_FIGURES)
def test_what_only_resembles_an_indicator(heading):
    assert series_under(heading).indicator == "other"


def test_key_populations_are_not_a_sex():
    series = series_under("HIV prevalence among men who have sex with men")
    assert (series.group, series.sex) == ("men who have sex with men", "both")

"""EasyProj against the UN's tables. With -s, these print the figures of the docs."""

import csv

import numpy as np
import pytest

from spectrum_py import new_projection, run
from spectrum_py.ages import FEMALE, MALE
from spectrum_py.demography.components import Demography, project
from spectrum_py.demography.countries import all_countries
from spectrum_py.demography.easyproj import easyproj, un_life_expectancy
from spectrum_py.demography.un_data import read_country
from spectrum_py.demography.un_mortality import MISSED_CATASTROPHES
from spectrum_py.formats.pjnz.container import Container
from spectrum_py.projection import Projection
from spectrum_py.projection.curves import entered_points


def population(values, first_year, last_year):
    return project(Demography.of(Projection._build("", first_year, last_year, values)))


def un_table(reference, name):
    with (reference / "data" / "un" / f"{name}.tsv").open(encoding="utf-8") as stream:
        return {int(row["country_code"]): row for row in csv.DictReader(stream, delimiter="\t")}


@pytest.fixture(scope="module")
def since_1980():
    return {c: easyproj(c.iso3, 1980, 2023, all_cause=True) for c in all_countries()}


def share_within(label, errors, limit):
    errors = np.abs(errors)
    print(
        f"\n{label}: {(errors <= limit).sum()} of {len(errors)} within {limit}; "
        f"nine in ten within {np.quantile(errors, 0.9):.2f}; worst {errors.max():.2f}"
    )
    return (errors <= limit).mean()


@pytest.mark.parametrize("year", [1990, 2005, 2010, 2023])
def test_fertility_agrees_with_the_un(reference, since_1980, year):
    un = un_table(reference, "tfr")
    errors = [
        values["total_fertility"][year - 1980] - float(un[c.number][str(year)])
        for c, values in since_1980.items()
    ]
    assert share_within(f"Total fertility, {year}", errors, 0.3) >= 0.9


# The data hold only every tenth year, so 1995 and 2005 test the interpolation.
missed = pytest.mark.xfail(strict=True, reason="the crises of the mid-1990s are not in the data")


@pytest.mark.parametrize(
    ("year", "limit"), [(1990, 1), (2010, 1), (2005, 2), pytest.param(1995, 2, marks=missed)]
)
def test_all_cause_life_expectancy_agrees_with_the_un(reference, since_1980, year, limit):
    un = {MALE: un_table(reference, "e0M"), FEMALE: un_table(reference, "e0F")}
    errors = [
        max(
            abs(values["life_expectancy"][sex, year - 1980] - float(un[sex][c.number][str(year)]))
            for sex in un
        )
        for c, values in since_1980.items()
    ]
    assert share_within(f"Life expectancy of the worse sex, {year}", errors, limit) >= 0.9


@pytest.mark.parametrize(
    "name",
    [
        "botswana-adults-v6.13",
        "dominican-republic-v5.56",
        "ethiopia-goals-v6.37",
        "france-v6.43",
        "malawi-v6.35",
        "south-africa-goals-v6.44",
    ],
)
def test_a_users_population_agrees_with_spectrums_between_the_tenth_years(spectrum_file, name):
    """Migration was solved to match neither these years nor these files' UN revisions."""
    theirs = spectrum_file(name)
    curve = entered_points(theirs, "prevalence")
    ours = run(new_projection(theirs.country, 1970, 2005, prevalence=curve, progression="slow"))
    stored = theirs.stored.series["population", "both", "all"][1970 - theirs.first_year :]
    errors = 100 * (ours.series("population")[5::10] / stored[5:36:10] - 1)
    assert share_within(f"Population in 1975, 1985, 1995 and 2005, {name}, %", errors, 5) == 1


def test_every_catastrophe_between_tenth_years_is_listed(reference):
    un = [un_table(reference, name) for name in ("e0M", "e0F")]
    for country in all_countries():
        years = range(1950, 2024)
        theirs = np.mean(
            [[float(sex[country.number][str(y)]) for y in years] for sex in un], axis=0
        )
        ours = [un_life_expectancy(country.iso3, year).mean() for year in years]
        missed = np.array(years)[ours - theirs > 6]
        assert MISSED_CATASTROPHES.get(country.iso3, ()) == tuple(missed)


def test_the_variants_distance_agrees_with_the_un(reference):
    un = {name: un_table(reference, f"tfrproj{name}") for name in ("Low", "Med", "High")}
    errors = []
    for c in all_countries()[::6]:
        medium = easyproj(c.iso3, 2020, 2100)["total_fertility"]
        for name in ("Low", "High"):
            ours = easyproj(c.iso3, 2020, 2100, name.lower())["total_fertility"] - medium
            low_or_high, middle = un[name][c.number], un["Med"][c.number]
            theirs = [float(low_or_high[str(y)]) - float(middle[str(y)]) for y in range(2024, 2101)]
            errors.append(np.abs(ours - [0, 0, 0, 0, *theirs]).max())
    assert share_within("Distance of a variant, worst year", errors, 0.01) == 1


def test_life_expectancy_without_aids_agrees_with_spectrum(reference):
    files = {
        "botswana-v5.63": "BWA",
        "botswana-adults-v6.13": "BWA",
        "south-africa-goals-v6.44": "ZAF",
    }
    errors = []
    for name, iso3 in files.items():
        dp = Container(reference / "data" / "spectrum" / f"{name}.PJNZ").dp
        theirs = dp.yearly("LE", (0, 1, 2))[-2:, np.array([1990, 2000, 2010]) - dp.first_year]
        errors.extend((easyproj(iso3, 1990, 2010)["life_expectancy"][:, ::10] - theirs).ravel())
    assert share_within("Life expectancy without AIDS, against Spectrum", errors, 5) == 1


def test_aids_deaths_are_not_hidden_in_migration(reference, since_1980):
    """Between 2000 and 2010 the residual sees as many deaths as the UN counts."""
    un = un_table(reference, "e0F")
    errors = [
        values["life_expectancy"][FEMALE, year - 1980] - float(un[c.number][str(year)])
        for c, values in since_1980.items()
        for year in range(2001, 2010)
        if read_country(c.iso3).aids_hump
    ]
    assert abs(np.mean(errors)) < 0.5
    without_aids = population(easyproj("BWA", 1980, 2020), 1980, 2020)[-1].sum()
    assert without_aids > 1.05 * read_country("BWA").population[..., 7].sum()

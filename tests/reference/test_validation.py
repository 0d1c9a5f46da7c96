"""Reruns against the results that Spectrum stored, with the targets of tools/validate.py."""

from functools import cache

import pytest
import validate

from spectrum_py.formats.pjnz import read_pjnz

BOTSWANA, SOUTH_AFRICA = "botswana-v5.63", "south-africa-goals-v6.44"
DOMINICAN, BOTSWANA_6 = "dominican-republic-v5.56", "botswana-adults-v6.13"
FILES = (DOMINICAN, BOTSWANA, BOTSWANA_6, SOUTH_AFRICA)
#: docs/methods/validation.md gives the figures.
MISSED = {
    "deaths": {
        *((DOMINICAN, "orphans_paternal", year) for year in (1995, 2003, 2010)),
        (DOMINICAN, "orphans_maternal_aids", 2010),
        (DOMINICAN, "orphans_dual_aids", 2003),
        (DOMINICAN, "orphans_dual_aids", 2010),
    },
    "cohorts": {
        (DOMINICAN, "orphans_maternal_aids", 1995),
        (DOMINICAN, "orphans_maternal_aids", 2010),
        (DOMINICAN, "orphans_paternal_aids", 1995),
        (DOMINICAN, "orphans_aids", 1995),
        (BOTSWANA, "orphans_dual", 1995),
        (BOTSWANA, "orphans_maternal_aids", 2010),
    },
}

opened = cache(read_pjnz)


@cache
def orphans(path, method):
    return validate.orphans_rerun(opened(path), path, method)


@pytest.mark.parametrize("name", FILES)
def test_the_classic_method(reference, name):
    projection = opened(reference / f"data/spectrum/{name}.PJNZ")
    rerun = validate.method_rerun(projection, "classic")
    for row in validate.CLASSIC:
        for year in row.years:
            assert abs(validate.gap(projection, rerun, row, year)) <= row.within, (row, year)


@pytest.mark.parametrize(
    ("method", "name", "row", "year"),
    [
        pytest.param(
            method,
            name,
            row,
            year,
            id=f"{method}-{name}-{row.indicator}-{year}",
            marks=pytest.mark.xfail(
                (name, row.indicator, year) in missed,
                reason="a known miss",
                raises=AssertionError,
                strict=True,
            ),
        )
        for method, missed in MISSED.items()
        for name in (DOMINICAN, BOTSWANA, BOTSWANA_6)
        for row in validate.ORPHANS
        for year in row.years
    ],
)
def test_orphans_from_spectrums_own_population_and_deaths(reference, method, name, row, year):
    path = reference / f"data/spectrum/{name}.PJNZ"
    assert abs(validate.gap(opened(path), orphans(path, method), row, year)) <= row.within

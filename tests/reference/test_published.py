"""New projections from real published files. tools/compare_with_unaids.py runs every country."""

import compare_with_unaids as unaids
import numpy as np
import pytest

from spectrum_py import InputError, new_projection, run
from spectrum_py.ages import sum_groups
from spectrum_py.demography.components import Demography, project
from spectrum_py.demography.countries import find_country
from spectrum_py.formats.published import DataFile, from_data
from spectrum_py.formats.published.upd import read_upd
from spectrum_py.formats.series import read_tables


@pytest.fixture(scope="module")
def workbook(reference):
    path = reference / "data/public/unaids-estimates-2019.xlsx"
    return DataFile(path), read_tables(path)


@pytest.mark.parametrize("iso3", ["KEN", "BOL"])
def test_a_country_from_the_workbook_alone(reference, workbook, iso3):
    file, tables = workbook
    gaps = unaids.gaps(file, tables.series(iso3), find_country(iso3), reference / "data/un")
    assert (np.abs(gaps) <= [measure.within for measure in unaids.MEASURES]).all(), gaps


def test_a_country_without_estimates_says_what_it_lacks(workbook):
    with pytest.raises(InputError, match="no prevalence or incidence, for India"):
        from_data(workbook[:1], find_country("IND"), (1970, 2030))


@pytest.mark.parametrize("name", ["world-bank-prevalence.csv", "our-world-in-data-prevalence.csv"])
def test_kenya_from_tables_of_one_indicator(reference, name):
    files = [reference / "data/public" / each for each in (name, "aidsinfo-art-coverage.csv")]
    results = run(new_projection("Kenya", 1970, 2025, data=files), draws=4)
    assert results.series("art_coverage")[2018 - 1970] == pytest.approx(70, abs=3)
    assert not {"no_art", "jump_in_infections"} & {warning.check for warning in results.warnings}


def test_a_upd_file_gives_back_its_own_populations(reference):
    path = reference / "data/public/switzerland-wpp2022.upd"
    ours = project(Demography.of(new_projection("Switzerland", 1970, 1990, data=path)))
    for year in (1975, 1980, 1985):
        theirs = read_upd(path.read_bytes()).tables["basepop"][year]
        assert ours[year - 1970].sum() == pytest.approx(theirs.sum(), rel=0.003)
        under_80 = [sum_groups(people, axis=1)[:, :-1] for people in (ours[year - 1970], theirs)]
        assert under_80[0] == pytest.approx(under_80[1], rel=0.01)

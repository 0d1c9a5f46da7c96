import numpy as np
import openpyxl
import pytest

from spectrum_py import InputError, i18n, new_projection
from spectrum_py.cli import main
from spectrum_py.demography.countries import find_country
from spectrum_py.formats.published import DataFile
from spectrum_py.formats.published.template import write_programme_template


@pytest.fixture
def filled(tmp_path):
    def fill(cells):
        write_programme_template(path := tmp_path / "programmes.xlsx")
        book = openpyxl.load_workbook(path)
        rows = {row[-1].value: row for row in book.active.iter_rows()}
        for (code, year), value in cells.items():
            rows[code][year - 1999].value = value
        book.active.insert_cols(2)
        book.active["B5"] = "A comment of the team's own"
        book.save(path)
        return path

    return fill


@pytest.mark.parametrize("language", ["fr", "es", "pt"])
def test_a_translated_template_fills_its_inputs(filled, language):
    i18n.set_language(language)
    path = filled(
        {
            ("art_adults_number", 2012): "120 000",
            ("cd4_art_number/1", 2015): 70_000,
            ("cd4_art_number/2", 2015): 130_000,
            ("cd4_art_dropout/1", 2013): "7,5",
            ("pmtct_number", 2012): 9000,
            ("cd4_pmtct_number/5", 2015): 11_000,
            ("anc_testing/1", 2015): 600_000,
            ("status_known_number/3", 2015): 200_000,
        }
    )
    found = new_projection("ZMB", 1970, 2020, prevalence={1990: 9, 2015: 12}, data=path)
    assert found["cd4_art_number"][:, 42].sum() == pytest.approx(120_000, abs=1)
    assert found["cd4_art_number"][:, 45].tolist() == [70_000, 130_000]
    assert found["cd4_art_dropout"][[42, 43, 50]].tolist() == [5, 7.5, 7.5]
    assert np.nansum(found["cd4_pmtct_number"], axis=0)[[42, 45]] == pytest.approx(
        [9000, 11_000], abs=3
    )
    assert (found["anc_testing"][0, 45], found["status_known_number"][2, 45]) == (6e5, 2e5)


@pytest.mark.parametrize(
    ("cells", "cause"),
    [
        ({}, "no figures yet"),
        ({("cd4_art_dropout/1", 2001): 120}, "row 7, column D: 120 is above the maximum"),
        ({("cd4_art_number/1", 2001): "many"}, "row 5, column D: “many” is not a number"),
        ({("cd4_art_number/1", 2001): 12.345}, "not a whole number of people"),
    ],
)
def test_a_wrong_cell_is_named(filled, cells, cause):
    with pytest.raises(InputError, match=cause):
        DataFile(filled(cells)).contents(find_country("ZMB"))


def test_the_command_never_replaces_a_template(tmp_path):
    path = tmp_path / "programmes.csv"
    assert main(["template", str(path)]) == 0
    path.write_text("filled in")
    assert (main(["template", str(path)]), path.read_text()) == (1, "filled in")

import numpy as np
import openpyxl
import pytest
from grid_reading import read_grid

from spectrum_py import i18n
from spectrum_py.errors import InputError
from spectrum_py.formats.grids.grid_files import write_grid
from spectrum_py.projection import INPUTS

NAN = np.nan
SEXES, YEARS = ["Male", "Female"], ["1990", "1991", "1992"]


@pytest.fixture
def read(tmp_path):
    def read(text, rows=SEXES, columns=YEARS, count=None):
        (tmp_path / "grid.csv").write_text(text, "utf-8")
        return read_grid(tmp_path / "grid.csv", rows, columns, count).tolist()

    return read


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_every_input_comes_back_exactly(tmp_path, language):
    i18n.set_language(language)
    random = np.random.default_rng(0)
    for entry in (entry for entry in INPUTS.values() if entry.is_array):
        rows, columns = entry.row_labels(), entry.column_labels(range(1990, 1994))
        values = random.uniform(-5, 50, (len(rows), len(columns))).round(3)
        write_grid(tmp_path / "grid.csv", entry.label, rows, columns, values)
        read = read_grid(tmp_path / "grid.csv", rows, columns, entry.decimals == 0)
        np.testing.assert_array_equal(read, values, err_msg=entry.name)


def test_excel_keeps_numbers_blanks_and_text(tmp_path):
    values = np.array([[1.234, NAN, 1991], [NAN, NAN, NAN]])
    write_grid(path := tmp_path / "grid.xlsx", "=1+1", SEXES, YEARS, values)
    np.testing.assert_array_equal(read_grid(path, SEXES, YEARS), values)
    sheet = openpyxl.load_workbook(path).active
    assert (sheet["A1"].data_type, sheet["B3"].value, sheet["B4"].value) == ("s", 1990, 1.234)


@pytest.mark.parametrize(
    "text",
    [
        "Titre\n;1992;1991;1990;1989\nFemmes;6;5;4;0\nHommes;3;2;1,0;0\nTotal;9;7;5;0\nNote",
        "Life expectancy\nYear,Female,Male\n1990,4,1\n1991,5,2\n1992,6,3\n",
        "1990,1991,1992\n1,2,3\n4,5,6\n",
        "Male,1,2,3\nFemale,4,5,6\n",
        "Female,Male\n4,1\n5,2\n6,3\n",
        "A title\n1,2,3\n4,5,6\n",
        "1,4\n2,5\n3,6\n",
    ],
)
def test_labels_then_shape_place_the_cells(read, text):
    assert read(text) == [[1, 2, 3], [4, 5, 6]]


def test_part_of_a_grid_leaves_the_rest_blank(read):
    np.testing.assert_equal(read("year,female\n1991,5\n"), [[NAN] * 3, [NAN, 5, NAN]])


def test_labels_in_two_columns_with_the_first_merged(read):
    rows = ["Male 0-4", "Male 80+", "Female 0-4", "Female 80+"]
    text = "Sexe;Âge;1990\nFemmes;0 à 4 ans;3\n;80+;4\nHommes;0–4;1\n;80 +;2\n"
    assert read(text, rows, ["1990", "1991"])[2][0] == 3
    assert read(text, rows, ["1990"]) == [[1], [2], [3], [4]]


def test_figures_are_not_taken_for_part_of_an_age_group(read):
    ages = ["0–4", "80+"]
    assert read("Âge;Hommes;Femmes\n0-4;4;2\n80 et plus;80;4\n", ages, SEXES) == [[4, 2], [80, 4]]
    with pytest.raises(InputError, match="“Homes” is not in the grid"):
        read("Âge;Homes;Femmes\n0-4;4;2\n80+;80;4\n", ages, SEXES)


def test_a_single_row_takes_any_label(read):
    assert read("Année;ISF\n1990;5,125\n1991;5\n1992;4\n", ["TFR"]) == [[5.125, 5, 4]]
    assert read("2.125\n1.998\n1.990\n", ["TFR"]) == [[2.125, 1.998, 1.99]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (",1990,1991,1992\nMale,1,2,3\nFmale,4,5,6\n", "row 3, column A: “Fmale” is not in"),
        (",1990,1991,1992\nMale,1,2,3\nMen,4,5,6\n", "row 3, column A: “Men” is given twice"),
        (",1990,1991,1991\nMale,1,2,3\n", "row 1, column D: “1991” is given twice"),
        (",1990,1991,199Z\nMale,1,2,3\n", "“199Z” is not in the grid"),
        (",199O,1991,1992\nMale,1,2,3\n", "row 1, column B: “199O” is not in the grid"),
        ("year,Mael,Female\n1990,1,2\n1991,3,4\n", "row 1, column B: “Mael” is not in the grid"),
        (",1990,,1992\nMale,1,2,3\n", "row 1, column C: these figures need a label"),
        (",1990,1991,1992\nMale,1,x,3\n", "row 2, column C: “x” is not a number"),
        (",1990,1991,1992\nMale,1,5,2,5,3,5\n", "comma has split"),
        ("year,male\n1990,1,5\n", "comma has split"),
        ("1990,1991,1992\n1,2,3\n", "need a label"),
        ("2001,2002,2003\n1,2,3\n", "no table has the grid's labels"),
        ("2001,1\n2002,2\n2003,3\n", "no table has the grid's labels"),
        ("Urban,Rural\n1,4\n2,5\n3,6\n", "not in the grid"),
        (",1990,1991\nMale,<1,<1\nFemale,1,2\n", "“<1” is not a number"),
        ("1,2\n3,4\n", "just 2 × 3 numbers"),
        (";1990;1991\nMale;1.234;2\n", "may mean 1234"),
    ],
)
def test_nothing_is_misread_in_silence(read, text, message):
    with pytest.raises(InputError, match=message):
        read(text)


def test_a_square_grid_is_never_turned_by_guess(read):
    assert read("1,2\n3,4\n", SEXES, ["0-4", "5-9"]) == [[1, 2], [3, 4]]
    assert read("Male,Female\n1,2\n3,4\n", SEXES, ["0-4", "5-9"]) == [[1, 3], [2, 4]]

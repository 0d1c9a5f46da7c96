import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from spectrum_py import i18n
from spectrum_py.errors import InputError
from spectrum_py.formats.grids.grid_cells import is_count
from spectrum_py.formats.spreadsheets.numbers import parse_number
from spectrum_py.projection import EDITORS, INPUTS
from spectrum_py.ui.grid import block_edits, pasting
from spectrum_py.ui.grid.layout import GridLayout, group_inputs
from spectrum_py.ui.grid.number_edit import full_text

NAN = np.nan
YEARS = range(2000, 2005)


def everything(cells):
    return np.ones(cells.shape, dtype=bool)


def test_a_block_runs_along_the_years_and_down_a_table():
    block, row = np.ones((2, 3), dtype=bool), np.ones((1, 3), dtype=bool)
    assert block_edits.runs_across(block, yearly=True)
    assert not block_edits.runs_across(block, yearly=False)
    assert block_edits.runs_across(row, yearly=False)
    assert not block_edits.runs_across(row.T, yearly=True)


def interpolated(cells, selected=None):
    selected = everything(cells) if selected is None else selected
    return block_edits.interpolate(cells, (cells > 0) & (cells != 9), selected, across=True)


def test_interpolate_fills_between_all_entered_cells_and_overwrites_none():
    cells = np.array([[NAN, 2, NAN, 10, NAN, 4], [0, 0, 6, 0, 0, 3]])
    np.testing.assert_equal(interpolated(cells), [[NAN, 2, 6, 10, 7, 4], [0, 3, 6, 5, 4, 3]])


def test_interpolate_needs_two_values():
    with pytest.raises(InputError, match="at least two values"):
        interpolated(np.array([[1, NAN, NAN]]))


def test_cells_picked_apart_keep_their_distance():
    cells = np.array([[0.0, 9, 9, 9, 8]])
    selected = np.array([[True, True, False, False, True]])
    assert interpolated(cells, selected).tolist() == [[0, 2, 9, 9, 8]]
    assert block_edits.repeat(cells, selected, across=True).tolist() == [[0, 0, 9, 9, 0]]


def test_multiply_leaves_blanks_and_no_rounding_dust():
    cells = np.array([[0.1, NAN]])
    np.testing.assert_array_equal(block_edits.multiply(cells, everything(cells), 3), [[0.3, NAN]])


def pasted(block, *names):
    sheet = GridLayout([INPUTS[name] for name in names], YEARS)
    selected = np.zeros(sheet.shape, dtype=bool)
    selected[0, 0] = True
    paste = pasting.place(sheet, selected, np.array(block, dtype=float).tolist())
    return paste.into(np.zeros(sheet.shape)), paste.remark


@pytest.mark.parametrize("turn", [np.asarray, np.transpose])
def test_a_paste_with_years_goes_under_those_years(turn):
    cells, remark = pasted(turn([[1995, 2001, 2004], [1, 2, 3]]), "art_percent", "art_survival")
    assert cells.tolist() == [[0, 2, 0, 0, 3], [0] * 5]
    assert "Left out: 1995" in remark


def test_numbers_that_could_be_years_or_people_are_not_guessed_at():
    with pytest.raises(InputError, match="could be years or values"):
        pasted([[1960, 2003, 2050], [80, 81, 82]], "art_number", "art_survival")
    assert pasted([[1960, 2003, 2050]], "art_number")[0].tolist() == [[1960, 2003, 2050, 0, 0]]


def test_a_column_is_turned_to_fit_a_row():
    cells, remark = pasted([[1], [2], [3]], "prevalence")
    assert cells.tolist() == [[1, 2, 3, 0, 0]]
    assert "turned" in remark


@given(st.floats(-1e9, 1e9), st.sampled_from(["en", "fr"]), st.sampled_from(list(INPUTS)))
def test_the_text_of_an_opened_cell_reads_back(value, language, name):
    i18n.set_language(language)
    number = parse_number(full_text(value), is_count(INPUTS[name]))
    assert number == pytest.approx(value, rel=1e-14)


@pytest.mark.parametrize("tab", [t for e in EDITORS for t in e.tabs], ids=lambda tab: tab.id)
def test_every_cell_of_every_sheet_goes_back_to_its_own_place(tab):
    groups = group_inputs(tab.inputs)
    assert sum(map(len, groups)) == sum(entry.is_array for entry in tab.inputs)
    for group in groups:
        sheet, random = GridLayout(group, YEARS), np.random.default_rng(0)
        assert len(set(sheet.row_labels)) == sheet.shape[0]
        assert len(set(sheet.column_labels)) == sheet.shape[1]
        values = {e: random.uniform(e.minimum, e.maximum, e.shape(YEARS)) for e in group}
        values = {e: value.round() if e.whole else value for e, value in values.items()}
        changes = sheet.changes(np.full(sheet.shape, NAN), sheet.read(values.get))
        for entry in group:
            np.testing.assert_array_equal(changes[entry], values[entry])

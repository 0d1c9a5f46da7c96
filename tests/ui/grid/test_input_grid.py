import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from spectrum_py import i18n
from spectrum_py.formats.grids.grid_files import write_grid

CTRL, SHIFT = Qt.ControlModifier, Qt.ShiftModifier


@pytest.fixture
def art(edit):
    """Two rows: coverage, all zero, and survival, all 80."""
    return edit("epidemiology", "adult_art")


def multiplies_by(text):
    def step(dialog):
        dialog.setTextValue(text)
        dialog.accept()

    return step


def test_typing_runs_along_the_years_with_either_decimal_mark(art):
    art.click_cell(0, 2000)
    art.type("1.5\n2,25\t3 %")
    art.key(Qt.Key_Down)
    art.type("90\n")
    assert art.draft["art_percent"][19:24].tolist() == [0, 1.5, 2.25, 3, 0]
    assert art.draft["art_survival"][21:24].tolist() == [80, 90, 80]
    assert art.text(0, 2001) == "2.25"


def test_repeat_and_interpolate_from_the_keyboard(art):
    art.enter(0, 2004, "40")
    art.click_cell(0, 2000)
    for _year in range(4):
        art.key(Qt.Key_Right, SHIFT)
    art.key(Qt.Key_I, CTRL)
    art.click_cell(0, 2004)
    art.key(Qt.Key_End, SHIFT)
    art.key(Qt.Key_R, CTRL)
    assert art.draft["art_percent"][20:].tolist() == [0, 10, 20, 30, *[40] * 7]


def test_the_buttons_work_on_a_block_of_two_inputs(art, answer):
    art.paste(0, 2000, "10\n90\n")
    art.paste(0, 2002, "30\n70\n")
    art.enter(1, 2003, "60")
    art.select((0, 2000), (1, 2002))
    art.press("Interpolate")
    answer(multiplies_by("0,5"))
    art.press("Multiply…")
    art.select((0, 2002), (1, 2003))
    art.press("Repeat")
    assert art.draft["art_percent"][20:25].tolist() == [5, 10, 15, 15, 0]
    assert art.draft["art_survival"][20:25].tolist() == [45, 40, 35, 35, 80]


def test_the_buttons_work_down_a_column(edit):
    user = edit("epidemiology", "fertility_reduction")
    user.select((0, 0), (2, 0))
    user.press("Repeat")
    user.select((2, 0), (4, 0))
    user.press("Interpolate")
    assert user.draft["fertility_ratio"].tolist() == [1.5, 1.5, 1.5, 1.15, 0.8, 0.8, 0.8]


@pytest.mark.parametrize(
    ("factor", "reason"),
    [("2", "160 is above the maximum"), ("x", "not a number"), ("110%", "plain number")],
)
def test_a_bad_multiplier_changes_nothing(art, answer, factor, reason):
    art.select((0, 1980), (1, 2010))
    answer(multiplies_by(factor))
    art.press("Multiply…")
    assert reason in art.grid.notice.text()
    assert not art.document.draft.modified


def test_repeat_on_one_cell_says_what_to_select(art):
    art.press("Repeat")
    assert "Select the value to repeat" in art.grid.notice.text()


@pytest.mark.parametrize(
    ("text", "reason"), [("120", "above the maximum of 100"), ("abc", "not a number")]
)
def test_a_bad_value_is_held_at_its_cell_until_it_is_given_up(art, text, reason):
    art.enter(0, 2000, text)
    art.click_cell(1, 2001)
    art.show_tab("progression")
    art.step("Results")
    assert art.page.tab.id == "adult_art"
    assert art.grid.view.currentIndex() == art.index(0, 2000)
    assert art.grid.view.editor.hasFocus()
    assert "2000" in art.grid.notice.text()
    assert reason in art.grid.notice.text()
    art.key(Qt.Key_Escape)
    assert not art.grid.notice.isVisible()
    assert not art.document.draft.modified


def test_opening_a_cell_and_leaving_it_rounds_nothing(edit, botswana):
    user = edit("epidemiology", "adult_art", botswana.with_values(art_percent=100 / 3))
    user.click_cell(0, 1990)
    user.key(Qt.Key_F2)
    assert user.grid.view.editor.text() == "33.3333333333333"
    user.type("\n")
    user.key(Qt.Key_F2)
    user.click_cell(1, 1990)
    assert not user.document.draft.modified
    user.enter(0, 1980, "1")
    assert (user.draft["art_percent"][1:] == 100 / 3).all()


def test_a_double_click_opens_the_cell(art):
    art.click_cell(1, 1985)
    QTest.mouseDClick(art.grid.view.viewport(), Qt.LeftButton, pos=art.cell_centre(1, 1985))
    art.key(Qt.Key_End)
    art.key(Qt.Key_Left)
    art.type(".\n")
    assert art.draft["art_survival"][5] == 8


def test_delete_empties_only_cells_that_may_be_empty(edit):
    user = edit("epidemiology")
    user.select((0, 1985), (0, 1995))
    user.key(Qt.Key_Delete)
    assert np.isnan(user.draft["prevalence"][10])
    user.show_tab("adult_art")
    user.click_cell(1, 1990)
    user.key(Qt.Key_Delete)
    assert "a number is needed" in user.grid.notice.text()
    assert (user.draft["art_survival"] == 80).all()


@pytest.mark.parametrize(
    "text", ["1,5\t2,125\t3\r\n", "1.5\t2.125\t3\n", "1,5%\r\n2,125%\r\n3%\r\n"]
)
def test_a_paste_from_excel(art, text):
    art.paste(0, 2000, text)
    assert art.draft["art_percent"][20:23].tolist() == [1.5, 2.125, 3]


def test_thousands_are_read_as_thousands_in_a_row_of_people(art):
    art.choose("art_unit", "number")
    art.paste(0, 2000, "1,234\t35 000\n")
    art.enter(0, 2002, "2,500")
    assert art.draft["art_number"][20:23].tolist() == [1234, 35000, 2500]


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("1\t2\t300", "“300” looks like a number of people"),
        ("1\tx\t3", "column 2"),
        ("1\t\t3", "a number is needed"),
        ("1\t2\t3\t4", "do not fit"),
        ("", "no numbers"),
    ],
)
def test_a_bad_paste_changes_nothing(art, text, reason):
    art.paste(0, 2008, text)
    assert reason in art.grid.notice.text()
    assert not art.document.draft.modified


def test_a_copy_is_text_for_excel_and_exact_for_another_grid(edit, botswana):
    user = edit("epidemiology", "adult_art", botswana.with_values(art_percent=100 / 3))
    user.select((0, 1980), (1, 1981))
    user.key(Qt.Key_C, CTRL)
    text = QApplication.clipboard().text().replace(",", ".")
    assert text == "33.3333333333333\t33.3333333333333\n80\t80\n"
    user.show_tab("child_treatment")
    user.click_cell(0, 1990)
    user.key(Qt.Key_V, CTRL)
    assert user.draft["cotrimoxazole_percent"][10:13].tolist() == [100 / 3, 100 / 3, 0]


def test_french_cells_have_decimal_commas(edit):
    i18n.set_language("fr")
    user = edit("epidemiology")
    user.enter(0, 1991, "7,125")
    assert (user.text(0, 1990), user.draft["prevalence"][11]) == ("6,100", 7.125)


def test_a_small_figure_does_not_look_like_zero(art):
    art.enter(0, 1980, "0.00004")
    assert art.text(0, 1980) == "0.00004"


def test_source_notes_for_each_selected_input(art, answer):
    def write(dialog):
        for box, note in zip(dialog.boxes.values(), ("<b>NAC</b>", "Cohort\n2009"), strict=True):
            box.setPlainText(note)
        art.press("Close", dialog)

    art.select((0, 1980), (1, 1980))
    answer(write)
    art.press("Source…", art.grid)
    assert art.draft.sources["art_percent"] == "<b>NAC</b>"
    assert art.draft.sources["art_survival"] == "Cohort\n2009"
    assert "<b>NAC</b>" in art.panel.help.text()
    assert art.panel.help.textFormat() == Qt.PlainText


def test_an_age_group_is_split_into_its_own_single_ages(edit, botswana):
    user = edit("demography")
    user.enter(2, 1, "50000")
    single = user.draft["base_population"]
    assert single[1, 10:15].sum() == pytest.approx(50000)
    assert (single != botswana["base_population"]).sum() == 5
    user.panel.tables.setCurrentIndex(1)
    assert user.text(12, 1) == i18n.format_number(single[1, 12])


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_a_grid_goes_to_a_spreadsheet_and_back(edit, answer, tmp_path, botswana, suffix):
    user, path = edit("epidemiology", "age_and_sex"), tmp_path / f"ratios{suffix}"
    answer(user.names(path))
    user.grid.commands["save"].trigger()
    user.press("Apply concentrated pattern")
    answer(user.names(path))
    user.grid.commands["fill"].trigger()
    for name in ("prevalence_ratios", "prevalence_sex_ratio"):
        np.testing.assert_allclose(user.draft[name], botswana[name], rtol=1e-12)
        assert path.name in user.draft.sources[name]


def test_a_grid_saved_in_french_fills_one_in_english(edit, answer, tmp_path, botswana):
    user, path = edit("epidemiology", "age_and_sex"), tmp_path / "ratios.csv"
    sheet, cells = user.grid.model.sheet, user.grid.model.cells.copy()
    english, french, *_others = sheet.labels_in_every_language()
    assert french != english
    write_grid(path, "Rapports", *french, cells / 2)
    answer(user.names(path))
    user.grid.commands["fill"].trigger()
    np.testing.assert_allclose(
        user.draft["prevalence_sex_ratio"], botswana["prevalence_sex_ratio"] / 2
    )


def test_a_spreadsheet_with_a_bad_value_changes_nothing(edit, answer, tmp_path):
    user, path = edit("epidemiology"), tmp_path / "curve.csv"
    path.write_text("Year,Prevalence\n1991,7\n1992,107\n", encoding="utf-8")

    def look(preview):
        assert "1992: 107 is above" in preview.warnings.text()
        assert not user.button("Use these figures", preview).isEnabled()
        preview.reject()

    answer(user.names(path), look)
    user.grid.commands["fill"].trigger()
    assert not user.document.draft.modified

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

import spectrum_py
from spectrum_py import cd4, scenarios
from spectrum_py.projection import EDITORS
from spectrum_py.projection.defaults.aim_manual import ADULT_PROGRESSION

CTRL = Qt.ControlModifier


@pytest.mark.parametrize("method", ["classic", "cd4"])
@pytest.mark.parametrize("editor", EDITORS, ids=lambda editor: editor.id)
def test_every_input_in_use_is_shown_and_looking_changes_nothing(edit, botswana, editor, method):
    projection = botswana.with_values(range_draws=2)
    projection = cd4.prepare(projection) if method == "cd4" else projection
    user = edit(editor.id, projection=projection)
    used = {tab: inputs for tab in editor.tabs if (inputs := projection._inputs_of(tab))}
    assert user.dialog.tabs.count() == len(used)
    for tab, inputs in used.items():
        user.dialog.show_tab(tab.id)
        shown = {f.entry for f in user.panel.form.fields.values() if f.control.isVisible()}
        for table in range(user.panel.tables.count()):
            user.panel.tables.setCurrentIndex(table)
            shown |= set(user.grid.model.sheet.inputs)
        assert shown == set(inputs)
        if tab.id not in ("know_status", "viral_suppression"):  # These have no data to chart.
            assert all(np.isfinite(series.values).any() for series in user.effect().values())
    user.press("OK")
    assert not user.dialog.document.modified


def test_ok_is_one_undo_step_and_takes_what_is_still_being_typed(edit, botswana):
    user = edit("epidemiology")
    document = user.dialog.document
    user.enter(0, 1995, "18")
    assert document.draft["prevalence"][15] == 18
    assert document.projection == botswana
    user.dialog.show_tab("adult_art")
    user.click_cell(0, 2005)
    user.type("35")
    user.press("OK")
    assert (document.projection["prevalence"][15], document.projection["art_percent"][25]) == (
        18,
        35,
    )
    assert document.draft is None
    document.undo_stack.undo()
    assert document.projection == botswana


def test_ctrl_enter_takes_a_field_that_is_still_being_typed(edit):
    user = edit("epidemiology", "child_treatment")
    user.fill("child_survival_art", "95,5")
    user.key(Qt.Key_Return, CTRL)
    assert user.dialog.document.projection["child_survival_art"] == 95.5


def test_enter_does_not_close_the_editor(edit):
    user = edit("epidemiology")
    user.fill("epidemic_start", "1978\n\n")
    user.click_cell(0, 2010)
    user.type("\n")
    assert user.dialog.isVisible()
    assert user.draft["epidemic_start"] == 1978


def test_cancel_leaves_nothing_behind(edit, botswana):
    user = edit("epidemiology")
    user.enter(0, 1995, "18")
    user.fill("epidemic_start", "1978")
    user.dialog.discard()
    assert user.dialog.document.projection == botswana
    assert user.dialog.document.draft is None


@pytest.mark.parametrize(
    ("choice", "stays_open", "kept"),
    [("Keep", False, True), ("Discard", False, False), ("Continue editing", True, False)],
)
@pytest.mark.parametrize("way", ["escape", "cross"])
def test_closing_with_changes_asks(edit, answer, way, choice, stays_open, kept):
    user = edit("impacts")
    user.click_cell(0, 1990)
    user.type("3\n" if way == "escape" else "3")
    answer(user.presses(choice))
    user.key(Qt.Key_Escape) if way == "escape" else user.dialog.close()
    assert user.dialog.isVisible() == stays_open
    assert (user.dialog.document.projection["tb_incidence"][10] == 3) == kept


def test_closing_without_changes_does_not_ask(edit):
    user = edit("impacts")
    user.enter(0, 1990, "3")
    user.key(Qt.Key_Z, CTRL)
    user.key(Qt.Key_Escape)
    assert not user.dialog.isVisible()


def test_undo_goes_back_to_the_tab_that_it_changes(edit, botswana):
    user = edit("epidemiology", "progression")
    user.press("Adults: slow")
    user.dialog.show_tab("child_treatment")
    user.fill("child_survival_art", "95\n")
    user.key(Qt.Key_Z, CTRL)
    assert user.field("child_survival_art").text() == "90"
    user.key(Qt.Key_Z, CTRL)
    assert user.dialog.page.tab.id == "progression"
    assert user.draft == botswana
    user.key(Qt.Key_Y, CTRL)
    np.testing.assert_array_equal(user.draft["adult_progression"], ADULT_PROGRESSION["slow"])


def test_a_bad_field_blocks_ok_until_it_is_given_up(edit):
    user = edit("epidemiology")
    user.fill("epidemic_start", "1980.5\t")
    assert "not a whole number" in user.panel.form.notice.text()
    user.press("OK")
    assert user.field("epidemic_start").hasFocus()
    user.key(Qt.Key_Escape)
    assert user.field("epidemic_start").text() == "1980"
    assert user.dialog.isVisible()


def test_a_field_has_its_own_source_note(edit, answer):
    def write(dialog):
        next(iter(dialog.boxes.values())).setPlainText("MICS 2006")
        dialog.close()

    user = edit("epidemiology", "mother_to_child")
    answer(write)
    user.panel.form.fields["breastfeeding"].source.click()
    assert user.draft.sources["breastfeeding"] == "MICS 2006"


def test_the_wheel_changes_no_field(edit):
    user = edit("epidemiology", "mother_to_child")
    for control in (*(f.control for f in user.panel.form.fields.values()), user.panel.tables):
        control.setFocus()
        at, turn = QPointF(5, 5), QPoint(0, -120)
        wheel = QWheelEvent(
            at, at, QPoint(), turn, Qt.NoButton, Qt.NoModifier, Qt.NoScrollPhase, False
        )
        QApplication.sendEvent(control, wheel)
    assert not user.dialog.draft.modified
    assert user.panel.tables.currentIndex() == 0


def test_the_options_select_the_manuals_transmission_rates(edit):
    user = edit("epidemiology", "mother_to_child")
    user.choose("breastfeeding", "18+")
    user.choose("pmtct_regimen", "azt_nevirapine")
    user.choose("infant_feeding", "replacement")
    assert user.field("transmission_without_programme").text() == "35"
    assert user.field("transmission_with_programme").text() == "2"
    user.fill("transmission_with_programme", "3\n")
    user.panel.tables.setCurrentIndex(1)
    assert user.text(4, 2) == "3.0"


def test_an_option_swaps_the_row_and_keeps_the_other(edit, botswana):
    user = edit("epidemiology")
    user.choose("driver", "incidence")
    assert not user.field("prevalence_includes_art").isVisible()
    user.enter(0, 1990, "2")
    user.choose("driver", "prevalence")
    assert (user.draft["incidence"][10], user.text(0, 1990)) == (2, "6.100")


def test_a_falling_cumulative_share_can_be_worked_through(edit, answer):
    user = edit("epidemiology", "progression")
    user.enter(1, 0, "9")
    assert user.text(1, 0) == "9.0"
    assert "cannot fall" in user.dialog.problems.notice.text()
    assert user.dialog.page.effect_chart.chart is None
    answer(lambda box: box.accept())
    user.press("OK")
    assert user.dialog.isVisible()
    user.enter(2, 0, "10")
    assert not user.dialog.problems.isVisible()
    user.press("OK")
    assert user.dialog.document.projection["adult_progression"][0, :4].tolist() == [0, 9, 10, 12]


@pytest.mark.parametrize("button", ["Go back to the last valid table", "Adults: fast", "Undo"])
def test_there_are_ways_back_from_an_invalid_table(edit, button):
    user = edit("epidemiology", "progression")
    user.enter(1, 0, "9")
    user.press(button)
    assert user.text(1, 0) == "3.0"
    assert not user.dialog.draft.modified


def test_the_charts_follow_an_edit_and_are_never_stale(edit, botswana):
    user = edit("epidemiology")
    user.effect()
    user.enter(0, 2000, "20")
    assert [s.label for s in user.dialog.page.effect_chart.chart.series] == ["Before"]
    user.enter(0, 2000, "22")
    assert user.dialog.page.input_chart.chart.series[0].values[20] == 22
    for label, projection in {"Before": botswana, "With your changes": user.draft}.items():
        expected = spectrum_py.run(projection).series("new_infections", age="15+")
        np.testing.assert_allclose(user.effect()[label].values, expected)


def test_the_effect_is_that_of_the_row_under_the_cursor(edit):
    user = edit("impacts", "child_diseases")
    user.enter(4, 1990, "0.6")
    effect = user.effect()
    assert "alaria" in user.dialog.page.effect_chart.chart.title
    assert effect["With your changes"].values[10] == pytest.approx(2 * effect["Before"].values[10])


def test_the_drafts_warnings_are_shown(edit):
    user = edit("epidemiology")
    user.enter(0, 2001, "2")
    user.effect()
    lines = user.dialog.warnings.text().splitlines()
    assert sorted(lines) == sorted(spectrum_py.run(user.draft).warnings)
    assert "2001" in user.dialog.warnings.text()


def test_the_warning_that_an_edit_brings_comes_first(edit):
    user = edit("epidemiology", "adult_art")
    user.enter(0, 2010, "90")
    user.effect()
    lines = user.dialog.warnings.text().splitlines()
    assert "ART" in lines[0] and lines[-1] in user.dialog.document.results.warnings


def test_a_draft_that_cannot_run_says_why(edit):
    empty = scenarios.create("Own demography", 1990, 2000)
    with pytest.raises(spectrum_py.InputError) as refusal:
        spectrum_py.run(empty)
    user = edit("demography", projection=empty)
    user.qtbot.waitUntil(lambda: user.dialog.page.effect_chart.message == str(refusal.value))


def test_only_the_ranges_editor_works_out_ranges(edit, botswana):
    projection = botswana.with_values(range_draws=4)
    user = edit("impacts", projection=projection.with_values(show_ranges=True))
    assert [series.lower for series in user.effect().values()] == [None]
    user.dialog.discard()
    user = edit("ranges", projection=projection)
    user.qtbot.waitUntil(
        lambda: next(iter(user.effect().values())).lower is not None, timeout=60000
    )
    assert not user.draft["show_ranges"]


def test_typing_goes_to_the_table_of_the_tab_turned_to(edit):
    user = edit("impacts")
    user.key(Qt.Key_Tab, CTRL)
    user.type("900\n")
    assert user.draft["spending_per_patient"][0] == 900


def test_enter_presses_the_button_that_has_the_keyboard(edit):
    user = edit("impacts")
    user.enter(0, 1990, "3")
    user.dialog.ok_button.setFocus()
    user.type("\n")
    assert user.dialog.document.projection["tb_incidence"][10] == 3


def test_tab_reaches_every_control_from_top_to_bottom(edit):
    user = edit("epidemiology", "adult_art")
    user.dialog.tabs.tabBar().setFocus()
    visited = []
    while len(visited) < 60 and user.dialog.cancel_button not in visited:
        user.key(Qt.Key_Tab)
        visited.append(QApplication.focusWidget())
    order = [
        user.field("art_unit"),
        user.button("Survival 98% (today)"),
        user.grid.view,
        user.button("Repeat"),
        user.dialog.ok_button,
    ]
    assert [widget for widget in dict.fromkeys(visited) if widget in order] == order

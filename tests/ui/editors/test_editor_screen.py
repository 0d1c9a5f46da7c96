import threading

import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QApplication

import spectrum_py
from spectrum_py import cd4, scenarios
from spectrum_py.projection import EDITORS
from spectrum_py.projection.defaults.aim_manual import ADULT_PROGRESSION
from spectrum_py.ui.app import runner

CTRL = Qt.ControlModifier


@pytest.mark.parametrize("method", ["classic", "cd4"])
@pytest.mark.parametrize("editor", EDITORS, ids=lambda editor: editor.id)
def test_every_input_in_use_is_shown_and_looking_changes_nothing(edit, botswana, editor, method):
    projection = botswana.with_values(range_draws=2)
    projection = cd4.prepare(projection) if method == "cd4" else projection
    user = edit(editor.id, projection=projection)
    used = {tab: inputs for tab in editor.tabs if (inputs := projection._inputs_of(tab))}
    for tab, inputs in used.items():
        user.show_tab(tab.id)
        shown = {f.entry for f in user.panel.form.fields.values() if f.control.isVisible()}
        for table in range(user.panel.tables.count()):
            user.panel.tables.setCurrentIndex(table)
            shown |= set(user.grid.model.sheet.inputs)
        assert shown == set(inputs)
        if tab.id not in ("know_status", "viral_suppression"):  # These have no data to chart.
            assert all(np.isfinite(series.values).any() for series in user.effect().values())
    assert not user.document.modified


def test_each_edit_is_one_step_of_undo_and_leaving_takes_what_is_being_typed(edit, botswana):
    user = edit("epidemiology")
    user.enter(0, 1995, "18")
    user.show_tab("adult_art")
    user.click_cell(0, 2005)
    user.type("35")
    user.step("Results")
    assert (user.projection["prevalence"][15], user.projection["art_percent"][25]) == (18, 35)
    user.press("Undo")
    assert (user.projection["prevalence"][15], user.projection["art_percent"][25]) == (18, 0)
    assert user.window.stage.step.id == "results"
    user.press("Undo")
    assert user.projection == botswana and not user.window.isWindowModified()


def test_save_takes_a_field_that_is_still_being_typed(edit, answer, tmp_path):
    user = edit("epidemiology", "child_treatment")
    user.fill("child_survival_art", "95,5")
    answer(user.names(path := tmp_path / "typed.spectrum"))
    user.key(Qt.Key_S, CTRL)
    assert spectrum_py.load(path)["child_survival_art"] == 95.5


def test_closing_the_window_asks_about_a_cell_that_is_still_being_typed(edit, answer):
    user = edit("impacts")
    user.click_cell(0, 1990)
    user.type("3")
    answer(user.presses("Cancel"))
    user.window.close()
    assert user.window.isVisible() and user.projection["tb_incidence"][10] == 3


def test_an_editor_follows_the_current_projection_and_its_years(edit, botswana):
    user = edit("epidemiology")
    user.load(botswana.with_values(prevalence=botswana["prevalence"] / 2))
    assert user.text(0, 2000) == "13.500"
    user.document.edit(scenarios.change_years(user.projection, 1990, 2005), "Years")
    assert list(user.grid.model.sheet.years) == list(range(1990, 2006))
    user.press("Undo")
    user.enter(0, 2010, "9")
    assert [document.projection["prevalence"][30] for document in user.session.documents] == [23, 9]


def test_undo_goes_back_to_the_tab_that_it_changes(edit, botswana):
    user = edit("epidemiology", "progression")
    user.press("Adults: slow")
    user.show_tab("child_treatment")
    user.fill("child_survival_art", "95\n")
    user.key(Qt.Key_Z, CTRL)
    assert user.field("child_survival_art").text() == "90"
    user.key(Qt.Key_Z, CTRL)
    assert user.page.tab.id == "progression"
    assert user.draft == botswana
    user.key(Qt.Key_Y, CTRL)
    np.testing.assert_array_equal(user.draft["adult_progression"], ADULT_PROGRESSION["slow"])


def test_a_bad_field_keeps_the_user_until_it_is_given_up(edit):
    user = edit("epidemiology")
    user.fill("epidemic_start", "1980.5\t")
    assert "not a whole number" in user.panel.form.notice.text()
    user.menu("Window", "Results")
    assert user.field("epidemic_start").hasFocus()
    user.key(Qt.Key_Escape)
    assert user.field("epidemic_start").text() == "1980"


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
    assert not user.document.draft.modified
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
    assert "cannot fall" in user.page.problems.notice.text()
    assert user.page.effect_chart.chart is None
    answer(user.presses("Continue editing"))
    user.step("Results")
    assert user.window.stage.rail.currentItem().text() == "Epidemic curve"
    user.enter(2, 0, "10")
    assert not user.page.problems.isVisible()
    assert user.document.projection["adult_progression"][0, :4].tolist() == [0, 9, 10, 12]


@pytest.mark.parametrize("button", ["Go back to the last valid table", "Adults: fast", "Undo"])
def test_there_are_ways_back_from_an_invalid_table(edit, button):
    user = edit("epidemiology", "progression")
    user.enter(1, 0, "9")
    user.press(button)
    assert user.text(1, 0) == "3.0"
    assert not user.document.draft.modified


def test_the_charts_follow_an_edit_and_drop_stale_results(edit, botswana):
    user = edit("epidemiology")
    user.effect()
    slow = threading.Event()
    runner._ESTIMATES.submit(slow.wait, 20)
    user.enter(0, 2000, "20")
    view = user.page.effect_chart
    user.qtbot.waitUntil(lambda: [s.label for s in view.chart.series] == ["Before"])
    slow.set()
    user.enter(0, 2000, "22")
    user.qtbot.waitUntil(lambda: user.page.input_chart.chart.series[0].values[20] == 22)
    for label, projection in {"Before": botswana, "Now": user.draft}.items():
        expected = spectrum_py.run(projection).series("new_infections", age="15+")
        np.testing.assert_allclose(
            user.effect()[label].values, expected[-len(user.page.effect_chart.chart.x) :]
        )


def test_the_effect_is_that_of_the_row_under_the_cursor(edit):
    user = edit("impacts", "child_diseases")
    user.enter(4, 1990, "0.6")
    effect = user.effect()
    at = user.page.effect_chart.chart.x.index(1990)
    assert "alaria" in user.page.effect_chart.chart.title
    assert effect["Now"].values[at] == pytest.approx(2 * effect["Before"].values[at])


def test_the_warning_that_an_edit_brings_is_shown_whole(edit, botswana):
    user = edit("epidemiology")
    user.enter(0, 2001, "2")
    user.effect()
    new = set(spectrum_py.run(user.draft).warnings) - set(spectrum_py.run(botswana).warnings)
    new = {notice for notice in new if notice.level != "note"}
    assert any("2001" in warning for warning in new)
    assert set(user.page.warnings.notices[: len(new)]) == new


def test_a_draft_that_cannot_run_says_why(edit):
    empty = scenarios.create("Own demography", 1990, 2000)
    with pytest.raises(spectrum_py.InputError) as refusal:
        spectrum_py.run(empty)
    user = edit("demography", projection=empty)
    user.qtbot.waitUntil(lambda: user.page.effect_chart.message == str(refusal.value))


def test_typing_goes_to_the_table_of_the_tab_turned_to(edit):
    user = edit("impacts")
    user.key(Qt.Key_Tab, CTRL)
    user.type("900\n")
    assert user.draft["spending_per_patient"][0] == 900


def test_tab_reaches_every_control_from_top_to_bottom(edit):
    user = edit("epidemiology", "adult_art")
    user.window.stage.header.tabs["adult_art"].setFocus()
    visited = []
    while len(visited) < 90 and user.grid.view not in visited:
        user.key(Qt.Key_Tab)
        visited.append(QApplication.focusWidget())
    order = [
        user.field("art_unit"),
        user.button("Survival 98% (today)"),
        user.button("Repeat"),
        user.grid.view,
    ]
    assert [widget for widget in dict.fromkeys(visited) if widget in order] == order

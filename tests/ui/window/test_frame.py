"""The rail, the badge, the toolbar and the Report step."""

import numpy as np
import pytest
from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QTextLayout
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QWidget

from spectrum_py import scenarios
from spectrum_py.engine import on_method
from spectrum_py.notices import Level
from spectrum_py.projection import EDITORS
from spectrum_py.ui.app import settings
from spectrum_py.ui.displays.key_figure_views import against_target
from spectrum_py.ui.window.step_states import State
from spectrum_py.ui.window.steps import STEPS


@pytest.fixture(scope="module")
def treated(botswana):
    return botswana.with_values(art_percent=np.interp(botswana.years, (2002, 2010), (0, 30)))


def test_each_declared_tab_is_on_one_step():
    declared = [tab.id for editor in EDITORS for tab in editor.tabs]
    assert sorted(p.id for step in STEPS for p in step.pages if p.tab) == sorted(declared)
    ids = [each.id for step in STEPS for each in (step, *step.pages)]
    assert len(set(ids)) == len(ids)


def test_a_serious_warning_leads_to_its_tab_and_mending_it_ends_the_provisional_mark(
    desk, botswana
):
    overview = desk.load(botswana.with_values(pmtct_percent=10)) and desk.settle()
    states, badge = desk.window.stage.rail.states, desk.window.toolbar.badge
    assert (states["programmes"], states["results"]) == (State.ATTENTION, State.PROVISIONAL)
    assert states["impacts"] == State.DEFAULTS
    assert overview.title.text() == "Provisional figures for 2010"
    notices = desk.document.results.warnings
    warnings = [notice for notice in notices if notice.level != Level.NOTE]
    assert badge.text() == f"{len(warnings)} warnings" and len(warnings) < len(notices)

    QTest.mouseClick(badge, Qt.LeftButton)
    assert [notice for shown in desk.screen.lists.values() for notice in shown.notices] == [
        *notices
    ]
    QApplication.processEvents()
    desk.press("Open “Adult ART”")
    desk.enter(0, 2010, "30")
    desk.select((0, 2002), (0, 2010))
    desk.press("Interpolate")
    desk.step("Results")
    assert desk.settle().title.text() == "Key figures for 2010" and not overview.banner.isVisible()
    assert states["results"] == State.DONE and badge.property("level") == "caution"


def test_next_and_the_arrow_keys_go_through_every_step_and_open_no_other_window(desk, treated):
    class Watcher(QObject):
        def eventFilter(self, watched, event):
            if event.type() == QEvent.Show and isinstance(watched, QWidget) and watched.isWindow():
                strays.append(watched)
            return False

    stage, strays, visited = desk.window.stage, [], []
    desk.load(treated)
    QApplication.instance().installEventFilter(watcher := Watcher())
    desk.key(Qt.Key_1, Qt.ControlModifier)
    while stage.header.next.isVisible():
        desk.press(stage.header.next.text())
    assert stage.step.id == "results"
    stage.rail.setFocus()
    for key in (Qt.Key_End, *[Qt.Key_Up] * 7):
        desk.key(key)
        visited.append(stage.step)
    QApplication.instance().removeEventFilter(watcher)
    assert visited == list(reversed(STEPS)) and strays == []


def test_an_arabic_title_leaves_the_years_in_order(desk, botswana):
    desk.load(botswana.with_title("السودان"))
    text = desk.window.toolbar.projections.currentText()
    layout = QTextLayout(text)
    layout.beginLayout()
    line = layout.createLine()
    layout.endLayout()
    title, first, last = (line.cursorToX(text.index(w) + 1)[0] for w in ("ال", "1980", "2010"))
    assert title < first < last


def test_ranges_are_on_by_default_and_reach_the_key_figures(desk, treated, home):
    (home / "settings.ini").unlink()
    assert settings.ranges_are_on()
    document = desk.load(treated.with_values(range_draws=8))
    desk.qtbot.waitUntil(lambda: document.results.draws == 8, timeout=60_000)
    assert desk.settle().tiles[0].detail.text().startswith("[") and not document.modified


def test_ranges_that_cannot_be_calculated_leave_the_estimate(desk, treated):
    impossible = treated.with_values(show_ranges=True, curve_low=60, curve_high=70)
    document = desk.load(impossible)
    desk.qtbot.waitUntil(lambda: not document.runner.awaits_ranges, timeout=60_000)
    assert "no_ranges" in {notice.check for notice in document.results.warnings}
    assert desk.settle().sections()


def test_a_number_typed_over_a_years_percentage_is_the_one_used(edit, botswana):
    percent = np.where(np.array(botswana.years) >= 2009, 50.0, np.nan)
    projection = on_method(botswana, "cd4").with_values(cd4_art_percent=[percent, percent])
    user = edit("epidemiology", "cd4_adult_art", projection)
    user.enter(0, 2009, "20000")
    user.settle()
    at_mid_year = user.document.results.series("on_art", "male", "15+")[29]
    assert at_mid_year == pytest.approx((0 + 20_000) / 2)
    assert np.isnan(user.projection["cd4_art_percent"][:, 29:]).tolist() == [
        [True, False],
        [False, False],
    ]


def test_a_share_that_rounds_to_95_is_not_called_met():
    assert against_target(95) == "Target met"
    assert against_target(94.6) == "0.4 points short of 95"
    assert against_target(94.99) == "0.1 points short of 95"


def test_the_brief_is_of_the_current_country_until_others_are_ticked(desk, treated):
    desk.load(scenarios.create("Mali", 2000, 2010, "MLI", aim=False))
    desk.load(treated)
    desk.step("Report")
    assert desk.screen.sections()[0].title == "Botswana"
    mali, botswana = (box.tick for box in desk.screen.boxes)
    assert desk.session.reported == [desk.document]
    mali.click()
    assert desk.session.reported == desk.session.documents[::-1]
    botswana.click()
    assert desk.screen.sections()[0].title == "Mali" and not mali.isEnabled()


def test_cancel_in_an_editing_dialog_asks_as_esc_does(edit, answer, user_of):
    def type_and_cancel(dialog):
        surveyor = user_of(dialog)
        surveyor.fill("survey_year", "2004\n")
        answer(surveyor.presses("Continue editing"), surveyor.presses("Discard"))
        surveyor.press("Cancel")
        assert dialog.isVisible() and surveyor.draft["survey_year"] == 2004
        surveyor.press("Cancel")

    user = edit("epidemiology", "age_and_sex")
    answer(type_and_cancel)
    user.press("Enter DHS data…")
    assert not user.document.modified


def test_the_summary_opens_with_its_last_year_in_view(desk, treated):
    desk.load(scenarios.change_years(treated, 1960, 2030))
    desk.menu("Display", "Total population", "HIV/AIDS summary")
    for width in (1366, 910):
        desk.window.resize(width, 700)
        desk.qtbot.wait(20)
        grid = desk.settle().table_view.grids[0]
        assert grid.model.table.header[-1] == "2030"
        assert grid.cells.horizontalScrollBar().maximum() == 0


def test_a_copy_as_opened_is_compared_without_other_countries(desk, treated):
    desk.load(scenarios.create("Mali", 2000, 2010, "MLI", aim=False))
    edited = desk.load(treated)
    more = np.where(np.arange(1980, 2011) > 2006, 90, treated["art_percent"])
    edited.edit(treated.with_values(art_percent=more), "")
    desk.show_tab("copies")
    for text in ("Duplicate as it was opened",) * 2 + ("Compare them on a chart",):
        desk.press(text)
    display = desk.settle()
    assert desk.document is edited and len(desk.titles) == 3
    assert len(display.chart_view.chart.series) == 2
    display.choose(baseline=edited)
    assert display.chart_view.chart.x[0] >= 2000, "a difference starts where there is one"

"""The fitting screens, worked as a user would."""

from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import spectrum_py
from spectrum_py.formats.surveillance_table import write_surveillance_table
from spectrum_py.projection.surveillance import AgeSurvey, Group, Observation, Turnover

VALUES = (
    *(Observation("sentinel", "A", y, p, 400) for y, p in ((1990, 3), (1994, 9), (1998, 12))),
    *(Observation("sentinel", "B", y, p, 400) for y, p in ((1994, 12), (1998, 15))),
    Observation("survey", "DHS", 1999, 10, None, 0.5),
)
NORTH = Group("North", VALUES, epp_curve=((1995, 8, 1), (1996, 9, 1)))


@pytest.fixture(scope="module")
def zambia():
    return spectrum_py.new_projection("ZMB", 1974, 2000)


def opened(desk, projection, page):
    desk.load(projection)
    desk.session.go_to(page)
    return desk.window.stage.screen_shown


def type_in(screen, row, column, text):
    screen.activateWindow()
    QApplication.processEvents()
    grid = screen.data.grid
    years = grid.model.sheet.years
    grid.view.setCurrentIndex(
        grid.model.index(row, years.index(column) if column in years else column)
    )
    grid.view.setFocus()
    for letter in text:
        QTest.keyClick(QApplication.focusWidget(), letter)
    QTest.keyClick(QApplication.focusWidget(), Qt.Key_Return)


def choose(box, index):
    box.setCurrentIndex(index)
    box.activated.emit(index)


def named(name):
    return lambda dialog: (dialog.setTextValue(name), dialog.accept())


def test_data_are_typed_switched_off_and_undone(desk, answer, zambia):
    screen = opened(desk, zambia, "surveillance")
    answer(lambda dialog: (dialog.name.setText("North"), dialog.accept()))
    screen.add_group.click()
    answer(named("Clinic"))
    screen.switches.add.click()
    type_in(screen, 0, 1995, "7.5")
    type_in(screen, 1, 1995, "300")
    typed = Observation("sentinel", "Clinic", 1995, 7.5, 300)
    assert desk.projection.surveillance == (Group("North", (typed,)),)
    assert np.nanmax(screen.chart.chart.series[0].values) == 7.5

    screen.switches.list.item(0).setCheckState(Qt.Unchecked)
    assert desk.projection.surveillance[0].observations == (replace(typed, used=False),)
    for _step in range(2):
        desk.session.current.draft.undo()
    desk.settle()
    assert desk.projection.surveillance[0].observations == (replace(typed, tested=None),)
    assert np.isnan(screen.data.grid.model.cells[1]).all()

    type_in(screen, 0, 1996, "140")
    assert "above the maximum of 100" in screen.data.grid.notice.text()
    assert not screen.may_leave()
    QTest.keyClick(QApplication.focusWidget(), Qt.Key_Escape)


def test_surveys_sizes_and_settings_are_edited(desk, answer, zambia):
    workers = Group("Workers", turnover=Turnover(5, "North"))
    screen = opened(desk, replace(zambia, surveillance=(NORTH, workers)), "surveillance")
    screen.show_kind("survey")
    type_in(screen, 0, 0, "1997")
    screen.show_kind("size")
    type_in(screen, 0, 1990, "5000")
    answer(lambda box: (box.name.setText("Copperbelt"), box.scaled.click(), box.accept()))
    screen.settings.click()
    north, workers = desk.projection.surveillance
    assert (north.used("survey")[0].year, north.sizes) == (1997, ((1990, 5000),))
    assert workers.turnover.destination == "Copperbelt"
    assert north.scaled_to_survey


def test_a_spreadsheet_is_read_only_once_confirmed(desk, answer, zambia, tmp_path):
    write_surveillance_table(file := tmp_path / "a.csv", [NORTH])
    screen = opened(desk, zambia, "surveillance")
    for choice, count in (("Cancel", 0), ("Use these data", 1)):
        answer(desk.names(file), desk.presses(choice))
        screen.read.trigger()
        assert len(desk.projection.surveillance) == count
    assert desk.projection.surveillance[0].observations == VALUES


def test_a_fit_can_be_cancelled_and_changes_nothing_until_accepted(desk, answer, zambia):
    before = replace(zambia, surveillance=(NORTH,))
    screen = opened(desk, before, "fit")
    cancel = QTimer(interval=5)
    cancel.timeout.connect(lambda: (bar := QApplication.activeModalWidget()) and bar.reject())
    cancel.start()
    screen.start.click()
    cancel.stop()
    assert screen.proposed is None

    screen.start.click()
    assert "converged" in screen.verdict.text()
    assert desk.projection is before
    series = {each.label: each for each in screen.views[0].chart.series}
    assert sorted(series["Sentinel sites"].values[series["Sentinel sites"].values > 0]) == [
        3,
        9,
        12,
        12,
        15,
    ]
    assert np.nanmax(series["EPP"].values) == 9
    assert series["Fit"].lower[-1] < series["Fit"].values[-1] < series["Fit"].upper[-1]

    answer(desk.presses("Accept the fit"))
    desk.session.go_to("surveillance")
    assert (desk.projection.fit.converged, desk.projection["method"]) == (True, "cd4")
    desk.window.stage.screen_shown.switches.list.item(1).setCheckState(Qt.Unchecked)
    desk.session.go_to("fit")
    assert "out of date" in screen.notices.notices[0]
    for _step in range(2):
        desk.session.current.draft.undo()
    assert desk.projection is before


def test_too_few_data_say_so_in_place_of_the_button(desk, zambia):
    screen = opened(desk, replace(zambia, surveillance=(Group("North", VALUES[:2]),)), "fit")
    assert not screen.start.isEnabled()
    assert "North: too few data" in screen.verdict.text()


def test_a_survey_by_age_is_charted_and_fitted(desk, botswana):
    survey = AgeSurvey.empty("BAIS", 2004)
    prevalence = survey.prevalence.copy()
    prevalence[:, 3:7] = [[3, 9, 23, 36], [10, 26, 41, 44]]
    surveys = (replace(survey, prevalence=prevalence),)
    screen = opened(desk, replace(botswana, age_surveys=surveys), "age_surveys")
    type_in(screen, 3, 1, "20")
    desk.settle()
    assert desk.projection.age_surveys[0].prevalence[1, 3] == 20
    screen.start.click()
    projected, fitted, surveyed = (each.values[0] for each in screen.views[1].chart.series)
    assert abs(fitted - surveyed) < abs(projected - surveyed) / 2
    screen.accept.click()
    assert "BAIS" in desk.projection.sources["prevalence_ratios"]


def test_typing_after_add_goes_into_the_new_survey(desk, answer, zambia):
    screen = opened(desk, replace(zambia, surveillance=(NORTH,)), "surveillance")
    desk.press("Prevalence survey")
    answer(lambda dialog: (dialog.setTextValue("PHIA"), dialog.accept()))
    desk.press("Add…")
    desk.activate()
    desk.type("2000\t9\t0.6\n")
    old, new = desk.projection.surveillance[0].used("survey")
    assert (old, new.name, new.percent) == (VALUES[-1], "PHIA", 9)
    assert screen.switches.list.currentItem().text() == "PHIA"

import csv
from dataclasses import replace

import numpy as np
import openpyxl
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QMdiArea, QMenu

from spectrum_py import engine, scenarios
from spectrum_py.analysis.sensitivity import sensitivity
from spectrum_py.errors import Cancelled, InputError
from spectrum_py.i18n import format_number
from spectrum_py.projection.attachments import StoredResults
from spectrum_py.ui.app import runner
from spectrum_py.ui.displays.catalogue import catalogue
from spectrum_py.ui.displays.indicator_display import IndicatorDisplay
from spectrum_py.ui.displays.overview import Overview
from spectrum_py.ui.displays.pyramid_display import PyramidDisplay
from spectrum_py.ui.displays.summary_display import SummaryDisplay


@pytest.fixture
def deaths(session, show):
    return show(IndicatorDisplay(session, "aids_deaths"))


@pytest.fixture
def refuse_milder(monkeypatch):
    def run(projection, **options):
        if projection.title == "Milder":
            raise InputError("HIV prevalence, ages 15–49: it will not do")
        return engine.run(projection, **options)

    monkeypatch.setattr(runner, "run", run)


def open_entry(kind, name, session, show):
    next(e for e in catalogue() if (e.kind, e.id) == (kind, name)).open(session, show)


def right_click(display, *path):
    menu = display.context_menu()
    for title in path[:-1]:
        menu = next(child for child in menu.findChildren(QMenu) if child.title() == title)
    next(action for action in menu.actions() if action.text() == path[-1]).trigger()


def test_configure_and_right_click_set_the_same_things(deaths, load, epidemic, answer):
    results = load(epidemic).results

    def configure(dialog):
        for name, text in (
            ("sex", "Female"),
            ("interval", "Every 10 years"),
            ("last_year", "2000"),
        ):
            dialog.fields[name].setCurrentText(text)
        dialog.accept()

    answer(configure)
    deaths.configure()
    assert list(deaths.chart_view.chart.x) == [1980, 1990, 2000]
    assert deaths.fields["sex"].currentText() == "Female"
    right_click(deaths, "Age group", "Ages 15–49")
    right_click(deaths, "To", "2010–2015", "2010")
    right_click(deaths, "Type of display", "Columns, 3-D")
    chart = deaths.chart_view.chart
    assert (chart.kind, chart.three_d) == ("columns", True)
    assert_array_equal(
        chart.series[0].values, results.series("aids_deaths", "female", "15-49")[::10]
    )
    assert deaths.windowTitle() == "AIDS deaths · Female · Ages 15–49"


def test_a_projection_keeps_its_colour_when_another_closes(deaths, session, load, epidemic, milder):
    first, second = load(epidemic), load(milder)
    assert [series.colour for series in deaths.chart_view.chart.series] == [0, 1]
    session.remove(first)
    assert [series.colour for series in deaths.chart_view.chart.series] == [1]
    session.remove(second)
    assert "Open or create" in deaths.notice.label.text()
    assert deaths.sections() == []


def test_deaths_averted(deaths, session, load, epidemic, milder):
    base, plan = load(epidemic), load(milder)
    deaths.fields["baseline"].setCurrentText("Difference from Base")
    averted = base.results.series("aids_deaths") - plan.results.series("aids_deaths")
    assert_array_equal(deaths.chart_view.chart.series[0].values, averted)
    assert format_number(averted.sum()) in deaths.chart_view.chart.notes[0]
    session.remove(base)
    assert deaths.chart_view.chart.title == "AIDS deaths"


def test_old_figures_never_pass_for_current(deaths, load, settle, epidemic, milder, qtbot):
    document = load(epidemic)
    document.edit(milder, "Edit")
    document.runner.cancel()  # as a run that takes long
    assert deaths.sections() == []
    qtbot.waitUntil(lambda: deaths.pages.currentWidget() is deaths.notice)
    assert "Calculating" in deaths.notice.label.text()
    document.runner.request(milder)
    settle()
    shown = deaths.pages.currentWidget().chart.series[0].values
    assert_array_equal(shown, engine.run(milder).series("aids_deaths"))


def test_a_covered_display_waits_until_it_is_seen(session, show, load, settle, epidemic, qtbot):
    document = load(epidemic)
    area = show(QMdiArea())
    area.setViewMode(QMdiArea.ViewMode.TabbedView)
    back, front = IndicatorDisplay(session, "aids_deaths"), IndicatorDisplay(session, "births")
    for display in (back, front):
        area.addSubWindow(display).showMaximized()
    document.edit(epidemic.with_title("New"), "Edit")
    settle()
    assert front.chart_view.chart.series[0].label == "New"
    assert back.chart_view.chart.series[0].label == "Base"
    assert back.pages.currentWidget() is not back.chart_view
    assert back.charts()[0].series[0].label == "New"
    area.setActiveSubWindow(back.parentWidget())
    qtbot.waitUntil(lambda: back.pages.currentWidget() is back.chart_view)
    assert back.chart_view.chart.series[0].label == "New"


def test_one_projections_error_is_shown_beside_the_others(
    refuse_milder, deaths, load, epidemic, milder
):
    load(epidemic), load(milder)
    assert [series.label for series in deaths.chart_view.chart.series] == ["Base"]
    assert deaths.banner.isVisible()
    assert deaths.banner.label.text().startswith("Milder: HIV prevalence")


def test_stored_results_are_offered_where_they_exist(deaths, load, epidemic):
    stored = StoredResults("6.13", 1980, {("aids_deaths", "both", "all"): np.arange(36.0)})
    load(replace(epidemic, stored=stored))
    deaths.fields["stored"].click()
    assert_array_equal(deaths.chart_view.chart.series[1].values, np.arange(36))
    deaths.choose(sex="male")
    assert "stored" not in deaths.values()


def test_copy_and_save(deaths, load, epidemic, tmp_path, qapp):
    expected = load(epidemic).results.series("aids_deaths")
    for suffix in ("png", "svg", "csv", "xlsx"):
        deaths.save_to(tmp_path / f"d.{suffix}")
    assert QImage(str(tmp_path / "d.png")).width() == 2000
    assert "Classic method" in (tmp_path / "d.svg").read_text("utf-8")
    rows = list(csv.reader((tmp_path / "d.csv").read_text("utf-8-sig").splitlines()))
    assert float(next(row[1] for row in rows if row[0] == "2015")) == round(expected[-1])
    cells = openpyxl.load_workbook(tmp_path / "d.xlsx").active.values
    assert next(row[1] for row in cells if row[0] == 2015) == pytest.approx(expected[-1])
    with pytest.raises(InputError):
        deaths.save_to(tmp_path / "absent" / "d.png")
    deaths.copy()
    assert not qapp.clipboard().image().isNull()
    deaths.choose(style="table")
    deaths.copy()
    assert f"2015\t{expected[-1]:.0f}" in qapp.clipboard().text()


def sides(display):
    return [(view.chart.subtitle.split(" · ")[0], view.chart.title[-4:]) for view in display.views]


def test_an_hiv_pyramid_opens_on_years_that_have_an_epidemic(session, show, load, epidemic):
    load(epidemic)
    display = show(PyramidDisplay(session, "hiv_population"))
    assert sides(display) == [("Base", "1997"), ("Base", "2015")]


def test_pyramids_follow_the_manuals_rules(session, show, load, epidemic, milder, answer):
    load(epidemic)
    display = show(PyramidDisplay(session, "population"))
    assert sides(display) == [("Base", "1980"), ("Base", "1980")]
    for button, year in (("next", 1981), ("last", 2015), ("previous", 2014), ("first", 1980)):
        display.buttons[button].click()
        assert sides(display) == [("Base", "1980"), ("Base", str(year))]
    display.slider.setValue(2000)
    load(milder)
    assert sides(display) == [("Base", "2000"), ("Milder", "2000")]
    assert display.views[0].chart.reach == display.views[1].chart.reach > 0

    def pick(dialog):
        dialog.fields["left"].setCurrentText("Late")
        dialog.accept()

    load(scenarios.change_years(epidemic.with_title("Late"), 1990, 2015))
    answer(pick)
    open_entry("pyramid", "population", session, show)
    assert "does not include 1980" in show.last.views[0].message
    show.last.buttons["last"].click()
    assert sides(show.last) == [("Late", "2015"), ("Milder", "2015")]


def test_the_ranges_summary_switches_ranges_on(deaths, session, show, load, epidemic, qtbot):
    document = load(epidemic.with_values(range_draws=12))
    summary = show(SummaryDisplay(session, "ranges"))
    summary.notice.button.click()
    qtbot.waitUntil(lambda: bool(summary.sections()), timeout=60_000)
    assert not document.modified
    lower, upper = document.results.bounds("aids_deaths")
    assert any(format_number(upper[-1]) in row for row in summary.table_view.grids[0].model.texts)
    assert_array_equal(deaths.chart_view.chart.series[0].lower, lower)
    deaths.choose(style="table")
    last = deaths.table_view.grids[0].model.texts[-1]
    assert last[2:] == [format_number(lower[-1]), format_number(upper[-1])]


def test_the_tornado_is_the_engines_and_is_withdrawn_by_an_edit(
    session, show, load, settle, epidemic, milder, monkeypatch
):
    document = load(epidemic)
    open_entry("tornado", "tornado", session, show)
    display = show.last
    display.choose(indicator="new_infections", year=2005)
    central, swings = sensitivity(epidemic, ("new_infections", "both", "all"), 2005)
    chart = display.pages.currentWidget().chart
    assert chart.x == [label for label, _low, _high in swings]
    assert_allclose(chart.series[1].values + central, [high for *_rest, high in swings])
    document.edit(milder, "Edit")
    settle()
    assert display.pages.currentWidget() is display.notice

    def cancelled(*_question, progress, workers):
        raise Cancelled

    with monkeypatch.context() as patch:
        patch.setattr("spectrum_py.ui.displays.tornado_display.sensitivity", cancelled)
        display.notice.button.click()
    assert display.sections() == []
    display.notice.button.click()
    assert "Milder" in display.pages.currentWidget().chart.subtitle


def test_the_overview_has_the_key_figures_of_a_chosen_year(session, show, load, epidemic):
    overview = show(Overview(session))
    session.display_requested.connect(show)
    results = load(scenarios.change_years(epidemic, 1980, 2060)).results
    assert overview.fields["year"].currentText() == "2015"  # The last with data.
    overview.fields["year"].setCurrentText("2000")
    living = round(results.series("hiv_population")[20], -4)
    assert overview.tiles[0].value.text() == format_number(living)
    assert overview.tiles[3].value.text() == f"{epidemic['prevalence'][20]:.1f}%"
    assert overview.title.text() == "Provisional figures for 2000"
    assert overview.banner.label.text() == results.warnings[0]
    overview.views[2].double_clicked.emit()
    assert show.last.windowTitle() == "AIDS deaths"


def test_the_overview_says_what_to_do_next(refuse_milder, session, show, load, milder):
    overview, asked = show(Overview(session)), []
    session.page_requested.connect(asked.append)
    load(scenarios.create("Bare", 1980, 2000, "BWA"))
    assert overview.tiles[0].label.text() == "Population"
    overview.banner.button.click()
    load(milder)
    assert "it will not do" in overview.notice.label.text()
    overview.notice.button.click()
    assert asked == ["prevalence"] * 2

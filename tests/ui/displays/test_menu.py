import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QMenu

from spectrum_py.ages import FIVE_YEAR_GROUPS
from spectrum_py.indicators import GROUPS, INDICATORS, PYRAMIDS, entries
from spectrum_py.reports.tables.summaries import SUMMARIES
from spectrum_py.ui.displays.finder import IndicatorFinder
from spectrum_py.ui.displays.indicator_display import STYLES
from spectrum_py.ui.displays.menu import fill_display_menu


@pytest.fixture
def menu(qtbot, session, show):
    qtbot.addWidget(menu := QMenu())
    fill_display_menu(menu, session, show)
    return menu


@pytest.fixture
def click(menu, show):
    def click(name):
        menu.findChild(QAction, name).trigger()
        return show.last

    return click


def figures(view, column):
    return [float(row[column].replace(",", "") or "nan") for row in view.grids[0].model.texts]


def test_the_groups_are_the_manuals_and_wait_for_a_projection(menu, load, epidemic):
    actions = [action for action in menu.actions() if action.text()]
    texts = [action.text() for action in actions]
    manual = ["Total population", "Adults (15–49)", "Children (0–14)", "Regional table"]
    manual += ["Ranges summary", "AIDS impacts", "Orphans"]
    assert [text for text in texts if text in manual] == manual
    assert not any(action.isEnabled() for action in actions)
    load(epidemic)
    assert all(action.isEnabled() for action in actions if action.isVisible())
    assert all(action.isVisible() for action in actions if action.text() in manual)


@pytest.mark.parametrize("group", GROUPS)
def test_every_indicator_in_every_display_shows_the_cores_numbers(group, click, load, epidemic):
    needs = {"cd4": {"method": "cd4"}, "causes": {"method": "cd4"}}
    needs["cascade"] = {"art_percent": 50, "status_known_percent": 80, "suppressed_percent": 90}
    results = load(epidemic.with_values(**needs.get(group, {}))).results
    for indicator, age in entries(group):
        if results.method not in indicator.methods:
            continue
        display = click(f"{group}/indicator/{indicator.id}")
        display.resize(360, 300)
        display.choose(interval=5)
        expected = results.series(indicator.id, "both", age)[::5]
        for position, (style, (_label, kind, three_d)) in enumerate(STYLES.items()):
            display.fields["style"].setCurrentIndex(position)
            page = display.pages.currentWidget()
            if style == "table":
                assert figures(page, 0) == list(results.years[::5])
                assert_allclose(figures(page, 1), expected, atol=0.501 / 10**indicator.decimals)
            else:
                page.grab()
                drawn = page.figure.chart
                assert (drawn.kind, drawn.three_d) == (kind, three_d)
                assert_array_equal(drawn.series[0].values, expected)
        display.close()


def test_what_the_method_lacks_is_not_offered(menu, click, load, epidemic, session, show):
    document = load(epidemic.with_values(method="cd4"))
    display = click(name := "cd4/indicator/untreated_cd4_over_500")
    document.edit(epidemic, "Classic")
    offered = [action.text() for action in menu.actions() if action.isVisible()]
    assert "Orphans" in offered and "CD4 stages" not in offered
    assert not menu.findChild(QAction, name).isVisible()
    assert "cd4" not in {entry.group for entry in show(IndicatorFinder(session, show)).matches()}
    load(epidemic)
    assert "Classic method: it does not give" in display.notice.label.text()


@pytest.mark.parametrize("word", ["95", "suppress", "avert"])
def test_the_finder_knows_the_words_of_today(session, show, word):
    finder = show(IndicatorFinder(session, show))
    finder.search.setText(word)
    assert finder.matches()


def test_every_indicator_is_in_the_menu(menu):
    names = {
        action.objectName().rpartition("/indicator/")[2] for action in menu.findChildren(QAction)
    }
    assert names >= set(INDICATORS)


def test_every_pyramid_in_every_display_shows_the_cores_numbers(click, load, epidemic):
    results = load(epidemic).results
    for name, (group, _label) in PYRAMIDS.items():
        display = click(f"{group}/pyramid/{name}")
        display.buttons["last"].click()
        expected = np.array(
            [[results.series(name, s, a)[-1] for a in FIVE_YEAR_GROUPS] for s in ("male", "female")]
        )
        for style, total in (("numbers", expected.sum()), ("percent", 100)):
            display.choose(style=style)
            display.grab()
            drawn = [series.values for series in display.views[1].figure.chart.series]
            assert_allclose(drawn, expected * total / expected.sum())
        display.choose(style="table")
        assert_allclose(figures(display.table_view, 2)[:-1], expected[1], atol=0.501)
        assert_allclose(figures(display.table_view, 3)[-1], results.series(name)[-1], atol=0.501)
        if name == "new_infections":
            incidence = results.series("incidence", "female", "20-24")[-1]
            assert figures(display.table_view, 5)[4] == pytest.approx(incidence, abs=0.000501)


def test_every_summary_has_one_projection_after_another(click, load, epidemic, milder):
    pair = load(epidemic), load(milder)
    for name, summary in SUMMARIES.items():
        display = click(f"{summary.group or 'display'}/summary/{name}")
        if name == "ranges":
            assert display.notice.button.text() == "Switch ranges on"
            continue
        display.choose(year=2003, first_year=1990, last_year=2003, interval=10)
        years = [1990, 2000, 2003]
        expected = [table for each in pair for table in summary.build(each.results, years)]
        assert repr(display.table_view.tables) == repr(expected)
        display.grab()


def test_the_finder_searches_definitions_and_opens_with_enter(qtbot, session, show, load, epidemic):
    load(epidemic)
    finder = show(IndicatorFinder(session, show))
    qtbot.keyClicks(finder.search, "TUBERCULOSIS")
    assert [entry.id for entry in finder.matches()] == ["tb_cases"]
    assert "New cases of tuberculosis" in finder.definition.text()
    finder.search.setText("aids deaths 0-14")
    qtbot.keyClick(finder.search, Qt.Key.Key_Return)
    assert show.last.windowTitle() == "AIDS deaths · Ages 0–14"
    finder.search.setText("zzz")
    assert "Nothing matches" in finder.definition.text()
    assert not finder.button.isEnabled()

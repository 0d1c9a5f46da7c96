from numpy.testing import assert_allclose
from PySide6.QtWidgets import QAbstractButton

import spectrum_py
from spectrum_py.ui.displays.breakdown_displays import CascadeDisplay, ChildInfectionsDisplay
from spectrum_py.ui.displays.indicator_display import IndicatorDisplay


def test_the_cascade_asks_for_data_and_then_shows_the_gap(session, show, load, epidemic):
    load(epidemic)
    display = show(CascadeDisplay(session))
    assert "no data" in display.notice.label.text() and not display.sections()
    results = load(epidemic.with_values(status_known_percent=60)).results
    display.fields["group"].setCurrentText("Women 15+")
    women = results.series("hiv_population", "female", "15+")[-1]
    people, gap = display.chart_view.chart.series
    assert_allclose((people.values[1], gap.values[1]), (0.6 * women, 0.35 * women))
    display.fields["style"].setCurrentText("Table")
    assert display.pages.currentWidget() is display.table_view


def test_child_infections_by_cause_need_the_cd4_method(session, show, load, epidemic):
    load(epidemic)
    display = show(ChildInfectionsDisplay(session))
    assert "CD4 method" in display.notice.label.text()
    infections = load(epidemic.with_values(method="cd4")).results.series(
        "new_infections", age="0-14"
    )
    for style in ("One year", "Over the years"):
        display.fields["style"].setCurrentText(style)
        display.grab()
        stacked = sum(series.values for series in display.chart_view.chart.series)
        assert_allclose(stacked.sum() if style == "One year" else stacked[-1], infections[-1])


def test_any_span_of_ages_and_its_ranges_on_request(qtbot, session, show, load, epidemic, answer):
    document = load(epidemic.with_values(show_ranges=True, range_draws=8))
    qtbot.waitUntil(lambda: bool(document.results.draws), timeout=60_000)
    display = show(IndicatorDisplay(session, "hiv_population"))
    display.fields["age"].setCurrentText("Ages 15–24")
    assert display.chart_view.chart.series[0].lower is None

    def types(text):
        return lambda dialog: (dialog.setTextValue(text), dialog.accept())

    answer(types("24-10"), lambda box: box.findChild(QAbstractButton).click())
    display.fields["age"].setCurrentText("Other ages…")
    assert display.fields["age"].currentText() == "Ages 15–24"
    answer(types("10–24"))
    display.fields["age"].setCurrentText("Other ages…")
    display.banner.button.click()
    expected = spectrum_py.run(epidemic, draws=8, ages=["10-24"]).bounds(
        "hiv_population", age="10-24"
    )
    assert_allclose(display.chart_view.chart.series[0].lower[-1], expected[0][-1])
    assert display.banner.isHidden() and "10–24" in display.windowTitle()

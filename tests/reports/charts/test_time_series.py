from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from spectrum_py import scenarios
from spectrum_py.projection.attachments import StoredResults
from spectrum_py.reports.captions import names_of
from spectrum_py.reports.charts.time_series import indicator_chart, is_blank, shown_years
from spectrum_py.reports.charts.tornado import tornado_chart
from spectrum_py.results import Results

NAN = np.nan
DEATHS = ("aids_deaths", "both", "all")


def made(title, first, values, key=DEATHS, method="classic", stored=None, **rest):
    projection = scenarios.create(title, first, first + len(values) - 1)
    projection = replace(projection.with_values(method=method), stored=stored)
    return Results(projection, (key,), np.array([values], dtype=float), **rest)


def test_projections_of_different_years_line_up():
    chart = indicator_chart([made("A", 2000, [1, 2, 3]), made("B", 2002, [7, 8])], "aids_deaths")
    assert list(chart.x) == [2000, 2001, 2002, 2003]
    assert_array_equal(chart.series[0].values, [1, 2, 3, NAN])
    assert_array_equal(chart.series[1].values, [NAN, NAN, 7, 8])
    assert chart.subtitle == "Both sexes · All ages · Classic method"
    assert chart.y_label == "people a year"


@pytest.mark.parametrize(
    ("interval", "last", "years"),
    [
        (5, None, [2000, 2005, 2010, 2012]),
        (10, 2010, [2000, 2010]),
        (1, 2001, [2000, 2001]),
        (5, 2000, [2000]),
        (10, 2099, [2000, 2010, 2012]),
    ],
)
def test_the_last_year_is_always_shown(interval, last, years):
    assert shown_years([made("A", 2000, [0] * 13)], interval, last) == years


def test_names_tell_projections_apart():
    a, cd4 = made("A", 2000, [1, 2]), made("A", 2000, [1, 2], method="cd4")
    assert names_of([a, a]) == ["A [1]", "A [2]"]
    assert names_of([a, cd4]) == ["A (Classic method)", "A (CD4 method)"]


def test_deaths_averted_are_summed_over_every_shared_year_whatever_the_interval():
    base, plan = made("Base", 2000, [100] * 11), made("Plan", 2002, [90] * 12)
    chart = indicator_chart([plan, base], "aids_deaths", interval=5, baseline=1, colours=[4, 2])
    (series,) = chart.series
    assert (chart.title, series.label, series.colour) == (
        "AIDS deaths averted",
        "Base minus Plan",
        4,
    )
    assert_array_equal(series.values, [NAN, 10, 10, NAN])
    assert chart.notes == ["Base minus Plan: 90 in all over 2002–2010."]


def test_a_rate_differs_in_points_and_is_never_summed():
    key = ("prevalence", "both", "all")
    pair = [made("Base", 2000, [10, 10], key), made("Plan", 2000, [10, 8], key)]
    chart = indicator_chart(pair, *key, baseline=0)
    assert_array_equal(chart.series[0].values, [0, -2])
    assert (chart.series[0].label, chart.y_label) == ("Plan minus Base", "percentage points")
    assert not chart.notes


def test_what_a_method_lacks_is_said_and_never_zero():
    classic = made("A", 2000, [1, 2], ("aids_cases", "both", "all"))
    cd4 = made("B", 2000, [1, 2], method="cd4")
    chart = indicator_chart([classic, cd4], "aids_cases")
    assert np.isnan(chart.series[1].values).all()
    assert "not available" in chart.series[1].label
    assert "does not give this indicator" in chart.notes[0]
    assert not is_blank(chart)
    assert is_blank(indicator_chart([cd4], "aids_cases"))
    assert is_blank(indicator_chart([classic, cd4], "aids_cases", baseline=0))


def test_cautions_and_bounds_come_with_their_projection():
    bounds = {"lower": np.array([[0.0, 1]]), "upper": np.array([[2.0, 4]])}
    wary = made("A", 2001, [1, 2], cautions={"aids_deaths": "Mind."}, draws=300, **bounds)
    chart = indicator_chart([wary, made("B", 2000, [1, 2])], "aids_deaths")
    assert_array_equal(chart.series[0].upper, [NAN, 2, 4])
    assert chart.series[1].upper is None
    assert chart.notes[0] == "A — Mind."
    assert "300 draws" in chart.notes[1]


def test_stored_results_are_labelled_as_spectrums_and_drawn_once():
    stored = StoredResults("5.63", 1999, {DEATHS: np.array([5.0, 6, 7])})
    pair = [made(title, 2000, [1, 2, 3], stored=stored) for title in "AB"]
    assert len(indicator_chart(pair, "aids_deaths").series) == 2
    *_own, overlay = indicator_chart(pair, "aids_deaths", stored=True).series
    assert len(_own) == 2
    assert overlay.dashed
    assert "Spectrum 5.63" in overlay.label
    assert_array_equal(overlay.values, [6, 7, NAN])


def test_a_tornado_shows_changes_from_the_estimate():
    projection = scenarios.create("A", 2000, 2010)
    chart = tornado_chart(
        projection, DEATHS, 2005, 1000, [("Curve", 800, 1300), ("Sex", 1010, 995)]
    )
    assert chart.x == ["Curve", "Sex"]
    assert [series.values.tolist() for series in chart.series] == [[-200, 10], [300, -5]]
    assert "1,000" in chart.notes[0]

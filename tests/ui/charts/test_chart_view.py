from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QImage, QPainter, QPalette

from spectrum_py import i18n
from spectrum_py.content.blocks import Chart, Series
from spectrum_py.ui.charts import scales
from spectrum_py.ui.charts.chart_export import chart_svg, paint_chart
from spectrum_py.ui.charts.chart_view import ChartView
from spectrum_py.ui.charts.end_labels import spread
from spectrum_py.ui.charts.marks import overlaps
from spectrum_py.ui.charts.readout import reading
from spectrum_py.ui.widgets.palette import PAPER, Theme

KINDS = ("lines", "columns", "bars", "overlap", "perspective", "pyramid", "tornado")
VALUES = np.array([400_000, 800_000, 1_200_000.0])


def chart(kind="lines", title="People", **series):
    years = [2000, 2010, 2020]
    return Chart(title, years, [Series("A", VALUES, **series)], "Year", "people", kind)


def svg_texts(*charts):
    return {text.strip() for text in ElementTree.fromstring(chart_svg(charts)).itertext()}


@pytest.fixture
def view(show):
    return show(ChartView())


def colour_at(view, position, value):
    image = view.grab().toImage()
    point = view.figure.marks.point(position, value) * image.devicePixelRatio()
    return image.pixelColor(point.toPoint())


def test_axes_have_whole_numbers_units_and_plain_years(qapp):
    assert {"0", "1,200,000", "2000", "2020", "people", "Year"} <= svg_texts(chart())
    assert {"0", "1,200,000", "2000", "2020"} <= svg_texts(chart("bars"))
    i18n.set_language("fr")
    assert {"1\u00a0200\u00a0000", "2020"} <= svg_texts(chart())


def test_markup_in_a_title_stays_text(qapp):
    assert "<b>A & B</b>" in svg_texts(chart(title="<b>A & B</b>"))


@given(st.lists(st.floats(-1e12, 1e12), min_size=1, max_size=5), st.integers(1, 10))
def test_ticks_hold_every_value_and_zero_and_have_no_exponent(values, most):
    ticks = scales.value_ticks(Chart("", range(len(values)), [Series("", np.array(values))]), most)
    slack = 1e-7 + 1e-8 * (ticks[-1][0] - ticks[0][0])
    assert ticks[0][0] <= min(0, *values) + slack
    assert ticks[-1][0] >= max(0, *values) - slack
    texts = [text for _value, text in ticks]
    assert len(set(texts)) == len(texts)
    assert "e" not in "".join(texts)


@pytest.mark.parametrize("kind", ["columns", "bars", "overlap"])
def test_a_bar_ends_at_its_value(view, kind):
    view.set_chart(chart(kind))
    theme = Theme.of(view)
    assert colour_at(view, 1, 780_000) == theme.series(0)
    assert colour_at(view, 1, 830_000) == theme.background


def test_a_band_covers_the_range_alone(view):
    view.set_chart(chart(lower=VALUES * 0.8, upper=VALUES * 1.1))
    assert colour_at(view, 2010, 700_000) != Theme.of(view).background
    assert colour_at(view, 2010, 930_000) == Theme.of(view).background


def test_the_pointer_reads_the_nearest_year(view, qtbot):
    view.set_chart(shown := chart(lower=VALUES - 1, upper=VALUES + 1))
    before = view.grab().toImage()
    point = view.figure.marks.point(2013, 100_000)
    assert view.figure.index_at(point) == 1
    assert view.figure.index_at(QPointF(1, 1)) is None
    assert reading(shown, shown.series[0], 1) == "800,000 (799,999 to 800,001)"
    qtbot.mouseMove(view, point.toPoint())
    qtbot.waitUntil(lambda: view.grab().toImage() != before)


def test_it_follows_a_change_of_theme(view):
    view.set_chart(chart("columns"))
    light = colour_at(view, 1, 500_000)
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.Base, QColor("#202020"))
    palette.setColor(QPalette.ColorRole.Text, QColor("#eeeeee"))
    view.setPalette(palette)
    assert colour_at(view, 1, 500_000).lightness() > light.lightness()
    assert colour_at(view, 0, 1_100_000) == QColor("#202020")


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("values", [[], [5], [0, 0], [np.nan, np.inf], [-3, np.nan, 1e-9]])
def test_odd_figures_draw_in_the_smallest_space(view, kind, values):
    series = [Series("long " * 30, np.array(values, float), np.array(values), np.array(values))] * 9
    view.resize(200, 150)
    view.set_chart(
        Chart("T " * 90, range(len(values)), series, "x", "y", kind, True, 1, "s", ["n"])
    )
    view.grab()
    assert view.figure.page.contains(view.figure.plot.center())


@pytest.mark.parametrize("dots_per_inch", [72, 1200])
def test_paper_is_white_and_stays_in_its_rectangle(qapp, dots_per_inch):
    image = QImage(900, 600, QImage.Format.Format_RGB32)
    image.setDotsPerMeterX(round(dots_per_inch / 0.0254))
    image.setDotsPerMeterY(image.dotsPerMeterX())
    image.fill(QColor("red"))
    painter = QPainter(image)
    paint_chart(painter, QRectF(50, 50, 800, 440), chart("columns"))
    painter.end()
    assert image.pixelColor(52, 52) == PAPER.background
    assert image.pixelColor(490, 380) == PAPER.series(0)
    assert image.pixelColor(490, 500) == image.pixelColor(40, 200) == QColor("red")


def test_projected_years_are_shaded_from_the_last_year_with_data(view):
    view.set_chart(replace(chart(), projected_from=2011))
    before, after = (colour_at(view, year, 130_000) for year in (2009, 2011))
    assert before == Theme.of(view).background != after
    view.set_chart(replace(chart(), projected_from=2021))
    assert colour_at(view, 2019, 130_000) == before


def test_stacked_columns_stand_on_each_other(view):
    series = [Series("A", np.array([4.0])), Series("B", np.array([3.0]))]
    view.set_chart(Chart("", ["x"], series, kind="stacked"))
    colours = [colour_at(view, 0, value) for value in (3.7, 4.3, 6.7)]
    assert colours == [Theme.of(view).series(k) for k in (0, 1, 1)]


def test_lines_are_named_at_their_ends_unless_a_name_would_be_cut(view):
    for name, named in (("Cut", [0, 1]), ("A very long name " * 9, [])):
        data = Series("Survey", VALUES, points=True)
        view.set_chart(Chart("", [1, 2, 3], [Series("Base", VALUES), Series(name, VALUES), data]))
        view.grab()
        assert list(view.figure.ends.names) == named


def test_names_at_the_ends_of_lines_never_overlap():
    assert spread([10, 50], [8, 8], 0, 100) == [10, 50]
    assert spread([95, 95, 96], [8, 8, 16], 0, 100) == [68, 76, 84]


def test_a_line_on_another_is_broken_so_that_both_show(view):
    flat = np.full(3, 5.5)
    view.set_chart(
        Chart("", [0, 1, 2], [Series("A", flat), Series("B", flat), Series("C", flat / 2)])
    )
    assert overlaps(view.chart) == [0, 1, 0]
    reds = [colour_at(view, x, 5.5).red() for x in np.linspace(1, 1.1, 9)]
    assert min(reds) < 100 and max(reds) > 200  # Both blue and orange.


def test_a_share_a_hair_above_100_keeps_its_axis():
    shares = Chart("", [2000, 2010], [Series("", np.array([60, 100.001]))], "", "%")
    assert scales.value_ticks(shares, 8)[-1][0] == 100

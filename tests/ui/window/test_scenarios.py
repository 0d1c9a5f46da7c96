"""The projection manager, duplicates and ranges."""

import threading

import numpy as np
import pjnz_builder
import pytest
from numpy.testing import assert_array_equal
from PySide6.QtTest import QTest

import spectrum_py
from spectrum_py import cd4, scenarios
from spectrum_py.ui.app import runner


@pytest.fixture
def manage(desk, answer):
    def use(work):
        answer(lambda dialog: (work(dialog), desk.press("OK", dialog)))
        desk.menu("Edit", "Projection")

    return use


def test_changing_the_years_keeps_what_was_entered(desk, manage, botswana):
    treated = botswana.with_values(art_percent=np.arange(31.0))
    desk.load(treated)
    manage(lambda dialog: dialog.last_year.setValue(2000))
    assert list(desk.settle().views[0].chart.x) == list(range(1980, 2001))
    manage(lambda dialog: dialog.last_year.setValue(2015))
    assert desk.projection["art_percent"].tolist() == [*range(31), *[30] * 5]
    assert desk.projection["prevalence"][30] == 23
    assert "1980–2015" in desk.window.toolbar.projections.currentText()
    for _step in range(2):
        desk.menu("Edit", "Undo: Projection manager")
    assert desk.projection == treated and not desk.window.isWindowModified()


def test_years_in_the_wrong_order_are_refused(desk, answer, botswana):
    def reverse(dialog):
        dialog.last_year.setValue(1975)
        answer(lambda box: box.accept())
        desk.press("OK", dialog)
        assert dialog.isVisible()
        dialog.reject()

    desk.load(botswana)
    answer(reverse)
    desk.menu("Edit", "Projection")
    assert desk.projection == botswana


def test_easyproj_replaces_the_demography_alone(desk, manage, answer, botswana):
    def choose(dialog):
        QTest.keyClicks(dialog.picker.search, "niger")
        dialog.picker.variants.setCurrentText("High")
        desk.press("OK", dialog)

    desk.load(botswana)
    manage(lambda dialog: (answer(choose), desk.press("EasyProj…", dialog)))
    niger = scenarios.create("Niger", 1980, 2010, "NER", "high")
    assert (desk.projection.country, desk.projection.variant) == ("NER", "high")
    assert_array_equal(desk.projection["base_population"], niger["base_population"])
    assert_array_equal(desk.projection["prevalence"], botswana["prevalence"])


def test_without_aim_its_editors_are_out_of_reach(desk, manage, botswana):
    desk.load(botswana)
    manage(lambda dialog: dialog.aim.click())
    assert not desk.action("Edit", "AIDS (AIM)").isEnabled()
    desk.step("Programmes")
    assert desk.window.stage.step.id == "results"
    assert desk.settle().tiles[0].label.text() == "Population"


def test_cd4_parameters_are_borrowed_from_a_spectrum_file(desk, manage, answer, botswana, tmp_path):
    path = tmp_path / "donor.PJNZ"
    path.write_bytes(pjnz_builder.pjnz(pjnz_builder.blocks() | pjnz_builder.cd4_blocks()))
    desk.load(botswana)
    manage(
        lambda box: (answer(desk.names(path)), desk.press("Borrow parameters from a .PJNZ…", box))
    )
    donor = spectrum_py.load(path)
    assert desk.projection["method"] == "cd4"
    assert_array_equal(desk.projection["cd4_mortality"], donor["cd4_mortality"])
    expected = spectrum_py.run(cd4.borrow(botswana, donor)).series("aids_deaths")
    assert_array_equal(desk.settle().views[2].chart.series[0].values, expected)


def test_a_file_with_nothing_to_lend_is_refused(desk, manage, answer, botswana, tmp_path):
    said, path = [], tmp_path / "old.PJNZ"
    path.write_bytes(pjnz_builder.pjnz(pjnz_builder.blocks()))

    def borrow(dialog):
        answer(desk.names(path), lambda box: (said.append(box.text()), box.accept()))
        desk.press("Borrow parameters from a .PJNZ…", dialog)

    desk.load(botswana)
    manage(borrow)
    assert "no CD4 parameters" in said[0] and desk.projection == botswana


def test_each_duplicate_is_one_click_and_shares_the_chart(desk, botswana):
    original = desk.load(botswana)
    for way in ("as a scenario", "as a scenario", "without AIDS", "on the other method"):
        desk.session.set_current(original)
        desk.show_tab("copies")
        desk.press(f"Duplicate {way}")
    assert len(set(desk.titles)) == 5
    assert [d.modified for d in desk.session.documents] == [False, True, True, True, True]
    assert original.projection == botswana
    desk.menu("Display", "Demography (DemProj)", "Population")
    same, twin = spectrum_py.run(botswana), spectrum_py.run(botswana.with_values(aim=False))
    expected = [same, same, same, twin, spectrum_py.run(botswana, "cd4")]
    for series, results in zip(desk.settle().chart_view.chart.series, expected, strict=True):
        assert_array_equal(series.values, results.series("population"))


@pytest.fixture
def gate(monkeypatch):
    """Holds the ranges after their first report of progress, until it is set."""
    gate, run = threading.Event(), runner.run

    def held_run(projection, *, progress, workers, **rest):
        def held(done, total):
            progress(done, total)
            gate.wait(60)

        return run(projection, progress=held if rest["draws"] else progress, **rest)

    monkeypatch.setattr(runner, "run", held_run)
    yield gate
    gate.set()


@pytest.fixture
def ranges(desk, botswana, gate):
    """The progress of ranges that have just begun."""
    desk.load(botswana.with_values(range_draws=20, range_seed=3))
    assert not desk.action("Display", "Stop calculating ranges").isEnabled()
    desk.menu("Display", "Show 95% ranges")
    desk.qtbot.waitUntil(desk.window.ranges.isVisible, timeout=60000)
    return desk.window.ranges


def test_ranges_show_their_progress_and_are_the_cores(desk, ranges, gate):
    assert ranges.bar.maximum() == 20
    assert desk.settle().views[0].chart.series[0].lower is None
    gate.set()
    desk.qtbot.waitUntil(lambda: desk.session.current.results.draws == 20, timeout=60000)
    series = desk.settle().views[0].chart.series[0]
    expected = spectrum_py.run(desk.projection, draws=20, seed=3).bounds("hiv_population")
    assert_array_equal([series.lower, series.upper], expected)
    assert not ranges.isVisible()


def test_the_summary_names_only_the_projection_whose_ranges_are_off(desk, botswana, gate):
    desk.load(botswana.with_values(show_ranges=True, range_draws=2))
    desk.load(botswana.with_title("Other"))
    desk.menu("Display", "Ranges summary")
    assert desk.settle().notice.label.text() == "Plausibility ranges are switched off for Other."


@pytest.mark.parametrize("way", ["button", "menu"])
def test_cancelling_the_ranges_keeps_the_estimate(desk, ranges, gate, botswana, way):
    ranges.cancel.click() if way == "button" else desk.menu("Display", "Stop calculating ranges")
    gate.set()
    runner._RANGES.submit(int).result()
    desk.qtbot.wait(1)
    series = desk.settle().views[0].chart.series[0]
    assert series.lower is None and not ranges.isVisible()
    assert_array_equal(series.values, spectrum_py.run(botswana).series("hiv_population"))


def test_a_duplicate_on_the_other_method_is_named_once_with_a_message(desk):
    desk.load(spectrum_py.load("botswana"))
    desk.menu("Edit", "Duplicate on the classic method")
    assert "its own ART" in desk.window.statusBar().currentMessage()
    desk.menu("Display", "Demography (DemProj)", "Population")
    labels = [series.label for series in desk.settle().chart_view.chart.series]
    assert labels == ["Botswana (CD4 method)", "Botswana (Classic method)"]

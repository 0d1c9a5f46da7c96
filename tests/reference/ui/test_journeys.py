"""A new user's rounds, through the real widgets. The manual's own is in tests/ui/window."""

import numpy as np
import pytest
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from spectrum_py.ui.printing import dialogs


@pytest.fixture
def opened(desk, answer, reference):
    def open_file(name):
        answer(desk.names(reference / "data" / "spectrum" / f"{name}.PJNZ"))
        desk.press("Open…")
        desk.settle()
        desk.press("See the results")
        return desk.settle()

    return open_file


def number(label):
    return float(label.text().split()[0].replace(",", "").replace("−", "-").rstrip("%"))


def test_kenya_from_the_workbook_to_a_printed_brief(desk, answer, reference, tmp_path, monkeypatch):
    """Nine clicks: the six here, two in the file dialog and one in the print dialog."""

    def new(dialog):
        QTest.keyClicks(dialog.picker.search, "kenya")
        answer(desk.names(reference / "data" / "public" / "unaids-estimates-2019.xlsx"))
        desk.press("Add files…", dialog)
        desk.press("OK", dialog)

    def to_file(dialog):
        dialog.printer().setOutputFileName(str(tmp_path / "brief.pdf"))
        return True

    answer(new)
    desk.press("New projection…")
    desk.settle()
    desk.press("See the results")
    overview = desk.settle()
    assert overview.title.text() == "Key figures for 2018"
    # UNAIDS's bounds for 2018, in the same workbook.
    bounds = ((1.3e6, 1.9e6), (30_000, 75_000), (18_000, 38_000), (3.9, 5.7))
    for tile, (low, high) in zip(overview.tiles, bounds, strict=True):
        assert low <= number(tile.value) <= high, tile.label.text()

    # The print dialog is the system's own, and depends on its printers.
    monkeypatch.setattr(dialogs.QPrintDialog, "exec", to_file)
    desk.step("Report")
    desk.press("Print the brief…")
    dialogs._kept_printer.cache_clear()
    first, _second = (page.extract_text() for page in PdfReader(tmp_path / "brief.pdf").pages)
    assert "Kenya" in first and all(tile.value.text() in first for tile in overview.tiles)


def test_malawi_gains_a_year_of_art_and_answers_two_questions(desk, opened):
    assert opened("malawi-v6.35").title.text() == "Key figures for 2023"
    desk.step("Programmes")
    desk.click_cell(0, 2024)
    desk.type("318000\n560000\n")
    desk.settle()
    on_art = desk.document.results.series("on_art", age="15+")[2024 - 1970]
    assert on_art == pytest.approx(878_000, rel=0.005)
    assert np.isnan(desk.projection["cd4_art_percent"][:, 2024 - 1970]).all()

    QTest.mouseClick(desk.window.toolbar.badge, Qt.LeftButton)
    assert desk.screen.summary.text().startswith("No serious check fails")

    desk.step("Results")
    overview = desk.settle()
    assert overview.title.text() == "Key figures for 2024"
    for row in overview.side.rows[2:]:
        assert 93 <= number(row.value) <= 97
        assert (row.detail.text() == "Target met") == (row.meter.percent >= 95)
    desk.press("By sex and age")
    assert desk.settle().table_view.tables[0].title == "Cascade of care, 2024"

    desk.step("Scenarios")
    desk.screen.first_year.setValue(2026)
    desk.press("Funding is cut by 30%")
    desk.settle()
    base, cut = (each.results.series("aids_deaths")[-5:].sum() for each in desk.session.documents)
    assert 1.5 < cut / base < 2.5
    assert number(desk.screen.pane.answer.tiles[0].value) == pytest.approx(cut - base, rel=0.02)


def test_botswana_is_fitted_to_a_new_survey_and_set_beside_the_file(desk, answer, opened):
    opened("botswana-v5.63")
    desk.step("Epidemic curve")
    desk.press("Surveillance data")
    desk.press("Prevalence survey")
    answer(lambda dialog: (dialog.setTextValue("Invented"), dialog.accept()))
    desk.press("Add…")
    desk.activate()
    desk.type("2021\t16\t0.6\n")  # Well below the file's urban curve.
    assert desk.projection.surveillance[0].used("survey")[-1].percent == 16

    desk.press("Fit the curve", desk.window.stage.header)
    desk.press("Fit the curve", desk.screen)
    desk.press("Accept the fit")
    assert desk.projection.fit.converged

    desk.press("Compare with the file as it was")
    assert desk.projection.fit, "the work goes on in the fitted projection"
    chart = desk.settle().chart_view.chart
    fitted, before = (series.values[chart.x.index(2021)] for series in chart.series)
    assert 0.8 < fitted / before < 0.99
    fitted, before = (series.values[chart.x.index(2004)] for series in chart.series)
    assert fitted == pytest.approx(before, rel=0.1)

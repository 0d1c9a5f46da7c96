"""Chapter V of the AIM manual, through the real widgets, against the core's own numbers."""

import numpy as np
import openpyxl
import pandas
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pypdf import PdfReader
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QLineEdit

import spectrum_py
from spectrum_py import scenarios
from spectrum_py.content.rounding import count_text
from spectrum_py.i18n import format_number
from spectrum_py.ui.printing import dialogs

YEARS = np.arange(1980, 2011)
CURVE = {1990: 6.1, 2000: 27, 2010: 23}
NOTE = "Programme report, 2010"


def column(display, place):
    texts = display.table_view.grids[0].model.texts
    return [float(row[place].replace(",", "")) for row in texts]


def pdf_text(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


@pytest.fixture
def in_editor(desk):
    """`in_editor(work, *menu)` opens an editor, lets `work` use it, and leaves it."""

    def use(work, *path):
        desk.menu("Edit", *path)
        work(desk)
        desk.step("Results")

    return use


def test_from_a_new_projection_to_a_printed_summary(desk, answer, in_editor, tmp_path, monkeypatch):
    file, second = tmp_path / "Botswana été.spectrum", tmp_path / "more.spectrum"

    def new(dialog):
        QTest.keyClicks(dialog.title, "Base")
        dialog.first_year.setValue(1980)
        dialog.last_year.setValue(2010)
        answer(desk.names(file.with_suffix("")))
        desk.press("File name…", dialog)
        QTest.keyClicks(dialog.picker.search, "bots")
        dialog.method.setCurrentIndex(dialog.method.findData("classic"))
        dialog.tabs.setCurrentWidget(dialog.curve)
        for field, text in zip(dialog.curve.values, ("6,1", "", "27", "23"), strict=False):
            QTest.keyClicks(field, text)
        desk.press("OK", dialog)

    answer(new)
    desk.press("New projection…")
    start = spectrum_py.new_projection("BWA", 1980, 2010, prevalence=CURVE, title="Base")
    assert desk.projection == start == spectrum_py.load(file)
    living = spectrum_py.run(start).series("hiv_population")
    overview = desk.settle()
    assert overview.tiles[0].value.text() == count_text(living[-1])
    assert_array_equal(overview.views[0].chart.series[0].values, living)

    def multiply_fertility(user):
        user.show_tab("fertility")
        user.select((0, 2000), (0, 2010))
        answer(lambda box: (QTest.keyClicks(box.findChild(QLineEdit), "1,1"), box.accept()))
        user.press("Multiply…")

    def treat_adults(user):
        user.show_tab("adult_art")
        user.enter(0, 2010, "50")
        user.select((0, 2000), (0, 2010))
        user.press("Interpolate")
        answer(lambda box: (QTest.keyClicks(box.focusWidget(), NOTE), user.press("Close", box)))
        user.press("Source…", user.grid)

    def repeat_tb(user):
        user.enter(0, 1995, "3")
        user.select((0, 1995), (0, 2010))
        user.press("Repeat")

    in_editor(multiply_fertility, "Demography (DemProj)")
    in_editor(treat_adults, "AIDS (AIM)", "Epidemiology")
    in_editor(repeat_tb, "AIDS (AIM)", "Impacts")
    in_editor(lambda user: user.fill("father_age_gap", "7"), "AIDS (AIM)", "Orphans")
    in_editor(lambda user: user.fill("range_seed", "5"), "AIDS (AIM)", "Plausibility ranges")
    base = start.with_values(
        total_fertility=start["total_fertility"] * np.where(YEARS >= 2000, 1.1, 1),
        art_percent=np.interp(YEARS, (2000, 2010), (0, 50)),
        tb_incidence=np.where(YEARS >= 1995, 3, start["tb_incidence"]),
        father_age_gap=7,
        range_seed=5,
    )
    expected = spectrum_py.run(base)
    desk.settle()
    assert_allclose(desk.session.current.results.values, expected.values, rtol=1e-9, atol=1e-9)
    assert desk.window.isWindowModified()
    desk.menu("File", "Save projection")
    assert not desk.window.isWindowModified()

    desk.menu("Display", "Total population", "AIDS deaths")
    display, deaths = desk.settle(), expected.series("aids_deaths")
    assert_allclose(display.chart_view.chart.series[0].values, deaths)

    def treat_more(user):
        user.show_tab("adult_art")
        user.enter(0, 2005, "90")
        user.select((0, 2005), (0, 2010))
        user.key(Qt.Key_R, Qt.ControlModifier)

    desk.step("Scenarios")
    desk.menu("Edit", "Duplicate as a scenario")
    in_editor(treat_more, "AIDS (AIM)", "Epidemiology")
    more = base.with_values(art_percent=np.where(YEARS >= 2005, 90, base["art_percent"]))
    fewer = spectrum_py.run(more).series("aids_deaths")
    assert desk.settle() is display
    display.fields["style"].setCurrentText("Table")
    assert column(display, 0) == YEARS.tolist()
    assert_allclose([column(display, 1), column(display, 2)], [deaths, fewer], atol=0.5)
    display.fields["baseline"].setCurrentText("Difference from Base")
    assert_allclose(column(display, 1), deaths - fewer, atol=0.5)
    assert display.table_view.tables[0].title == "AIDS deaths averted"

    answer(desk.names(second))
    desk.menu("File", "Save projection")
    saved = [document.projection for document in desk.session.documents]
    desk.menu("File", "Close projection")
    desk.menu("File", "Close projection")
    assert desk.window.welcome.isVisible()
    answer(desk.names(file))
    desk.menu("File", "Open projection")
    desk.menu("File", "Open recent", f"2  {second}")
    assert [document.projection for document in desk.session.documents] == saved

    answer(desk.names(tmp_path / "report.pdf"))
    desk.menu("File", "Full report", "PDF on A4 paper")
    report = pdf_text(tmp_path / "report.pdf")
    assert all(text in report for text in ("Base, scenario", NOTE, format_number(fewer[-1])))

    def to_file(dialog):
        assert dialog.printer().docName() == "HIV-AIDS summary · Base"
        dialog.printer().setOutputFileName(str(tmp_path / "summary.pdf"))
        return True

    # The print dialog is the system's own, and depends on its printers.
    monkeypatch.setattr(dialogs.QPrintDialog, "exec", to_file)
    desk.menu("Display", "Total population", "HIV/AIDS summary")
    desk.settle()
    desk.menu("File", "Print")
    dialogs._kept_printer.cache_clear()
    summary = pdf_text(tmp_path / "summary.pdf")
    assert format_number(deaths[-1]) in summary and format_number(fewer[-1]) in summary


def test_an_example_opens_from_the_welcome_screen(desk):
    examples = desk.window.welcome.examples
    place = examples.visualItemRect(examples.item(0)).center()
    QTest.mouseClick(examples.viewport(), Qt.LeftButton, pos=place)
    living = spectrum_py.run(spectrum_py.load("botswana")).series("hiv_population")
    assert_array_equal(desk.settle().views[0].chart.series[0].values, living[10:])
    assert desk.titles == ["Botswana"] and not desk.window.isWindowModified()


def test_a_new_projection_needs_a_country_and_a_possible_prevalence(desk, answer):
    said = []

    def refuse(box):
        said.append(box.text())
        box.accept()

    def new(dialog):
        answer(refuse, refuse)
        desk.press("OK", dialog)
        QTest.keyClicks(dialog.picker.search, "mali")
        dialog.tabs.setCurrentWidget(dialog.curve)
        QTest.keyClicks(dialog.curve.values[0], "150")
        desk.press("OK", dialog)
        desk.press("Cancel", dialog)

    answer(new)
    desk.menu("File", "New projection")
    assert "Choose a country" in said[0] and "Prevalence, 1990" in said[1]
    assert not desk.session.documents


def test_the_overview_leads_to_what_is_missing(desk, botswana):
    for projection, button, tab in (
        (scenarios.create("Own", 1980, 2010), "Edit the inputs", "base_population"),
        (spectrum_py.new_projection("BWA", 1980, 2010), "Open “Adult prevalence”", "prevalence"),
        (botswana, "Open “Adult ART”", "adult_art"),
    ):
        desk.load(projection)
        desk.press(button)
        assert desk.page.tab.id == tab
        desk.step("Results")


def test_projections_of_one_title_are_told_apart_in_the_csv(desk, answer, botswana, tmp_path):
    short = scenarios.change_years(botswana, 1985, 1992)
    desk.load(short)
    desk.load(short.with_values(aim=False))
    answer(desk.names(tmp_path / "all.csv"))
    desk.menu("File", "All results to CSV")
    written = pandas.read_csv(tmp_path / "all.csv")
    assert written["projection"].unique().tolist() == ["Botswana [1]", "Botswana [2]"]
    assert not written.duplicated(["projection", "indicator", "sex", "age", "year"]).any()


def test_every_projection_is_exported_as_the_core_has_it(desk, answer, botswana, tmp_path):
    desk.load(scenarios.change_years(botswana, 1985, 1992))
    desk.menu("Edit", "Duplicate without AIDS")
    answer(desk.names(tmp_path / "all.csv"), desk.names(tmp_path / "all.xlsx"))
    desk.menu("File", "All results to CSV")
    frames = [spectrum_py.run(d.projection).to_frame() for d in desk.session.documents]
    written, expected = pandas.read_csv(tmp_path / "all.csv"), pandas.concat(frames)
    assert written["projection"].tolist() == expected["projection"].tolist()
    assert_allclose(written["value"], expected["value"], rtol=1e-5, atol=1e-6)
    desk.menu("File", "All results to Excel")
    workbook = openpyxl.load_workbook(tmp_path / "all.xlsx", read_only=True)
    assert "Total population" in workbook.sheetnames
    workbook.close()

import numpy as np
import pytest
from PySide6.QtTest import QTest

import spectrum_py

#: Rounded from UNAIDS's estimates and the ministry's reports.
KENYA = {1990: 5.4, 1995: 9.9, 2000: 8.7, 2010: 5.7, 2015: 4.9, 2020: 3.9}


def type_curve(dialog, points):
    dialog.tabs.setCurrentWidget(dialog.curve)
    for box, field, (year, value) in zip(
        dialog.curve.years, dialog.curve.values, points.items(), strict=False
    ):
        box.setValue(year)
        QTest.keyClicks(field, str(value))


def test_kenya_with_every_default_kept(desk, answer):
    def new(dialog):
        QTest.keyClicks(dialog.picker.search, "ken")
        type_curve(dialog, KENYA)
        desk.press("OK", dialog)

    answer(new)
    desk.press("New projection…")
    assert desk.projection["method"] == "cd4"
    years = np.array(desk.projection.years)
    on_art = np.interp(years, (2003, 2010, 2018, 2023), (0, 4e5, 1e6, 1.28e6), right=np.nan)
    results = spectrum_py.run(
        desk.projection.with_values(cd4_art_number=np.outer((0.33, 0.67), on_art))
    )
    assert results.series("aids_deaths")[2025 - 1970] == pytest.approx(20_000, rel=1 / 3)
    assert {"no_pmtct", "no_child_art"} <= {warning.check for warning in results.warnings}


def test_data_files_are_described_used_and_reported(desk, answer, tmp_path):
    path = tmp_path / "art.csv"
    path.write_text("Country,Year,Adults on ART\nBenin,2010,20000\nBenin,2015,40000\n")

    def new(dialog):
        dialog.last_year.setValue(2020)
        answer(desk.names(path))
        desk.press("Add files…", dialog)
        QTest.keyClicks(dialog.picker.search, "togo")
        assert "for Benin, but" in dialog.data.list.item(0).text()
        dialog.picker.search.setText("benin")
        assert "Adult ART (2010, 2015)" in dialog.data.list.item(0).text()
        type_curve(dialog, {1990: 0.3, 2000: 0.9, 2015: 0.8})
        desk.press("OK", dialog)

    answer(new)
    desk.press("New projection…")
    assert desk.projection["cd4_art_number"][:, 45].sum() == pytest.approx(40_000, abs=1)
    assert (desk.projection["prevalence"][30], desk.projection["epidemic"]) == (0.9, "concentrated")
    shown = {block.title: block.paragraphs for block in desk.screen.sections()[0].blocks}
    assert "PMTCT: still missing." in shown["Not taken"]


def test_a_missing_country_says_what_will_serve_and_the_template_is_saved(desk, answer, tmp_path):
    said = []

    def new(dialog):
        answer(desk.names(tmp_path / "programmes.xlsx"))
        desk.press("Save the template…", dialog)
        QTest.keyClicks(dialog.picker.search, "somal")
        answer(lambda box: (said.append(box.text()), box.accept()))
        desk.press("OK", dialog)
        desk.press("Cancel", dialog)

    answer(new)
    desk.press("New projection…")
    assert ".upd file" in said[0] and (tmp_path / "programmes.xlsx").is_file()


def test_mortality_is_matched_again_on_request(edit, botswana):
    user = edit("demography", "life_expectancy")
    user.press("Match the UN's mortality")
    expected = spectrum_py.scenarios.with_mortality_matched(botswana)["life_expectancy"]
    assert user.draft["life_expectancy"] == pytest.approx(expected)
    assert not np.allclose(expected, botswana["life_expectancy"], atol=0.5)

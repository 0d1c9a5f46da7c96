import numpy as np
import pytest
from PySide6.QtCore import Qt

import spectrum_py
from spectrum_py import scenarios
from spectrum_py.projection.defaults.aim_manual import MARRIAGE
from spectrum_py.ui.editors.marriage_table import MarriageTable


def pick(user, button, words):
    next(a for a in user.button(button).menu().actions() if words in a.text()).trigger()


@pytest.fixture
def curve(tmp_path):
    path = tmp_path / "courbe.csv"
    path.write_text("Année;Prévalence\n1985;0,5\n1995;12,25\n", encoding="cp1252")
    return path


def test_a_curve_is_previewed_before_anything_changes(edit, answer, curve, botswana):
    user = edit("epidemiology")

    def look(preview):
        assert "12.25" in preview.summary.text()
        assert np.nanmax(preview.chart.chart.series[0].values) == 12.25
        assert [row[0] for row in preview.table.tables[0].rows] == [1985, 1995]
        assert user.draft == botswana
        user.press("Use this curve", preview)

    answer(user.names(curve), look)
    user.press("Read EPP CSV…")
    assert (user.text(0, 1995), np.isnan(user.draft["prevalence"][20])) == ("12.250", True)
    assert "courbe.csv" in user.draft.sources["prevalence"]
    user.press("Undo")
    assert user.draft == botswana


def test_a_cancelled_preview_and_a_bad_file_change_nothing(edit, answer, curve):
    user = edit("epidemiology")
    answer(user.names(curve), user.presses("Cancel"))
    user.press("Read EPP CSV…")
    curve.write_text("")
    answer(user.names(curve))
    user.press("Read Workbook…")
    assert "courbe.csv" in user.panel.notice.text()
    assert not user.document.draft.modified


def test_the_workbooks_fit_is_shown_with_its_points(edit, answer, tmp_path):
    path = tmp_path / "workbook.csv"
    path.write_text(
        "year,group,size_low,size_high,prevalence_low,prevalence_high\n"
        "1995,Clients,40000,60000,1,2\n2000,Clients,50000,70000,4,6\n2005,Clients,60000,80000,6,7\n"
    )
    user = edit("epidemiology")
    fitted = {}

    def look(preview):
        chart = preview.chart.chart
        assert chart.series[1].points
        fitted.update(zip(chart.x, chart.series[0].values, strict=True))
        preview.accept()

    answer(user.names(path), look)
    user.press("Read Workbook…")
    assert user.draft["prevalence"][20] == fitted[2000]


def test_regions_and_draws_are_attached_shown_and_removed(edit, answer, tmp_path):
    user, headers = edit("epidemiology"), []

    def look(preview):
        headers.append(list(preview.table.tables[0].header))
        preview.reject()

    curve = "1984,0.0,0.0\n1985,1.0,0.9\n1986,2.0,1.1\n==\n"
    files = {
        "a.SPT": f"EPP 5.0\nBotswana\n{curve}E\\Town:\nPOP 1\n{curve}E\\Land:\nPOP 3\n{curve}",
        "a.SPU": f"EPP 5.1 3000\nBotswana\n{curve}COUNT 1000.0\n{curve}COUNT 2000.0\n{curve}",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
        answer(user.names(tmp_path / name), lambda preview: preview.accept())
        user.press("Read EPP file…")
    answer(look, look)
    user.press("Regions (2)…")
    user.press("EPP draws (3,000)…")
    assert headers[0][1:] == [region.name for region in user.draft.regions]
    assert "Median" in headers[1]
    user.press("Remove the regions")
    user.press("Remove the draws")
    assert (user.draft.regions, user.draft.curve_draws) == ((), None)


def test_every_template_can_be_saved(edit, answer, tmp_path):
    user = edit("epidemiology")
    for number, action in enumerate(user.button("Save a template").menu().actions()):
        answer(user.names(tmp_path / f"{number}.csv"))
        action.trigger()
    assert len({path.read_bytes() for path in tmp_path.glob("*.csv")}) == 3


def test_a_regions_first_year_can_be_picked(edit):
    user = edit("epidemiology")
    pick(user, "First year by region", "Central Asia")
    assert user.field("epidemic_start").text() == "1992"
    assert "Central Asia" in user.draft.sources["epidemic_start"]


def test_a_survey_rescales_the_pattern(edit, answer, user_of):
    user = edit("epidemiology", "age_and_sex")
    men, women = (5, 12, 22, 30, 30, 27, 22), (10, 25, 36, 40, 35, 30, 25)

    def enter(dialog):
        surveyor = user_of(dialog)
        surveyor.paste(0, 0, "".join(f"{m}\t{w}\n" for m, w in zip(men, women, strict=True)))
        surveyor.press("OK")
        assert "Enter the year" in dialog.panel.notice.text()
        surveyor.fill("survey_year", "1960")
        surveyor.press("OK")
        assert "one of the projection's years" in dialog.panel.notice.text()
        surveyor.fill("survey_year", "2004")
        surveyor.press("OK")

    answer(enter)
    user.press("Enter DHS data…")
    ratios = user.draft["prevalence_ratios"][:, :7, 24]
    np.testing.assert_allclose(ratios, [np.divide(men, 22), np.divide(women, 36)], rtol=1e-6)
    assert user.draft["survey_year"] == 2004


def test_a_countrys_mortality_pattern_can_be_taken(edit, answer, botswana):
    def choose(dialog):
        dialog.picker.search.setText("france")
        user.press("OK", dialog)

    user = edit("demography", "mortality_pattern")
    answer(choose)
    user.press("Take a country's pattern…")
    france = scenarios.create("", 1980, 2010, "FRA")
    np.testing.assert_array_equal(user.draft["mortality_pattern"], france["mortality_pattern"])
    np.testing.assert_array_equal(user.draft["life_expectancy"], botswana["life_expectancy"])


def test_marriage_figures_are_offered_only_to_the_method_that_uses_them(edit, botswana):
    user = edit("orphans")
    table = user.screen.findChild(MarriageTable).table
    assert not table.isVisible() and not user.field("never_married").isVisible()
    user.choose("dual_orphan_method", "couples")
    assert table.topLevelItemCount() == len(MARRIAGE)
    table.setCurrentItem(table.findItems("Kenya", Qt.MatchExactly)[0])
    user.press("Use this country's figures")
    assert [user.field(name).text() for name in ("never_married", "monogamous")] == ["83.3", "83.7"]
    assert "Kenya" in user.panel.notice.text()
    before = spectrum_py.run(botswana.with_values(dual_orphan_method="couples")).series(
        "orphans_dual_aids", age="0-17"
    )
    assert user.effect()["Now"].values[-1] != before[-1]


def test_the_count_of_orphans_reaches_the_chart(edit, botswana):
    user = edit("orphans")
    user.choose("orphan_method", "deaths")
    results = spectrum_py.run(botswana.with_values(orphan_method="deaths"))
    expected = results.series("orphans_dual_aids", age="0-17")
    np.testing.assert_allclose(user.effect()["Now"].values, expected)

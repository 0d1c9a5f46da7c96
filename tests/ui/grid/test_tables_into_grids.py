"""Pastes and files as people have them, into the Adult ART grids of both methods."""

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialogButtonBox

from spectrum_py import engine, i18n

PEOPLE = [950, 12345, 45678]
AT = slice(20, 23)  # 2000 to 2002


@pytest.fixture
def percent(edit):
    return edit("epidemiology", "adult_art")


@pytest.fixture
def numbers(edit, botswana):
    return edit("epidemiology", "adult_art", botswana.with_values(art_unit="number"))


@pytest.fixture
def cd4(edit, botswana):
    return edit("epidemiology", "cd4_adult_art", engine.on_method(botswana, "cd4"))


@pytest.fixture
def fill(answer, tmp_path):
    def fill(user, text, *steps, name="table.csv"):
        (tmp_path / name).write_text(text, "utf-8")
        answer(user.names(tmp_path / name), *steps)
        user.grid.commands["fill"].trigger()

    return fill


def choose(preview, box, words):
    box = preview.boxes[box]
    box.setCurrentIndex(box.findText(words, Qt.MatchContains))
    box.activated.emit(box.currentIndex())


def accept(preview):
    (button,) = (
        b
        for b in preview.buttons.buttons()
        if preview.buttons.buttonRole(b) == QDialogButtonBox.AcceptRole
    )
    assert button.isEnabled(), preview.warnings.text()
    button.click()


@pytest.mark.parametrize("language", ["en", "fr"])
def test_people_are_whole_in_every_language(numbers, fill, language):
    i18n.set_language(language)
    for mark in ".,":
        row = ["950", f"12{mark}345", f"45{mark}678"]
        numbers.paste(0, 1980, "2000\t2001\t2002\n" + "\t".join(row))
        assert numbers.draft["art_number"][AT].tolist() == PEOPLE
        numbers.grid.draft.undo()
        fill(numbers, ',2000,2001,2002\nAdults on ART,"' + '","'.join(row) + '"')
        assert numbers.draft["art_number"][AT].tolist() == PEOPLE
        numbers.grid.draft.undo()


@pytest.mark.parametrize("text", ["2000\t42,000", "2000\t42.000"])
def test_people_among_percentages_are_refused_with_an_offer(percent, botswana, text):
    percent.paste(0, 1990, text)
    assert "looks like a number of people" in percent.grid.notice.text()
    assert percent.draft == botswana
    percent.press("Enter them as numbers of people")
    assert (percent.draft["art_unit"], percent.draft["art_number"][20]) == ("number", 42000)
    assert not percent.grid.offer.isVisible()
    percent.grid.draft.undo()
    assert percent.draft == botswana


def test_three_decimals_may_still_be_a_percentage(percent):
    percent.paste(0, 2000, "42.125")
    percent.press("Enter them as percentages")
    assert percent.draft["art_percent"][20] == 42.125


def test_typed_thousands_are_no_percentage(percent):
    percent.enter(0, 2000, "42,000")
    assert "looks like a number of people" in percent.grid.notice.text()
    percent.key(Qt.Key_Escape)


def test_percentages_among_people_go_to_their_own_rows(cd4):
    cd4.paste(1, 2000, "45%\t50%")
    cd4.press("Enter them as percentages")
    assert cd4.draft["cd4_art_percent"][1, 20:22].tolist() == [45, 50]
    assert np.isnan(cd4.draft["cd4_art_number"]).all()


SEXES = "\t2000\t2001\t2002\nMujeres\t500\t12.000\t45.000\nHombres\t450\t345\t678"


def test_a_paste_with_headings_adds_the_sexes_up(numbers):
    numbers.paste(0, 1980, SEXES)
    assert numbers.draft["art_number"][AT].tolist() == PEOPLE


def test_a_paste_with_headings_finds_each_sexs_row_and_is_scrolled_to(cd4):
    cd4.paste(0, 1980, SEXES)
    assert cd4.draft["cd4_art_number"][:, 21].tolist() == [345, 12000]
    view = cd4.grid.view
    assert view.viewport().rect().contains(view.visualRect(cd4.index(1, 2001)))


def test_a_paste_may_bring_its_rows_labels_without_years(cd4):
    cd4.paste(0, 2000, "Male\t1,200\t1,300\nFemale\t2,200\t2,300")
    assert cd4.draft["cd4_art_number"][:, 20:22].tolist() == [[1200, 1300], [2200, 2300]]
    cd4.paste(0, 2000, "Female\t5\t6\nMale\t7\t8")
    assert "Nothing was changed" in cd4.grid.notice.text()


def test_a_total_is_shared_between_the_sexes(cd4, fill):
    def look(preview):
        assert "shared between the sexes" in preview.warnings.text()
        accept(preview)

    fill(cd4, "Year,Adults on ART\n2000,950\n2001,12345\n2002,45678", look)
    men, women = cd4.draft["cd4_art_number"][:, AT]
    assert (men + women).tolist() == PEOPLE and (women > men).all()


def test_the_preview_changes_the_country_the_column_and_the_unit(percent, fill):
    def correct(preview):
        assert preview.boxes["area"].currentText() == "Botswana"
        assert preview.chart.chart.series[0].values.tolist() == [7000]
        choose(preview, "area", "Zambia")
        assert "Zambia, but the projection is for Botswana" in preview.warnings.text()
        choose(preview, "column", "Other")
        choose(preview, "unit", "Thousands")
        choose(preview, "target", "Adults on ART")
        assert preview.chart.chart.series[0].values.tolist() == [3000]
        accept(preview)

    fill(
        percent,
        "Country,Year,Adults on ART,Other\nBotswana,2000,7000,1\nZambia,2000,8000,3",
        correct,
    )
    assert (percent.draft["art_unit"], percent.draft["art_number"][20]) == ("number", 3000)


def test_a_published_rate_is_converted(edit, botswana, fill):
    user = edit("epidemiology", "prevalence", botswana.with_values(driver="incidence"))
    fill(user, "Incidence per 1000\nCountry,1990,2000\nBenin,1,2\nBotswana,12,15", accept)
    assert user.draft["incidence"][[10, 20]].tolist() == [1.2, 1.5]


def test_a_curve_that_is_ambiguous_is_asked_about(edit, answer, tmp_path):
    user, path = edit("epidemiology"), tmp_path / "a.csv"
    path.write_text("Prevalence\nYear,DHS,PHIA\n1990,0.01,0.02\n2000,0.1,0.2")

    def settle(preview):
        assert "could both be meant" in preview.warnings.text()
        assert not user.button("Use this curve", preview).isEnabled()
        choose(preview, "column", "PHIA")
        assert "never passes 1%" in preview.warnings.text()
        choose(preview, "unit", "Proportion")
        accept(preview)

    answer(user.names(path), settle)
    user.press("Read EPP CSV…")
    assert user.draft["prevalence"][[10, 20]].tolist() == [2, 20]


def test_filled_years_are_grey_and_can_be_multiplied(cd4, answer):
    def halve(dialog):
        dialog.setTextValue("0.5")
        dialog.accept()

    cd4.paste(0, 1980, "2000\t2001\n100\t200")
    assert cd4.text(0, 2005) == "200" and cd4.index(0, 2005).data(Qt.ForegroundRole).isValid()
    cd4.select((0, 2004), (0, 2005))
    answer(halve)
    cd4.press("Multiply…")
    assert [cd4.text(0, year) for year in range(2002, 2008)] == [
        "200",
        "200",
        "100",
        "100",
        "200",
        "200",
    ]
    cd4.select((1, 2004), (1, 2005))
    answer(halve)
    cd4.press("Multiply…")
    assert "Nothing was changed" in cd4.grid.notice.text()


def test_a_grid_opens_at_its_data_under_a_heading_for_each_group(edit, botswana):
    late = np.where(np.arange(1980, 2011) >= 1986, 100.0, np.nan)
    projection = engine.on_method(botswana, "cd4").with_values(cd4_art_number=[late, late])
    view = edit("epidemiology", "cd4_adult_art", projection).grid.view
    # It opens at the latest year, with no column cut on the left.
    assert view.currentIndex().column() == 30 and 10 < view.columnAt(0) < 25
    assert view.columnViewportPosition(view.columnAt(0)) == 0
    assert view.headings.labels[0].text().startswith("Adults on ART")


def test_a_note_says_that_its_figures_were_edited_and_goes_with_a_copy(edit, botswana):
    noted = botswana.with_values(art_percent=5.0).with_source("art_percent", "Ministry.")
    user = edit("epidemiology", "adult_art", noted)
    user.enter(0, 2000, "10")
    user.enter(0, 2001, "20")
    assert user.draft.sources["art_percent"] == "Ministry. Edited since."
    user.key(Qt.Key_C, Qt.ControlModifier)
    user.click_cell(1, 1990)
    user.key(Qt.Key_V, Qt.ControlModifier)
    assert "Ministry." in user.draft.sources["art_survival"]

from dataclasses import replace
from itertools import pairwise

import pytest

import spectrum_py
from spectrum_py import scenarios
from spectrum_py.analysis import totals
from spectrum_py.content.blocks import Chart, Highlights, Table, Text
from spectrum_py.content.cells import cell_text
from spectrum_py.content.rounding import count_text as rounded
from spectrum_py.projection.attachments import ImportReport
from spectrum_py.reports.documents.report import full_report


def blocks(sections, kind):
    return [block for section in sections for block in section.blocks if isinstance(block, kind)]


def test_a_report_has_all_its_parts(ranged):
    sections = full_report([ranged])[1:]
    assert all("Classic method" in s.subtitle and "not official" in s.footer for s in sections)
    (figures,) = blocks(sections[:1], Highlights)
    lower, upper = (rounded(bound[-3]) for bound in ranged.bounds("hiv_population"))
    people = rounded(ranged.series("hiv_population")[-3])
    assert figures.items[0] == (people, "People living with HIV", f"[{lower} – {upper}]", "")
    brief, warnings = blocks(sections[:1], Text)
    deaths = ranged.series("aids_deaths")
    assert f"AIDS deaths peaked in {1980 + deaths.argmax()}" in " ".join(brief.paragraphs)
    assert f"total {rounded(deaths[:-2].sum())}." in " ".join(brief.paragraphs)
    assert list(warnings.paragraphs) == list(ranged.warnings)
    assert "Nobody is on ART" in " ".join(warnings.paragraphs)
    charts = blocks(sections, Chart)
    assert len(charts) >= 6
    assert all(series.lower is not None for chart in charts for series in chart.series)
    titles = {table.title for table in blocks(sections, Table)}
    assert {"Plausibility ranges in 2010", "Regional table for 2010", "Sources"} <= titles


def test_no_table_has_an_empty_row(by_cd4):
    for table in blocks(full_report([by_cd4]), Table):
        texts = [[*map(cell_text, row)] for row in table.rows]
        assert all(set(row[1:]) - {"", "n/a", "Not entered"} for row in texts if len(row) > 1)
        assert all(len(row) > 1 or len(below) > 1 for row, below in pairwise([*texts, [""]]))


def test_figures_from_the_manuals_example_are_left_out(country, central):
    def labels(results):
        return {row[0] for table in blocks(full_report([results]), Table) for row in table.rows}

    assert "Measles deaths, 0–4" not in labels(central)
    assert "Measles deaths, 0–4" in labels(
        spectrum_py.run(country.with_values(measles_coverage=90))
    )


def test_no_hiv_gives_a_population_report(country):
    sections = full_report([spectrum_py.run(country.with_values(aim=False))])
    assert sections[1].subtitle.startswith("Population projection")
    assert not any("HIV" in chart.title for chart in blocks(sections, Chart))


def test_deaths_averted_by_having_no_aids_are_all_of_them(country, central):
    twin = spectrum_py.run(scenarios.without_aids(country))
    comparison = full_report([central, twin])[1]
    label, _base, _twin, change, _percent = blocks([comparison], Table)[0].rows[0]
    assert label == "AIDS deaths"
    assert -change.value == pytest.approx(central.series("cumulative_aids_deaths")[-1], abs=1)


def test_projections_with_no_year_in_common(central):
    later = spectrum_py.run(spectrum_py.new_projection("BWA", 2020, 2025))
    titles = [section.title for section in full_report([central, later])]
    assert list(dict.fromkeys(titles))[1:] == ["Botswana [1]", "Botswana [2]"]


def test_a_total_lists_its_parts_and_no_assumptions(country):
    parts = [country.with_title("North"), country.with_title("South")]
    (sources,) = full_report([totals.total(parts, "Nation")])[-1].blocks
    assert [row[1] for row in sources.rows] == ["North", "South"]


def test_the_first_page_says_that_an_import_gave_warnings(ranged):
    report = ImportReport("a.SPT", (), (), ("The file is for another country.",))
    imported = replace(ranged, projection=replace(ranged.projection, report=report))
    sections = full_report([imported])
    assert "imported file gave warnings" in repr(blocks(sections[:2], Text))
    assert "another country" in repr(blocks(sections[-1:], Table))


@pytest.mark.parametrize(
    ("last_year", "coverage", "warned"), [(2020, 0, True), (2020, 10, False), (2000, 0, False)]
)
def test_recent_years_with_nobody_on_art_are_warned_of(last_year, coverage, warned):
    projection = spectrum_py.new_projection("BEN", 1980, last_year, prevalence={1995: 2})
    sections = full_report([spectrum_py.run(projection.with_values(art_percent=coverage))])
    assert ("Nobody is on ART" in repr(blocks(sections[:1], Text))) == warned

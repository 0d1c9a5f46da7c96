from dataclasses import replace

import numpy as np
import pytest

import spectrum_py
from spectrum_py.content.blocks import Number
from spectrum_py.content.cells import decimals_for, is_detail
from spectrum_py.projection import INPUTS
from spectrum_py.reports.tables.assumptions import inputs_in_use
from spectrum_py.reports.tables.indicator_tables import spread_years
from spectrum_py.reports.tables.summaries import SUMMARIES, headline_table
from spectrum_py.reports.writers.plain_text import render_tables


def row_of(table, label):
    (row,) = (row for row in table.rows if row[0] == label and len(row) > 1)
    return [cell.value if isinstance(cell, Number) else cell for cell in row[1:]]


def all_text(tables):
    parts = [part for t in tables for part in ([t.title], t.header, t.notes, *t.rows)]
    return "\n".join(cell for part in parts for cell in part if isinstance(cell, str))


@pytest.mark.parametrize("name", SUMMARIES)
def test_each_names_its_method_and_carries_the_warnings(name, ranged, by_cd4):
    for results, method in ((ranged, "Classic method"), (by_cd4, "CD4 method")):
        tables = SUMMARIES[name].build(results, [1990, 2010])
        assert results.warnings
        assert all(warning in " ".join(tables[0].notes) for warning in results.warnings)
        for table in tables:
            assert method in table.subtitle
            assert {len(row) for row in table.rows} - {1} == {len(table.header)}
        assert max(map(len, render_tables(tables).splitlines())) <= 100


def test_figures_are_those_of_their_years(central):
    (table,) = SUMMARIES["adults"].build(central, [1970, 1990, 2000])
    assert table.header[1:] == ["1990", "2000"]
    assert row_of(table, "HIV prevalence (%)") == pytest.approx([6, 27], abs=0.01)
    deaths = central.series("aids_deaths", "female", "15-49")
    assert row_of(table, "AIDS deaths, female") == [deaths[10], deaths[20]]


def test_bounds_follow_each_row(ranged):
    (table,) = SUMMARIES["children"].build(ranged, [2000])
    given = [row for row in table.rows if row[1] != "n/a"]
    assert [is_detail(row) for row in given] == [False, True, True] * (len(given) // 3)
    lower, upper = ranged.bounds("hiv_population", age="0-14")
    assert [row[1].value for row in table.rows[1:3]] == [lower[20], upper[20]]


def test_ranges_summary(central, ranged):
    (table,) = SUMMARIES["ranges"].build(ranged, [1990, 2005])
    lower, upper = ranged.bounds("aids_deaths")
    assert row_of(table, "AIDS deaths") == [ranged.series("aids_deaths")[25], lower[25], upper[25]]
    assert "12 draws" in all_text([table])
    assert "No ranges" in all_text(SUMMARIES["ranges"].build(central, [2005]))


def test_what_a_method_lacks_is_not_zero(by_cd4):
    table = SUMMARIES["hiv_aids"].build(by_cd4, [2000, 2010])[0]
    assert row_of(table, "New AIDS cases") == ["n/a", "n/a"]
    assert any("New AIDS cases" in note and "does not give" in note for note in table.notes)


def test_cautions_are_those_of_the_indicators_shown(central):
    caution = central.cautions["measles_deaths"]
    assert caution in all_text(SUMMARIES["impacts"].build(central, [2000]))
    assert caution not in all_text(SUMMARIES["adults"].build(central, [2000]))


def test_orphans_single_ages_sum_to_the_totals(central):
    (table,) = SUMMARIES["orphans_by_age"].build(central, [2005])
    ages = np.array([row_of(table, str(age)) for age in range(18)])
    assert row_of(table, "Ages 0–17") == pytest.approx(ages.sum(axis=0))
    assert row_of(table, "Ages 0–14") == pytest.approx(ages[:15].sum(axis=0))
    column = table.header.index("All AIDS orphans") - 1
    assert ages[:, column].sum() == pytest.approx(central.series("orphans_aids", age="0-17")[25])


def test_regions_sum_to_the_nation(central):
    (table,) = SUMMARIES["regional"].build(central, [2000])
    town, rest, nation = (np.array(row_of(table, n)) for n in ("Town", "Country", "All regions"))
    assert np.delete(town + rest, 1) == pytest.approx(np.delete(nation, 1))
    assert (town[1], rest[1], nation[1]) == pytest.approx((30, 26, 27), abs=0.01)


def test_an_empty_table_says_why(central, country):
    unregioned = replace(central, projection=replace(country, regions=()))
    no_hiv = spectrum_py.run(country.with_values(aim=False))
    for name, results, year, reason in (
        ("regional", unregioned, 2000, "no regions"),
        ("adults", no_hiv, 2000, "is off"),
        ("orphans_by_age", central, 2050, "1980–2012"),
    ):
        (table,) = SUMMARIES[name].build(results, [year])
        assert not table.rows
        assert reason in " ".join(table.notes)


def test_every_input_in_use_and_every_source_is_listed(ranged, by_cd4):
    for results in (ranged, by_cd4):
        projection = results.projection
        for name in INPUTS:
            projection = projection.with_source(name, f"[{name}]")
        tables = SUMMARIES["inputs"].build(replace(results, projection=projection), [2000])
        assert all(f"[{name}]" in all_text(tables[-1:]) for name in INPUTS)
        listed = all_text(tables[:-1])
        used = [entry for _tab, entries in inputs_in_use(results) for entry in entries]
        # Single ages are shown as their five-year groups.
        assert [e.name for e in used if e.label not in listed] == ["base_population"]


def test_assumptions_show_what_was_entered(country):
    edited = country.with_values(art_unit="number", art_number=np.arange(33) * 10, latent_tb=41)
    tables = SUMMARIES["hiv_aids"].build(spectrum_py.run(edited), [1985, 2005])
    by_title = {table.title: table for table in tables}
    assert row_of(by_title["Assumptions"], "Adults with latent TB (%), every year") == [41]
    assert row_of(by_title["Assumptions by year"], "Adults on ART") == [50, 250]
    assert "ART coverage of adults in need" not in all_text(tables)
    curve = by_title["HIV prevalence, ages 15–49 (%)"]
    assert curve.header[1:] == ["1980", "1990", "2000", "2010"]
    assert row_of(curve, "As entered") == [0, 6, 27, 23]


def test_headlines_end_with_the_last_year(central):
    text = render_tables([headline_table(central)])
    line = next(line for line in text.splitlines() if line.startswith("AIDS deaths"))
    assert line.endswith(f"{central.series('aids_deaths')[-1]:,.0f}")
    assert "Warning: " in text


def test_spread_years():
    assert spread_years(range(1970, 2031), 5) == [1990, 2000, 2010, 2020, 2030]
    assert spread_years(range(1980, 2013), 8) == [*range(1980, 2011, 5), 2012]
    assert spread_years(range(2020, 2022), 5) == [2020, 2021]


def test_a_low_rate_does_not_show_as_zero():
    assert decimals_for(np.array([0.0042, np.nan]), 2) == 4
    assert decimals_for(np.array([27.0, 0.0042]), 2) == 2

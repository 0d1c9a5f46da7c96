from dataclasses import replace
from pathlib import Path

import numpy as np

import spectrum_py
from spectrum_py.content.blocks import Chart, Table, Text
from spectrum_py.reports.documents.brief import brief
from spectrum_py.reports.documents.key_figures import key_figures
from spectrum_py.reports.years import epidemic_start, last_estimate_year


def of_kind(section, kind):
    return [block for block in section.blocks if isinstance(block, kind)]


def with_series(results, indicator, by_year):
    values = results.values.copy()
    for year, value in by_year.items():
        values[results._row((indicator, "both", "all")), results.years.index(year)] = value
    return replace(results, values=values)


def test_key_figures_are_rounded_and_say_the_change_since_2010(central):
    results = with_series(central, "new_infections", {2010: 20_000, 2012: 12_449})
    results = with_series(results, "aids_deaths", {2010: 300, 2012: 330})
    infections, deaths = key_figures(results, 2012)[1:3]
    assert infections == ("12,000", "New HIV infections", "", "38% fewer than in 2010")
    assert deaths == ("<500", "AIDS deaths", "", "10% more than in 2010")


def test_the_years_of_data_and_of_the_epidemic(country, by_cd4):
    assert last_estimate_year(country) == 2010
    counts = np.where(np.array(country.years) <= 2007, 100.0, np.nan)
    assert last_estimate_year(by_cd4.projection.with_values(cd4_art_number=[counts] * 2)) == 2007
    late = spectrum_py.new_projection("BEN", 1970, 2000, prevalence={1987: 0, 1995: 2})
    assert epidemic_start([spectrum_py.run(late)]) == 1985


def test_a_fits_latest_data_are_not_projected_years():
    fitted = spectrum_py.load(Path(__file__).parents[2] / "formats/released/version-3.spectrum")
    counts = np.where(np.array(fitted.years) <= 1985, 100.0, np.nan)
    fitted = replace(fitted, changes=()).with_values(cd4_art_number=[counts] * 2)
    assert last_estimate_year(fitted) == 1988  # The value of 1989 is switched off.
    assert last_estimate_year(replace(fitted, fit=None)) == 1985


def test_the_brief_has_no_caution_on_figures_that_it_lacks(by_cd4):
    assert any(warning.check == "tb_not_scaled" for warning in by_cd4.warnings)
    assert not any("TB" in note for note in brief([by_cd4])[1].blocks[-1].paragraphs)


def test_serious_warnings_lead_page_1_and_the_figures_are_provisional(central):
    first, second = brief([central])
    assert first.blocks[0].style == "alert" and "Nobody is on ART" in repr(first.blocks[0])
    assert first.blocks[1].title == "Provisional figures for 2010"
    charts = of_kind(second, Chart)
    assert [chart.projected_from for chart in charts] == [2011] * 4
    assert charts[2].series[0].values[-1] == central.series("hiv_population")[-1]


def test_the_cascade_is_shown_only_with_data(country, central):
    assert "no data on knowledge of status" in repr(of_kind(brief([central])[0], Text))
    tested = country.with_values(status_known_percent=80, suppressed_percent=90, art_percent=50)
    (table,) = of_kind(brief([spectrum_py.run(tested)])[0], Table)
    assert [round(table.rows[1][k].value, 6) for k in (1, 3)] == [80, 90]

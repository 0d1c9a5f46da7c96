import math
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

import spectrum_py
from spectrum_py import i18n, scenarios
from spectrum_py.content.blocks import Chart, Number, Series, Table
from spectrum_py.errors import InputError
from spectrum_py.indicators import GROUPS, INDICATORS, SEX_LABELS
from spectrum_py.reports.documents.workbook import workbook_sheets, write_workbook
from spectrum_py.reports.writers.excel import excel_bytes
from spectrum_py.reports.writers.excel_charts import Plot
from spectrum_py.reports.writers.spreadsheets import chart_as_table, table_as_text, write_tables

TABLE = Table(
    "=Décès",
    ["Age", "2000"],
    [["5-9", Number(-1234.567, 1)], ["+x; y", Number(math.nan)]],
    notes=["<b>Note</b>"],
)


def test_csv_opens_in_english_and_french_excel(tmp_path):
    path = tmp_path / "table.CSV"
    write_tables([TABLE], path)
    expected = "\ufeff'=Décès\r\nAge,2000\r\n5–9,-1234.6\r\n'+x; y,\r\n<b>Note</b>\r\n"
    assert path.read_bytes() == expected.encode()
    i18n.set_language("fr")
    write_tables([TABLE], path)
    assert path.read_text("utf-8").splitlines()[1:4] == ["Age;2000", "5–9;-1234,6", '"\'+x; y";']


def test_clipboard_text():
    assert table_as_text(TABLE).splitlines()[1:3] == ["Age\t2000", "5–9\t-1234.6"]


def test_excel_keeps_numbers_whole_and_text_as_text(tmp_path):
    note = "=A1\x00\x1b\ud800 " + "long " * 8000
    odd = Table("a/b:c*[d]" * 9, ["Input", "Source"], [["#N/A", note]])
    write_tables([TABLE, odd, odd], tmp_path / "t.xlsx")
    first, second, third = openpyxl.load_workbook(tmp_path / "t.xlsx")
    assert (first["A1"].value, first["A1"].data_type) == ("=Décès", "s")
    assert first["A1"].quotePrefix
    assert (first["B3"].value, first.freeze_panes) == (2000, "B4")
    assert (first["B4"].value, first["B4"].number_format) == (-1234.567, "#,##0.0")
    assert first["B5"].value is None
    assert second.title != third.title
    assert len(third.title) <= 31
    assert second["A4"].data_type == second["B4"].data_type == "s"
    assert "".join(c.value or "" for c in second["B"][3:]) == "=A1 " + "long " * 8000


@pytest.mark.parametrize("name", ["missing/t.csv", "missing/t.xlsx", "t.doc"])
def test_a_bad_target_gets_one_line(tmp_path, name):
    with pytest.raises(InputError, match=r"^[^\n]*t\.[^\n]*$"):
        write_tables([TABLE], tmp_path / name)
    assert not list(tmp_path.iterdir())


def test_chart_as_table():
    values = np.array([1.0, 2.0])
    series = [Series("A", values, values - 1, values + 1), Series("B", values * 3)]
    table = chart_as_table(Chart("T", [2000.0, 2001.0], series, "Year", "people", notes=["N"]))
    assert table.header == ["Year", "A", "A, lower bound", "A, upper bound", "B"]
    assert table.rows[1] == [2001, Number(2), Number(1), Number(3), Number(6)]
    assert (table.subtitle, table.notes) == ("people", ["N"])


def test_workbook_holds_every_result_and_the_largest_input_whole(ranged):
    sheets = {name: tables[0] for name, tables in workbook_sheets([ranged])}
    found = {
        (row[0], *row[2:5]): [cell.value for cell in row[5:]]
        for name in GROUPS.values()
        if name in sheets
        for row in sheets[name].rows
        if "n/a" not in row
    }
    for row, (indicator, sex, age) in enumerate(ranged.keys):
        key = INDICATORS[indicator].label, SEX_LABELS[sex], age.capitalize().replace("-", "–")
        np.testing.assert_array_equal(found[*key, "Estimate"], ranged.values[row])
        np.testing.assert_array_equal(found[*key, "Lower bound"], ranged.lower[row])
        np.testing.assert_array_equal(found[*key, "Upper bound"], ranged.upper[row])
    rows = [r[2:] for r in sheets["Inputs by year"].rows if r[0] == "Survival ratios without AIDS"]
    np.testing.assert_array_equal(
        [[cell.value for cell in row] for row in rows],
        ranged.projection["mortality_pattern"].reshape(164, -1),
    )


def test_workbook_of_two_projections_with_other_years_and_methods(tmp_path, country):
    early = spectrum_py.run(scenarios.change_years(country, 1980, 1984), "cd4")
    late = spectrum_py.run(scenarios.change_years(country, 1983, 1987))
    late = replace(late, projection=late.projection.with_title("=2+2"))
    write_workbook([early, late], tmp_path / "w.xlsx")
    book = openpyxl.load_workbook(tmp_path / "w.xlsx")
    with_data = [label for group, label in GROUPS.items() if group != "cascade"]
    assert {*with_data, "Inputs", "Sources", "Regions", "Comparison"} <= set(book.sheetnames)
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"n", "s"}

    sheet = book["Total population"]
    header, *rows = sheet.iter_rows(min_row=3, values_only=True)
    assert header[5:] == tuple(range(1980, 1988))
    assert sheet.freeze_panes.endswith("4")
    by_key = {(row[0], row[1], row[3], row[4]): row[5:] for row in rows}
    people = by_key["=2+2 (Classic method)", "People living with HIV", "Both sexes", "All"]
    assert people[:3] == (None,) * 3
    assert people[3:] == pytest.approx(late.series("hiv_population"))
    assert by_key["Botswana (CD4 method)", "New AIDS cases", "Both sexes", "All"][0] == "n/a"

    fertility = [r for r in book["Inputs by year"].values if r[1:2] and "(TFR)" in str(r[1])]
    assert fertility[1][6:] == pytest.approx(late.projection["total_fertility"])
    assert {*early.warnings, *late.warnings} <= {cell.value for cell in book["About"]["C"]}
    assert "Sentinel sites, 2011" in {cell.value for cell in book["Sources"]["C"]}


def test_excels_charts_refer_to_the_cells_of_their_figures(tmp_path):
    values = np.array([1.0, 2.0])
    chart = Chart(
        "T", [2000, 2001], [Series("A", values, values - 1, values + 1), Series("=B", values * 3)]
    )
    plots = [Plot(chart, chart_as_table(chart))] * 2
    (tmp_path / "c.xlsx").write_bytes(excel_bytes([("Charts", plots)]))
    book = openpyxl.load_workbook(tmp_path / "c.xlsx")

    def cells(reference):
        return [cell.value for (cell,) in book["Chart data"][reference.numRef.f.split("!")[1]]]

    first, second = book["Charts"]._charts
    assert [cells(line.val) for line in second.series] == [[1, 2], [0, 1], [2, 3], [3, 6]]
    assert cells(first.series[0].cat) == [2000, 2001]


def test_text_that_looks_like_markup_stays_text(tmp_path):
    write_tables([Table("<r>a & b</r>", ["_x0041_"], [])], tmp_path / "t.xlsx")
    assert openpyxl.load_workbook(tmp_path / "t.xlsx").active["A1"].value.strip() == "<r>a & b</r>"

from dataclasses import replace

from spectrum_py.content.cells import cell_text
from spectrum_py.reports.tables.input_differences import input_difference_tables


def test_each_changed_input_is_listed_with_its_years_and_largest_change(central):
    projection = central.projection
    expectancy = projection["life_expectancy"].copy()
    expectancy[0, 2001 - 1980] += 1
    expectancy[1, 2002 - 1980] = 85
    edited = projection.with_values(life_expectancy=expectancy, tb_art_effect=41)
    (table,) = input_difference_tables([central, replace(central, projection=edited)])
    rows = [[*map(cell_text, row)] for row in table.rows]
    assert [(row[1], row[2], row[4]) for row in rows] == [
        ("2001–2002", "Female, 2002", "85.0"),
        ("", "", "41"),
    ]
    assert table.rows[0][3].value == projection["life_expectancy"][1, 2002 - 1980]


def test_a_copy_differs_in_nothing_and_another_country_is_not_compared(central):
    other = replace(central, projection=replace(central.projection, country="NAM"))
    (table,) = input_difference_tables([central, central, other])
    assert (table.rows, table.notes) == ([], ["No input differs."])

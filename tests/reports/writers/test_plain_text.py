import math

from hypothesis import given
from hypothesis import strategies as st

from spectrum_py.content.blocks import Number, Table
from spectrum_py.content.cells import split_columns
from spectrum_py.reports.writers.plain_text import render_tables


def test_layout_by_hand():
    rows = [["Adults"], ["Deaths", Number(1234.5, 1), Number(math.nan)], ["Cases", "n/a", 7]]
    table = Table("Title\x1b[2J", ["What", "2000", "2010"], rows, notes=["A note."])
    assert render_tables([table]).splitlines() == [
        "Title[2J",
        "",
        "What       2000  2010",
        "------  -------  ----",
        "Adults",
        "Deaths  1,234.5",
        "Cases       n/a     7",
        "",
        "A note.",
    ]


def test_a_wide_table_is_split_between_years_and_loses_nothing():
    years = range(1970, 2031)
    row = ["A very long label " * 9, *(Number(year * 1000 + 1) for year in years)]
    text = render_tables([Table("Wide " * 50, ["Label", *map(str, years)], [row])])
    assert max(map(len, text.splitlines())) <= 100
    assert all(text.count(f"{year:,},001") == 1 for year in years)


@given(st.lists(st.integers(1, 30), max_size=60))
def test_runs_of_columns_fit_and_cover_all(widths):
    runs = split_columns(widths, 50)
    assert [column for run in runs for column in run] == list(range(len(widths)))
    assert all(sum(widths[column] for column in run) <= 50 for run in runs)


def test_runs_are_even():
    assert list(map(len, split_columns([10] * 11, 100))) == [6, 5]

import csv

import pytest


@pytest.fixture
def table(tmp_path):
    """Saves rows as a CSV file, and gives its path."""

    def write(rows, name="table.csv"):
        with (tmp_path / name).open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(rows)
        return tmp_path / name

    return write

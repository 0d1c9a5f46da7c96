"""Reading a file into a grid that has one kind of number."""

import numpy as np

from spectrum_py.formats.grids.grid_files import grid_in
from spectrum_py.formats.io.reading import prefix_errors, read_bytes
from spectrum_py.formats.spreadsheets.sheets import read_sheets


def read_grid(path, rows, columns, count=None, translations=()):
    with prefix_errors(path.name):
        parts = [(np.ones((len(rows), len(columns)), dtype=bool), count)]
        return grid_in(read_sheets(read_bytes(path)), [(rows, columns), *translations], parts)

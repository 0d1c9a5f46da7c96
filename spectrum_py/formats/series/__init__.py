"""The one reader of yearly figures, from files, pasted cells and published tables.

`layout` finds the tables of a sheet. `meaning` reads their words, which `vocabulary` lists.
`labels` and `context` add what stands beside and around the figures. `table_file` puts these
together as `Series`, and `choosing` picks among them.
"""

from spectrum_py.formats.series.choosing import best
from spectrum_py.formats.series.series import Figures, Series
from spectrum_py.formats.series.table_file import TableFile, read_tables

__all__ = ["Figures", "Series", "TableFile", "best", "read_tables"]

"""Surveillance data as a spreadsheet, with one row a value."""

from spectrum_py.formats.surveillance_table.reading import (
    SurveillanceTable,
    read_surveillance_table,
)
from spectrum_py.formats.surveillance_table.writing import write_surveillance_table

__all__ = ["SurveillanceTable", "read_surveillance_table", "write_surveillance_table"]

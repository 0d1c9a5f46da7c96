"""The Workbook: national prevalence from the size and prevalence of each risk group."""

import math
from dataclasses import dataclass

from spectrum_py.formats.curves.curve_tables import by_name, by_year, require
from spectrum_py.formats.curves.given_curves import Points
from spectrum_py.formats.io.reading import quoted
from spectrum_py.formats.spreadsheets.records import Record, Records
from spectrum_py.i18n import _, format_years


@dataclass(frozen=True)
class Workbook:
    #: Year to adults with HIV, summed over the groups.
    infections: Points
    groups: tuple[str, ...]
    warnings: tuple[str, ...]


def read_workbook(table: Records) -> Workbook:
    require(
        table,
        {
            "group": _("Risk group"),
            "size_low": _("Size, low"),
            "size_high": _("Size, high"),
            "prevalence_low": _("Prevalence, low (%)"),
            "prevalence_high": _("Prevalence, high (%)"),
        },
    )

    table.use_only("size_low", "size_high", "prevalence_low", "prevalence_high")

    def infected(record: Record, _role: str) -> float:
        """The mean of the four size × prevalence products, which is the product of the means."""
        product = 0.01
        for measure, read in (("size", table.people), ("prevalence", table.percent)):
            low, high = read(record, f"{measure}_low"), read(record, f"{measure}_high")
            for value, bound in ((low, "low"), (high, "high")):
                if math.isnan(value):
                    raise table.error(record, f"{measure}_{bound}", _("a number is needed"))
            if low > high:
                raise table.error(record, f"{measure}_low", _("the low value is above the high"))
            product *= (low + high) / 2
        return product

    groups = {
        name: by_year(table, records, "group", infected)
        for name, records in by_name(table, "group").items()
    }
    years = sorted({year for points in groups.values() for year in points})
    missing = _("“{group}” has no row for {years}, and adds no infections there.")
    warnings = [
        missing.format(group=quoted(name), years=format_years(years - points.keys()))
        for name, points in groups.items()
        if len(points) < len(years)
    ]
    totals = {year: math.fsum(group.get(year, 0) for group in groups.values()) for year in years}
    return Workbook(totals, tuple(groups), (*table.warnings, *warnings))

"""The inputs that differ between projections of one country."""

from collections.abc import Sequence

import numpy as np

from spectrum_py.content.blocks import Cell, Number, Table
from spectrum_py.content.cells import decimals_for
from spectrum_py.i18n import _, format_years
from spectrum_py.projection import Projection
from spectrum_py.projection.declaration import Input
from spectrum_py.projection.differences import changed_inputs
from spectrum_py.reports.captions import names_of
from spectrum_py.reports.tables.assumptions import input_label, single_value
from spectrum_py.results import Results


def input_difference_tables(all_results: Sequence[Results]) -> list[Table]:
    """Each later projection against the first. Between two countries nearly everything differs."""
    (first_name, first), *others = zip(names_of(all_results), all_results, strict=True)
    return [
        _table(first.projection, other.projection, first_name, name)
        for name, other in others
        if other.projection.country == first.projection.country and not (first.parts or other.parts)
    ]


def _table(a: Projection, b: Projection, name_a: str, name_b: str) -> Table:
    rows: list[list[Cell]] = []
    if a.years != b.years:
        rows.append([_("Years"), "", "", format_years(a.years), format_years(b.years)])
    for change in dict.fromkeys((*a.changes, *b.changes)):
        if (change in a.changes) != (change in b.changes):
            answers = (_("Yes") if change in each.changes else _("No") for each in (a, b))
            rows.append([change.words(), "", "", *answers])
    for entry, years in changed_inputs(a, b):
        if entry.is_array:
            cells = _largest_difference(entry, a, b, years)
        else:
            cells = ["", single_value(a, entry), single_value(b, entry)]
        rows.append([input_label(entry), format_years(years), *cells])
    header = [_("Input"), _("Years"), _("Largest difference at"), name_a, name_b]
    notes = [] if rows else [_("No input differs.")]
    subtitle = _("{other}, against {first}").format(other=name_b, first=name_a)
    return Table(_("Inputs that differ"), header, rows, subtitle, notes)


def _largest_difference(entry: Input, a: Projection, b: Projection, years: list[int]) -> list[Cell]:
    """Where it is, and the two values."""
    both = np.array(
        [
            p[entry.name][..., [year - p.first_year for year in years]] if years else p[entry.name]
            for p in (a, b)
        ]
    )
    # A cell that is blank in one of them counts as zero there, and as different.
    gaps = np.abs(np.diff(np.nan_to_num(both), axis=0)[0]) + 1e-9 * (np.isnan(both).sum(0) == 1)
    index = np.unravel_index(gaps.argmax(), gaps.shape)
    items = [*(axis.items for axis in entry.axes), years]
    place = ", ".join(_(str(items[k][int(i)])) for k, i in enumerate(index))
    values = both[:, *index]
    decimals = decimals_for(values, entry.decimals)
    return [place, *(_("Not entered") if np.isnan(v) else Number(v, decimals) for v in values)]

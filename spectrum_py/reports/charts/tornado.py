"""Which inputs move a result most, as a chart."""

from collections.abc import Sequence

import numpy as np

from spectrum_py.content.blocks import Chart, Series
from spectrum_py.i18n import _, format_number
from spectrum_py.indicators import INDICATORS
from spectrum_py.projection import Projection
from spectrum_py.projection.attachments import Key
from spectrum_py.projection.declaration import METHODS, PERCENT
from spectrum_py.reports.charts.time_series import breakdown


def tornado_chart(
    projection: Projection,
    key: Key,
    year: int,
    central: float,
    swings: Sequence[tuple[str, float, float]],
) -> Chart:
    """`central` and `swings` are what `analysis.sensitivity` gives."""
    indicator = INDICATORS[key[0]]
    low, high = np.array([swing[1:] for swing in swings]).reshape(-1, 2).T - central
    estimate = _("The estimate is {value} ({unit}).").format(
        value=format_number(central, indicator.decimals), unit=_(indicator.unit)
    )
    how = _("Each input goes to both ends of its 95% range while the others stay as entered.")
    unit = _("percentage points") if indicator.unit == PERCENT else _(indicator.unit)
    whom = [projection.title, *breakdown(indicator, *key[1:]), _(METHODS[projection["method"]])]
    return Chart(
        _("What moves it most: {indicator}, {year}").format(
            indicator=_(indicator.label), year=year
        ),
        [swing[0] for swing in swings],
        [Series(_("Input at its low end"), low), Series(_("Input at its high end"), high)],
        _("Input"),
        _("change from the estimate ({unit})").format(unit=unit),
        "tornado",
        decimals=indicator.decimals,
        subtitle=" · ".join(whom),
        notes=[estimate, how] if np.isfinite(central) else [_("It has no value in this year.")],
    )

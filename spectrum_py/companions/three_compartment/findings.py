"""Charts and tables of the three-compartment model."""

import numpy as np

from spectrum_py.companions.model import Assumptions, Findings
from spectrum_py.companions.three_compartment.equations import simulate, transmission_rate
from spectrum_py.content.blocks import Chart, Number, Series, Table
from spectrum_py.i18n import _, format_number


def findings(inputs: Assumptions) -> Findings:
    course = simulate(inputs)
    months = range(len(course.latent))
    series = [
        Series(_("Uninfected"), course.uninfected),
        Series(_("Latent"), course.latent),
        Series(_("Symptomatic (cumulative)"), course.symptomatic),
    ]
    rows = list(zip(months, course.uninfected, course.latent, course.symptomatic, strict=True))
    peak = int(np.argmax(course.latent))
    headline = (
        _("With p1 = {p1}, the latent group is still growing in month {month}, at {people} people.")
        if peak == months[-1]
        else _("With p1 = {p1}, the latent group peaks in month {month}, at {people} people.")
    ).format(
        p1=format_number(transmission_rate(inputs), 4),
        month=peak,
        people=format_number(course.latent[peak]),
    )
    return Findings(
        headline,
        [
            Chart(_("People in each compartment"), months, series, _("Month"), _("People")),
            Chart(
                _("Prevalence among those without AIDS"),
                months,
                [Series(_("Prevalence"), course.prevalence)],
                _("Month"),
                _("Percent"),
                decimals=1,
            ),
            Table(
                _("Compartments by month"),
                [_("Month"), *(line.label for line in series)],
                [[month, *(Number(n, 2) for n in people)] for month, *people in rows],
            ),
        ],
        [("month", "uninfected", "latent", "symptomatic"), *rows],
    )

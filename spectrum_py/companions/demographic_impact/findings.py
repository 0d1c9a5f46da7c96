"""Charts and tables of the demographic impact model."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.companions.demographic_impact import equations as impact
from spectrum_py.companions.demographic_impact.age_mixing import (
    ACTIVE_AGES,
    ANY_AGE,
    OWN_AGE,
    steady_state,
)
from spectrum_py.companions.model import Assumptions, Findings
from spectrum_py.content.blocks import Chart, Number, Series, Table
from spectrum_py.i18n import N_, _, format_exact, format_number

#: A chart, and the ids under which `--csv` gives its values, its x and each of its series.
Named = tuple[Chart, str, str, Sequence[str]]
_HIV = {"without_hiv": N_("Without HIV"), "infected": N_("Infected")}


def findings(inputs: Assumptions) -> Findings:
    age, prevalence = inputs["age"], inputs["prevalence"]
    top = max(30, math.ceil(prevalence))
    levels = np.append(np.arange(top + 1.0), prevalence)
    at_birth = impact.life_expectancy_at_birth(inputs, levels, required=prevalence)
    against_prevalence = Chart(
        _("Life expectancy against prevalence"),
        range(top + 1),
        [Series(_("Life expectancy at birth"), at_birth[:-1])],
        _("Prevalence at 15–49 (%)"),
        _("Years"),
        decimals=1,
    )
    named: list[Named] = [
        *_infected_person(inputs),
        (against_prevalence, "life_expectancy_at_birth", "prevalence", ["stationary"]),
        *_mixing(inputs),
    ]
    rows = [
        (_("Infected at {age}").format(age=at), *impact.life_expectancies(inputs, at))
        for at in sorted({20, 60, age})
    ]
    label = _("At birth, prevalence {percent}%")
    rows.append((label.format(percent=format_number(prevalence, 1)), at_birth[0], at_birth[-1]))
    table = Table(
        _("Years of life lost"),
        [_("Life expectancy"), _("Without HIV"), _("With HIV"), _("Lost"), _("Lost (%)")],
        [[name, *(Number(n, 1) for n in (a, b, a - b, 100 * (1 - b / a)))] for name, a, b in rows],
        subtitle=_("Years"),
        notes=[
            _("The median incubation is {years} years.").format(
                years=format_number(impact.median_incubation(inputs), 1)
            )
        ],
    )
    without, infected = impact.life_expectancies(inputs, age)
    headline = _(
        "Untreated, infection at {age} cuts the years left from {without} to {infected}, and a "
        "prevalence of {percent}% takes {lost} years from life expectancy at birth."
    ).format(
        age=age,
        without=format_number(without, 1),
        infected=format_number(infected, 1),
        percent=format_number(prevalence, 1),
        lost=format_number(at_birth[0] - at_birth[-1], 1),
    )
    charts = [chart for chart, *_ids in named]
    return Findings(headline, [charts[0], table, *charts[1:]], list(_records(named)))


def _infected_person(inputs: Assumptions) -> Iterator[Named]:
    age = inputs["age"]
    years = range(101 - age)

    def yearly(survival: Array) -> Array:
        return 100 * survival[:: round(1 / impact.STEP)][: len(years)]

    def series(*values: Array) -> list[Series]:
        return [Series(_(label), v) for label, v in zip(_HIV.values(), values, strict=True)]

    survival = Chart(
        _("Survival after infection"),
        years,
        series(
            yearly(impact.survival_without_hiv(inputs, age)),
            yearly(impact.survival_with_hiv(inputs, age)),
        ),
        _("Years after age {age}").format(age=age),
        _("Percent alive"),
        decimals=1,
    )
    yield survival, "survival", "years_since_infection", list(_HIV)
    ages = range(5, 81)
    expectancy = Chart(
        _("Life expectancy by age at infection"),
        ages,
        series(*np.transpose([impact.life_expectancies(inputs, at) for at in ages])),
        _("Age"),
        _("Years left"),
        decimals=1,
    )
    yield expectancy, "life_expectancy", "age", list(_HIV)


def _mixing(inputs: Assumptions) -> Iterator[Named]:
    def label(spread: float) -> str:
        named = {OWN_AGE: _("Own age only"), ANY_AGE: _("Any age")}
        return named.get(spread) or _("Spread of {years} years").format(years=format_exact(spread))

    def id_of(spread: float) -> str:
        return {OWN_AGE: "own_age", ANY_AGE: "any_age"}.get(spread, f"spread_{spread:g}")

    spreads = sorted({OWN_AGE, inputs["spread"], ANY_AGE})
    by_age = steady_state(inputs, spreads, np.array([inputs["turnover"]])).prevalence[:, 0]
    chart = Chart(
        _("Prevalence by age, as partners' ages differ"),
        ACTIVE_AGES.tolist(),
        [Series(label(spread), values) for spread, values in zip(spreads, by_age, strict=True)],
        _("Age"),
        _("Percent"),
        decimals=1,
    )
    yield chart, "prevalence", "age", [id_of(spread) for spread in spreads]

    spreads = sorted({*spreads, 2.0, 10.0})
    turnovers = np.linspace(0, max(4, math.ceil(inputs["turnover"])), 21).round(6)
    turnovers = turnovers[turnovers * inputs["partner_risk"] <= 100]
    means = steady_state(inputs, spreads, turnovers).mean_prevalence
    chart = Chart(
        _("Mean prevalence against partner turnover"),
        turnovers.tolist(),
        [Series(label(spread), values) for spread, values in zip(spreads, means, strict=True)],
        _("New partners a year"),
        _("Percent, ages 15–60"),
        decimals=1,
    )
    yield chart, "mean_prevalence", "turnover", [id_of(spread) for spread in spreads]


def _records(named: list[Named]) -> Iterator[tuple[str | int | float, ...]]:
    yield ("indicator", "case", "against", "at", "value")
    for chart, indicator, against, cases in named:
        for case, series in zip(cases, chart.series, strict=True):
            for at, value in zip(np.asarray(chart.x).tolist(), series.values.tolist(), strict=True):
                yield (indicator, case, against, at, value)

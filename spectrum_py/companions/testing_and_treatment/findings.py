"""Charts and tables of the test-and-treat model."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from spectrum_py.ages import FEMALE, MALE, Array
from spectrum_py.companions.model import Assumptions, Findings
from spectrum_py.companions.testing_and_treatment.by_age import charts_by_age, incidence_table
from spectrum_py.companions.testing_and_treatment.equations import Epidemic, simulate_scenarios
from spectrum_py.companions.testing_and_treatment.outcomes import (
    Gain,
    gain,
    incidence_by_group,
    yearly_indicators,
)
from spectrum_py.content.blocks import Chart, Number, Series, Table
from spectrum_py.i18n import N_, _, format_exact, format_number, format_years
from spectrum_py.projection.declaration import ADULT_AGE_GROUP

Yearly = dict[tuple[str, str], Array]

_CHARTS = (
    ("prevalence", "15-49", N_("HIV prevalence, ages 15–49"), N_("Percent"), 1),
    ("incidence", "15+", N_("HIV incidence, ages 15+"), N_("Percent a year"), 2),
    ("deaths", "all", N_("Deaths of all causes"), N_("Deaths"), 0),
    ("aids_deaths", "all", N_("AIDS deaths"), N_("Deaths"), 0),
    ("on_art", "all", N_("People on ART"), N_("People"), 0),
    ("untreated_prevalence", "15-49", N_("Untreated HIV, ages 15–49"), N_("Percent"), 1),
)
_GAINS = {
    "infections_averted": N_("Infections averted, ages 15+"),
    "deaths_averted": N_("Deaths averted"),
    "added_art_years": N_("Added person-years of ART"),
    "added_tests": N_("Added tests"),
    "added_cost": N_("Added cost (US$)"),
    "cost_per_death_averted": N_("Cost per death averted (US$)"),
    "cost_per_infection_averted": N_("Cost per infection averted (US$)"),
}
#: A gap above this share of the peak of prevalence, or of the deaths, gives a warning.
_LARGE_GAP = 0.2


def findings(inputs: Assumptions) -> Findings:
    epidemics = simulate_scenarios(inputs)
    labels = [
        _("{percent}% tested a year").format(percent=format_exact(tested))
        if tested
        else _("No added testing")
        for tested in inputs["tested"]
    ]
    yearly = [yearly_indicators(epidemic) for epidemic in epidemics]
    gains = [gain(inputs, epidemics[0], epidemic) for epidemic in epidemics[1:]]
    period = f"{inputs['testing_start']}–{inputs['horizon']}"
    charts = [
        Chart(
            _(title),
            inputs.years,
            [Series(label, y[name, age]) for label, y in zip(labels, yearly, strict=True)],
            _("Year"),
            _(unit),
            decimals=decimals,
        )
        for name, age, title, unit, decimals in _CHARTS
    ]
    if not np.isnan(inputs["observed_prevalence"]).all():
        observed = Series(_("To compare with"), inputs["observed_prevalence"], points=True)
        charts[0] = replace(charts[0], series=[*charts[0].series, observed])
    table = Table(
        _("Gains and costs"),
        [period, *labels[1:]],
        [[_(label), *(Number(getattr(g, name)) for g in gains)] for name, label in _GAINS.items()],
        subtitle=_("Compared with: {scenario}").format(scenario=labels[0]),
        notes=[_("Costs are not discounted.")],
    )
    headline = _("{scenario}, {period}: {infections} infections and {deaths} deaths averted.")
    return Findings(
        "\n".join(
            headline.format(
                scenario=label,
                period=period,
                infections=format_number(g.infections_averted),
                deaths=format_number(g.deaths_averted),
            )
            for label, g in zip(labels[1:], gains, strict=True)
        ),
        [
            charts[0],
            table,
            *charts[1:],
            *charts_by_age(epidemics[0], labels[0]),
            incidence_table(epidemics[0], labels[0]),
        ],
        list(_records(inputs, epidemics, yearly, gains)),
        [
            *_prevalence_warning(inputs, yearly[0]["prevalence", "15-49"]),
            *_deaths_warning(inputs, yearly[0]["aids_deaths", "all"]),
        ],
    )


def _deaths_warning(inputs: Assumptions, deaths: Array) -> list[str]:
    years, observed = np.array(inputs.years), inputs["observed_deaths"]
    compared = (years >= inputs["testing_start"]) & (years <= inputs["horizon"]) & (observed >= 0)
    ours, theirs = deaths[compared].sum(), observed[compared].sum()
    warning = _(
        "In {years} the model has {model} AIDS deaths, against {observed} in this country. Its "
        "deaths averted are too high."
    ).format(
        years=format_years(years[compared]),
        model=format_number(ours),
        observed=format_number(theirs),
    )
    return [warning] if ours > (1 + _LARGE_GAP) * theirs else []


def _prevalence_warning(inputs: Assumptions, prevalence: Array) -> list[str]:
    observed = inputs["observed_prevalence"]
    gaps = np.nan_to_num(np.abs(prevalence - observed))
    if gaps.max() <= _LARGE_GAP * np.nan_to_num(observed).max():
        return []
    at = int(gaps.argmax())
    warning = _(
        "The model does not match this country: in {year} its prevalence is {model}%, against "
        "{observed}%. Do not use its gains until the inputs are adjusted."
    )
    model, given = (format_number(values[at], 2) for values in (prevalence, observed))
    return [warning.format(year=inputs.years[at], model=model, observed=given)]


def _records(
    inputs: Assumptions, epidemics: list[Epidemic], yearly: list[Yearly], gains: list[Gain]
) -> Iterator[tuple[str | int | float, ...]]:
    yield ("scenario", "tested", "indicator", "sex", "age", "year", "value")
    for k, tested in enumerate(inputs["tested"]):
        series = {(name, "both", age): values for (name, age), values in yearly[k].items()}
        incidence = incidence_by_group(epidemics[k])
        for sex, sex_id in ((MALE, "male"), (FEMALE, "female")):
            for group, age in enumerate(ADULT_AGE_GROUP.items):
                series["incidence", sex_id, age] = incidence[:, sex, group]
        for key, values in series.items():
            for year, value in zip(inputs.years, values.tolist(), strict=True):
                yield (k + 1, tested, *key, year, value)
        for name in _GAINS if k else ():
            age = "15+" if "infection" in name else "all"
            yield (k + 1, tested, name, "both", age, inputs["horizon"], getattr(gains[k - 1], name))

"""Charts and tables of the modes of transmission model."""

import math

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.companions.model import Assumptions, Findings
from spectrum_py.companions.modes_of_transmission.blood_safety import (
    ESTIMATES,
    WHO_REGIONS,
    region_of,
)
from spectrum_py.companions.modes_of_transmission.equations import (
    Distribution,
    distribute,
    inconsistencies,
    paid_acts,
)
from spectrum_py.companions.modes_of_transmission.risk_groups import (
    AT_RISK,
    EXCLUSIVE,
    EXPOSED_TO,
    GROUPS,
    INDEX,
    PARTNERS,
)
from spectrum_py.content.blocks import Cell, Chart, Number, Series, Table
from spectrum_py.demography.countries import all_countries
from spectrum_py.i18n import N_, _, format_number
from spectrum_py.indicators.group_sums import ratio

_SOURCE_OF_BLOOD = {"injection": N_("Other patients"), "transfusion": N_("Donors"), "none": "–"}


def _with_totals(values: Array) -> Array:
    return np.append(values, (values.sum(), values[PARTNERS].sum()))


def _row_labels() -> list[str]:
    return [*(_(group.label) for group in GROUPS), _("Total"), _("Of which steady partners")]


def _exposures() -> list[str]:
    return [
        _(_SOURCE_OF_BLOOD.get(group.route) or GROUPS[other].label)
        for group, other in zip(GROUPS, EXPOSED_TO, strict=True)
    ]


def findings(inputs: Assumptions) -> Findings:
    result = distribute(inputs)
    size = inputs["size"]
    people = np.append(size, (size[EXCLUSIVE].sum(), size[PARTNERS].sum()))
    baseline, what_if = _with_totals(result.infections), _with_totals(result.what_if_infections)
    total, what_if_total = baseline[-2], what_if[-2]
    share, rate = ratio(baseline, total), ratio(baseline, people, 1e5)
    has_what_if = not np.isnan(inputs["what_if_protected"]).all()

    def bars(title: str, unit: str, values: Array, changed: Array, decimals: int = 0) -> Chart:
        pairs = [(_("Baseline"), values), *([(_("What if"), changed)] if has_what_if else [])]
        series = [Series(label, by_group[: len(GROUPS)]) for label, by_group in pairs]
        groups = _row_labels()[: len(GROUPS)]
        return Chart(title, groups, series, y_label=unit, kind="bars", decimals=decimals)

    def table(title: str, columns: dict[str, tuple[Array, int]], notes: list[str]) -> Table:
        rows: list[list[Cell]] = [
            [label, *(Number(values[row], decimals) for values, decimals in columns.values())]
            for row, label in enumerate(_row_labels())
        ]
        return Table(title, [_("Risk group"), *columns], rows, notes=notes)

    infections = table(
        _("Table of new infections"),
        {_("Infections"): (baseline, 0), _("Share (%)"): (share, 1), _("Per 100,000"): (rate, 0)},
        _screening_note(inputs, result),
    )
    comparison = table(
        _("The what-if beside the baseline"),
        {
            _("Baseline"): (baseline, 0),
            _("What if"): (what_if, 0),
            _("Averted"): (baseline - what_if, 0),
        },
        [] if has_what_if else [_("No what-if is entered.")],
    )
    headline = (
        _("{total} new infections in the coming year, or {what_if} in the what-if.")
        if has_what_if
        else _("{total} new infections in the coming year.")
    )
    header = ("group", "exposed_to", "size", "prevalence", "new_infections", "share", "per_100000")
    figures = (size, result.prevalence, baseline, share, rate, what_if)
    return Findings(
        headline.format(total=format_number(total), what_if=format_number(what_if_total)),
        [
            bars(_("New infections by group"), _("New infections"), baseline, what_if),
            infections,
            comparison,
            bars(
                _("Share of new infections"),
                _("Percent"),
                share,
                ratio(what_if, what_if_total),
                decimals=1,
            ),
            bars(_("Incidence by group"), _("Per 100,000"), rate, ratio(what_if, people, 1e5)),
            _partners(result),
            _checks(inputs, result),
            _regions(inputs["who_region"]),
        ],
        [
            (*header, "what_if_new_infections"),
            *(
                (group.id, group.exposed_to if AT_RISK[row] else "", *(f[row] for f in figures))
                for row, group in enumerate(GROUPS)
            ),
        ],
        inconsistencies(inputs, result),
    )


def _screening_note(inputs: Assumptions, result: Distribution) -> list[str]:
    if not 0 < inputs["protected"][INDEX["transfusions"]] < 100:
        return []
    note = _(
        "The UNAIDS formula treats screening as a fraction of each transfusion. Counting "
        "each unscreened transfusion in full would give {count} infections by transfusion."
    )
    return [note.format(count=format_number(result.by_unscreened_units))]


def _partners(result: Distribution) -> Table:
    in_partners = np.where(AT_RISK, result.prevalence[EXPOSED_TO], np.nan)
    return Table(
        _("Whose partner each group is"),
        [_("Risk group"), _("Exposed to"), _("With HIV (%)")],
        [
            [_(group.label), exposure, Number(prevalence, 2)]
            for group, exposure, prevalence in zip(GROUPS, _exposures(), in_partners, strict=True)
        ],
    )


def _checks(inputs: Assumptions, result: Distribution) -> Table:
    row, region = INDEX["transfusions"], WHO_REGIONS[inputs["who_region"]]
    transfusions = 1000 * inputs["size"][row] * inputs["partners"][row] / inputs["adults"]
    screened = region.screened_by(inputs["screening_estimate"]) * inputs["test_sensitivity"] / 100
    national = inputs["national_prevalence"]
    sold, bought = paid_acts(inputs)
    rows: list[list[Cell]] = [
        [_("Population")],
        [_("Sum of the 11 exclusive groups"), Number(inputs["size"][EXCLUSIVE].sum())],
        [_("All adults"), Number(inputs["adults"])],
        [_("Prevalence (%)")],
        [_("Implied by the groups"), Number(result.implied_prevalence, 2)],
        [_("In the projection"), _("Not entered") if math.isnan(national) else Number(national, 2)],
        [_("Paid sexual acts a year")],
        [_("Sex workers"), Number(sold)],
        [_("Clients of sex workers"), Number(bought)],
        [_("Transfusions per 1,000")],
        [_("As entered"), Number(transfusions, 1)],
        [inputs["who_region"], Number(region.transfusions, 1)],
        [_("Blood protected (%)")],
        [_("As entered"), Number(inputs["protected"][row], 1)],
        [inputs["who_region"], Number(screened, 1)],
    ]
    return Table(_("Checks"), [_("Figures that should agree"), _("Value")], rows)


def _regions(chosen: str) -> Table:
    rows: list[list[Cell]] = [
        [name, Number(region.transfusions), *(Number(share, 1) for share in region.screened)]
        for name, region in WHO_REGIONS.items()
    ]
    countries = [c.label for c in all_countries() if region_of(c.iso3) == chosen]
    return Table(
        _("Transfusions and screening by WHO region, 2000"),
        [_("Region"), _("Per 1,000"), *map(_, ESTIMATES.values())],
        rows,
        subtitle=_("Yearly transfusions, and three estimates of the % of blood tested for HIV"),
        notes=[
            _("Source: Rapiti, Hutin and Dhingra, unpublished, as given by UNAIDS."),
            _("{region}: {countries}").format(region=chosen, countries=", ".join(countries)),
        ],
    )

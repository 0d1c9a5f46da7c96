"""The coming year's new infections by risk group: the UNAIDS modes of transmission model."""

from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.companions.model import Assumptions
from spectrum_py.companions.modes_of_transmission.inputs import EXAMPLE
from spectrum_py.companions.modes_of_transmission.risk_groups import (
    EXCLUSIVE,
    EXPOSED_TO,
    GROUPS,
    INDEX,
    MEDICAL,
    SEXUAL,
)
from spectrum_py.errors import InputError
from spectrum_py.i18n import _, format_number


@dataclass(frozen=True)
class Distribution:
    """Arrays are by group, and prevalence is in percent."""

    prevalence: Array
    implied_prevalence: float
    infections: Array
    #: The same as `infections` while no what-if is entered.
    what_if_infections: Array
    #: Infections by transfusion if each unit is screened or not, where the formula screens a part.
    by_unscreened_units: float


def yearly_risk(
    p: Array, sti: Array, beta_sti: Array, beta: Array, acts: Array, v: Array, partners: Array
) -> Array:
    """An uninfected person's chance of infection. `p`, `sti` and `v` are fractions."""
    exposures = acts * (1 - v)
    escape_infected = sti * (1 - beta_sti) ** exposures + (1 - sti) * (1 - beta) ** exposures
    # The source's p·escape + (1 − p), written so that no exposure gives exactly no risk.
    escape_one_partner = 1 - p * np.where(exposures > 0, 1 - escape_infected, 0)
    return np.maximum(1 - escape_one_partner**partners, 0)


def distribute(inputs: Assumptions) -> Distribution:
    size = inputs["size"]
    if size[EXCLUSIVE].sum() == 0:
        raise InputError(_("Size: the 11 exclusive groups are all empty"))
    implied = float(np.average(inputs["prevalence"][EXCLUSIVE], weights=size[EXCLUSIVE]))
    prevalence = np.where(np.isnan(inputs["prevalence"]), implied, inputs["prevalence"])
    own_sti, beta_sti, beta, acts, partners, protected = (
        np.nan_to_num(inputs[name])
        for name in ("sti_prevalence", "risk_with_sti", "risk", "acts", "partners", "protected")
    )
    sti = np.where(SEXUAL, np.maximum(own_sti, own_sti[EXPOSED_TO]), 0) / 100
    uninfected = size * (1 - prevalence / 100)
    in_partners = prevalence[EXPOSED_TO] / 100

    def infections(percent: Array) -> Array:
        return uninfected * yearly_risk(
            in_partners, sti, beta_sti, beta, acts, percent / 100, partners
        )

    what_if = inputs["what_if_protected"]
    what_if = np.where(np.isnan(what_if), protected, what_if)
    whole_units = yearly_risk(
        in_partners * (1 - protected / 100), sti, beta, beta, acts, 0 * in_partners, partners
    )
    by_units = (uninfected * whole_units)[INDEX["transfusions"]]
    return Distribution(prevalence, implied, infections(protected), infections(what_if), by_units)


def paid_acts(inputs: Assumptions) -> tuple[float, float]:
    """A year's commercial sex acts, as sex workers and as clients report them."""
    acts = inputs["size"] * inputs["partners"] * inputs["acts"]
    return acts[INDEX["sex_workers"]], acts[INDEX["clients"]]


def inconsistencies(inputs: Assumptions, result: Distribution) -> list[str]:
    """What deserves a second look. None stops the run: tables are filled one cell at a time."""
    found = []
    size, adults = inputs["size"], inputs["adults"]
    total = size[EXCLUSIVE].sum()
    if abs(total - adults) > 0.001 * adults:
        found.append(
            _(
                "The 11 exclusive groups contain {total} people, but there are {adults} adults."
            ).format(total=format_number(total), adults=format_number(adults))
        )
    national = inputs["national_prevalence"]
    if abs(result.implied_prevalence - national) > 0.1 * national:
        found.append(
            _(
                "The groups imply a prevalence of {implied}%, against {national}% in the "
                "projection. Adjust the groups' prevalence."
            ).format(
                implied=format_number(result.implied_prevalence, 2),
                national=format_number(national, 2),
            )
        )
    sold, bought = paid_acts(inputs)
    if max(sold, bought) > 1.5 * min(sold, bought):
        found.append(
            _("Sex workers have {sold} paid acts a year, but clients have {bought}.").format(
                sold=format_number(sold), bought=format_number(bought)
            )
        )
    for fault, message in (
        (MEDICAL & (size > 1.001 * adults), _("“{group}” contains more people than all adults.")),
        ((size > 0) & (size[EXPOSED_TO] == 0), _("The partners of “{group}” are an empty group.")),
        (
            inputs["risk_with_sti"] < np.where(SEXUAL, inputs["risk"], 0),
            _("For “{group}”, the risk per act is lower with an STI than without."),
        ),
    ):
        found += [message.format(group=_(GROUPS[row].label)) for row in np.flatnonzero(fault)]
    if invented := _still_illustrative(inputs):
        found.append(
            _("Illustrative figures, of no real country: {inputs}.").format(
                inputs=", ".join(invented)
            )
        )
    return found


def _still_illustrative(inputs: Assumptions) -> list[str]:
    labels = []
    for name, example in EXAMPLE.items():
        # The medical rows are left out, and sizes may be scaled, since buttons do both.
        given = EXCLUSIVE & ~np.isnan(example)
        ratio = inputs[name][given] / np.array(example)[given]
        scale = np.median(ratio) if name == "size" else 1
        # A few cells may match by chance, such as one steady partner a year.
        if scale > 0 and np.isclose(ratio, scale).mean() > 0.7:
            labels.append(_(inputs.model.inputs[name].label))
    return labels

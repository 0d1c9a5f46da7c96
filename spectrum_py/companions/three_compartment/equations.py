"""The equations of the three-compartment model, in monthly steps."""

from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.companions.model import Assumptions
from spectrum_py.errors import InputError
from spectrum_py.i18n import _, format_exact


@dataclass(frozen=True)
class Course:
    """People in each compartment, from month 0."""

    uninfected: Array
    latent: Array
    symptomatic: Array  # cumulative: it includes those who have died

    @property
    def prevalence(self) -> Array:
        """L / (U + L), in percent; NaN once both are empty."""
        active = self.uninfected + self.latent
        return 100 * self.latent / np.where(active > 0, active, np.nan)


def transmission_rate(inputs: Assumptions) -> float:
    """p1, a month."""
    if inputs["transmission_entry"] == "direct":
        return inputs["transmission"]
    rate = inputs["acts"] * inputs["partners"] * inputs["risk_per_act"]
    if rate > 1:
        raise InputError(
            _(
                "Acts × partners × risk is {value}. Above 1, a month could infect more people "
                "than there are"
            ).format(value=format_exact(rate))
        )
    return rate


def simulate(inputs: Assumptions) -> Course:
    p1, p2 = transmission_rate(inputs), inputs["progression"]
    uninfected, latent, symptomatic = inputs["uninfected"], inputs["latent"], inputs["symptomatic"]
    if uninfected + latent == 0:
        raise InputError(_("The group is empty: enter some uninfected or latent people"))
    months = [(uninfected, latent, symptomatic)]
    for _month in range(inputs["months"]):
        prevalence = latent / (uninfected + latent) if latent else 0.0
        infections, onsets = p1 * prevalence * uninfected, p2 * latent
        uninfected -= infections
        latent += infections - onsets
        symptomatic += onsets
        months.append((uninfected, latent, symptomatic))
    return Course(*np.array(months).T)

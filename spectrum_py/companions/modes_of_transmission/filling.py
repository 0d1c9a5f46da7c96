"""Filling the modes of transmission inputs: from each other, a region or a projection."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.companions.model import Assumptions, Changes
from spectrum_py.companions.modes_of_transmission.blood_safety import WHO_REGIONS, region_of
from spectrum_py.companions.modes_of_transmission.risk_groups import EXCLUSIVE, INDEX, ROUTE, Mask
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.results import Results


def write_shares(inputs: Any, shares: Array) -> Changes:
    edited = ~np.isclose(shares, inputs["share"], rtol=1e-12, atol=0)
    return {"size": np.where(edited, shares / 100 * inputs["adults"], inputs["size"])}


def scaled_sizes(inputs: Assumptions, adults: float) -> Array:
    total = inputs["size"][EXCLUSIVE].sum()
    return inputs["size"] * (adults / total if total else 1)


def rest_at_low_risk(inputs: Assumptions) -> Changes:
    size = inputs["size"].copy()
    size[INDEX["low_risk"]] += inputs["adults"] - size[EXCLUSIVE].sum()
    if size[INDEX["low_risk"]] < 0:
        raise InputError(_("The other ten groups already contain more people than all adults"))
    size[INDEX["injections"]] = inputs["adults"]
    return {"size": size}


def regional_figures(inputs: Assumptions) -> Changes:
    region = WHO_REGIONS[inputs["who_region"]]
    screened = region.screened_by(inputs["screening_estimate"])
    if math.isnan(screened):
        raise InputError(
            _("No published study covers {region}: choose another estimate").format(
                region=inputs["who_region"]
            )
        )
    figures = {
        "size": region.transfusions / 1000 * inputs["adults"],
        "partners": 1,
        "protected": screened * inputs["test_sensitivity"] / 100,
    }
    return {k: np.where(ROUTE == "transfusion", v, inputs[k]) for k, v in figures.items()}


def protect(groups: Mask, share_of_rest: float) -> Callable[[Assumptions], Changes]:
    def changes(inputs: Assumptions) -> Changes:
        raised = inputs["protected"] + share_of_rest * (100 - inputs["protected"])
        return {"what_if_protected": np.where(groups, raised, inputs["what_if_protected"])}

    return changes


def take_population(inputs: Assumptions, results: Results, year: int) -> Changes:
    at = results.years.index(year)
    adults = results.series("population", age="15-49")[at].round()
    changes = {"adults": adults, "size": scaled_sizes(inputs, adults)}
    has_hiv = results._has("prevalence", age="15-49")
    prevalence = results.series("prevalence", age="15-49")[at] if has_hiv else math.nan
    changes["national_prevalence"] = round(prevalence, 3)
    if region := region_of(results.projection.country):
        changes["who_region"] = region
    return changes

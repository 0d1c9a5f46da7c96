"""What AIDS does to a life table, after Brouard (1995). Ages run in steps of `STEP` years."""

import numpy as np

from spectrum_py.ages import ADULT, Array
from spectrum_py.companions.model import Assumptions
from spectrum_py.errors import InputError
from spectrum_py.i18n import _, format_number

STEP = 0.25
#: By 130 even the lowest mortality of any country leaves almost nobody.
AGE = np.arange(0, 130 + STEP, STEP)


def _hazard(inputs: Assumptions) -> Array:
    """Cumulative, from birth to each `AGE`. The rate at 80+ applies from then on."""
    yearly = -np.log1p(-inputs["mortality"])
    return np.append(0, np.cumsum(yearly[np.minimum(AGE[:-1].astype(int), 80)] * STEP))


def survival_without_hiv(inputs: Assumptions, age: float = 0) -> Array:
    """The share alive at each step after exact `age`."""
    hazard = _hazard(inputs)[round(age / STEP) :]
    return np.exp(hazard[0] - hazard)


def spared_by_aids(inputs: Assumptions, years: Array) -> Array:
    """The share not dead of AIDS `years` after infection, were there no other cause of death."""
    incubating = np.maximum(years - inputs["aids_survival"], 0)
    return np.exp(-((inputs["incubation_rate"] * incubating) ** inputs["incubation_shape"]))


def median_incubation(inputs: Assumptions) -> float:
    return np.log(2) ** (1 / inputs["incubation_shape"]) / inputs["incubation_rate"]


def survival_with_hiv(inputs: Assumptions, age: float) -> Array:
    """The share alive at each step after infection at exact `age`: the two risks compete."""
    other_causes = survival_without_hiv(inputs, age)
    return other_causes * spared_by_aids(inputs, AGE[: len(other_causes)])


def years_lived(survival: Array) -> Array:
    return np.asarray(np.trapezoid(survival, dx=STEP))


def life_expectancies(inputs: Assumptions, age: float) -> tuple[float, float]:
    """At exact `age`: without HIV, and just infected."""
    return (
        float(years_lived(survival_without_hiv(inputs, age))),
        float(years_lived(survival_with_hiv(inputs, age))),
    )


def life_expectancy_at_birth(inputs: Assumptions, prevalence: Array, required: float = 0) -> Array:
    """In a stationary population whose prevalence at 15–49 stays at each `prevalence` (%).

    The age pattern of incidence is run at many levels, and the result read off between them.
    A prevalence that no level sustains gives NaN, or InputError if it is the `required` one.
    """
    middles = AGE[:-1] + STEP / 2
    group = np.minimum((middles - ADULT) // 5, 13).astype(int)
    pattern = np.where(middles > ADULT, inputs["incidence_pattern"][np.maximum(group, 0)], 0)
    exposure = np.append(0, np.cumsum(pattern * STEP))
    levels = np.append(0, np.geomspace(1e-4, 50, 400)) / exposure[round(50 / STEP)]
    uninfected = np.exp(-levels[:, None] * exposure)
    since_infection = AGE - middles[:, None]
    spared = np.where(since_infection > 0, spared_by_aids(inputs, since_infection), 0)
    infected = -np.diff(uninfected) @ spared
    other_causes = survival_without_hiv(inputs)
    alive = other_causes * (uninfected + infected)

    adults = slice(round(ADULT / STEP), round(50 / STEP) + 1)
    reached = years_lived((other_causes * infected)[:, adults]) / years_lived(alive[:, adults])
    rising = slice(int(np.argmax(reached)) + 1)
    if required > 100 * reached.max():
        raise InputError(
            _(
                "With this survival and age pattern of incidence, prevalence cannot stay above "
                "{most}%"
            ).format(most=format_number(100 * reached.max(), 1))
        )
    born_uninfected = np.interp(
        prevalence / 100, reached[rising], years_lived(alive)[rising], right=np.nan
    )
    child_ages = slice(round(inputs["child_survival"] / STEP) + 1)
    born_infected = years_lived(other_causes[child_ages])
    share_infected = prevalence / 100 * inputs["mother_to_child"] / 100
    return (1 - share_infected) * born_uninfected + share_infected * born_infected

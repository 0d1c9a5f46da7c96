"""A projection as the engine's parameters."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.cd4 import native
from spectrum_py.cd4.adults import adult_parameters, narrowed_eligibility
from spectrum_py.cd4.children import child_parameters
from spectrum_py.cd4.coverage import Programmes
from spectrum_py.cd4.native import Parameters
from spectrum_py.cd4.run_up import earlier_populations, with_run_up
from spectrum_py.demography.components import Demography
from spectrum_py.i18n import _
from spectrum_py.projection import Projection
from spectrum_py.projection.curves import complete_curve
from spectrum_py.projection.inputs.cd4_natural_history import FASTEST_RATE
from spectrum_py.results import Variation

#: The engine divides by cohorts and by fertility, so neither may be quite zero.
_ALMOST_NONE = 1e-9
_SPEED_OF_DISEASE = (
    *("cd4_prog", "cd4_mort"),
    *("hc1_cd4_prog", "hc1_cd4_mort", "hc2_cd4_prog", "hc2_cd4_mort"),
)


@dataclass(frozen=True)
class Setup:
    """What all the draws of a projection share. Its yearly arrays cover the engine's years."""

    demography: Demography
    programmes: Programmes
    #: The engine's years. It starts without HIV, so they go back to the start of the epidemic.
    years: range
    #: (year, sex, age), for those years up to the projection's first.
    known_populations: Array
    #: As a share, for each of `years`.
    curve: Array
    driver: str
    parameters: Parameters
    warnings: tuple[str, ...]

    @property
    def run_up(self) -> int:
        """How many of the engine's years come before the projection's first."""
        return len(self.known_populations) - 1

    @classmethod
    def of(cls, projection: Projection) -> Setup:
        driver, first_year = projection["cd4_driver"], projection.first_year
        curve = complete_curve(projection, driver)
        warnings = curve.warnings
        if run_up := first_year - curve.first_year:
            projection = with_run_up(projection, curve.first_year)
            message = _(
                "The epidemic is older than the projection. The years from {start} were run on a "
                "population estimated from that of {first}, so the first results are approximate."
            )
            warnings += (message.format(start=curve.first_year, first=first_year),)
        demography, programmes = Demography.of(projection), Programmes.of(projection)
        known = np.maximum(earlier_populations(demography, run_up), _ALMOST_NONE)
        parameters = (
            _demographic_parameters(demography)
            | adult_parameters(projection, programmes)
            | child_parameters(projection, programmes)
            | {"basepop": known[0].T, "incidinput": np.zeros(len(projection.years))}
        )
        warnings += programmes.warnings + narrowed_eligibility(projection, parameters)
        years, shares = projection.years, curve.values / 100
        return cls(demography, programmes, years, known, shares, driver, parameters, warnings)

    def varied(self, variation: Variation, draw: int) -> tuple[Parameters, Array]:
        """One draw's checked parameters, and its curve."""
        on_curve = variation.curve[:, draw]
        curve = self.curve * np.concatenate([np.full(self.run_up, on_curve[0]), on_curve])
        parameters = dict(self.parameters)
        for names, multipliers in (
            (_SPEED_OF_DISEASE, variation.progression),
            (("vertical_transmission_rate", "PMTCT_transmission_rate"), variation.transmission),
            (("frr_scalar",), variation.fertility),
            (("incrr_sex",), variation.sex_ratio),
            (("artmx_timerr", "hc_art_mort_rr"), variation.art_mortality),
        ):
            if multipliers[draw] != 1:
                parameters |= {name: parameters[name] * float(multipliers[draw]) for name in names}
        if self.driver == "incidence":
            parameters["incidinput"] = curve
        parameters = native.checked(parameters, self.years)
        _limit_exits(parameters)
        return parameters, curve


def _demographic_parameters(demography: Demography) -> Parameters:
    fertility = np.maximum(demography.fertility.T, _ALMOST_NONE**2)
    return {
        "projection_period": "calendar" if demography.year_end else "midyear",
        "Sx": demography.survival.T,
        "netmigr_adj": demography.migrants.T,
        "asfr": fertility,
        "hc_age_specific_fertility_rate": fertility,
        "tfr": fertility.sum(axis=0),
        "births_sex_prop": demography.birth_shares.T,
    }


def _limit_exits(parameters: Parameters) -> None:
    """Cap rates, in place, where more people would leave a stage in one step than it holds."""

    def cap(name: str, highest: Array | float) -> None:
        np.minimum(parameters[name], highest, out=parameters[name])

    cap("cd4_prog", FASTEST_RATE)
    cap("cd4_mort", FASTEST_RATE)
    worst = parameters["art_mort"].max(axis=(1, 2, 3))
    cap("artmx_timerr", FASTEST_RATE / np.maximum(worst, _ALMOST_NONE)[:, None])
    cap("vertical_transmission_rate", 1)
    cap("PMTCT_transmission_rate", 1)

    # Children take one step a year, and progress at the mean of before and after the deaths.
    worst_by_age = []
    for group, ages_in_group in (("hc1", (3, 2)), ("hc2", (10,))):
        cap(f"{group}_cd4_prog", 1)
        progression = np.repeat(parameters[f"{group}_cd4_prog"].max(axis=-1), ages_in_group, 1)
        cap(f"{group}_cd4_mort", ((1 - progression) / (1 - progression / 2))[:, None])
        early, late, after = parameters[f"{group}_art_mort"].max(axis=0)
        worst_by_age.append([(early + late) / 2, (early + late) / 2, after])
    cap("hc_art_mort_rr", 1 / np.maximum(np.hstack(worst_by_age), _ALMOST_NONE)[..., None])


def engine_parameters(projection: Projection) -> tuple[Parameters, range]:
    """What `leapfrog_py.run_model(parameters, "Spectrum", years)` needs, for timing it bare.

    A projection that prevalence drives has no incidence here.
    """
    setup = Setup.of(projection)
    return setup.varied(Variation.none(len(projection.years)), 0)[0], setup.years

"""Fitting the model to a projection, so that the reference scenario is that country's history."""

import numpy as np

from spectrum_py.ages import FEMALE, Array, split_groups
from spectrum_py.companions.model import Assumptions, Changes
from spectrum_py.companions.testing_and_treatment.demography import take_demography
from spectrum_py.companions.testing_and_treatment.equations import Epidemic, simulate
from spectrum_py.companions.testing_and_treatment.inputs import condom_decline, condom_rise
from spectrum_py.companions.testing_and_treatment.outcomes import yearly_indicators
from spectrum_py.indicators.group_sums import ratio
from spectrum_py.results import Results

#: The first guess, which is the paper's, then the least and the most.
_PARAMETERS = np.array(
    [
        (np.log(50), np.log(5), np.log(100)),  # share of partners reported, %
        (np.log(20), 0, np.log(1e5)),  # girls born per first case
        (80, 0, 100),  # final condom use, %
        (0, -15, 15),  # years by which condom use rises later than in South Africa
        (50, 1, 100),  # AIDS mortality on ART, %
    ]
)
_DEATHS_WEIGHT = 0.5


def take_from_projection(inputs: Assumptions, results: Results, year: int) -> Changes:
    changes = take_demography(inputs, results, year)
    if not np.nansum(changes["observed_prevalence"]):
        return changes
    # The years of testing play no part in the fit, but they must lie within the model's years.
    start = inputs.with_values(**changes, testing_start=year, testing_full=year, horizon=year)
    return {**changes, **_fitted(start, results)}


def _fitted(inputs: Assumptions, results: Results) -> Changes:
    from scipy.optimize import least_squares

    years = np.array(inputs.years)

    def projected(indicator: str, later: int = 0, beyond: float | None = None) -> Array:
        values = np.nan_to_num(results.series(indicator))
        return np.interp(years + later, results.years, values, right=beyond)

    # A projection dates a flow by the end of its step, and this model by the start.
    coverage, deaths = projected("art_coverage", 1) / 100, projected("aids_deaths", 1, np.nan)
    prevalence = inputs["observed_prevalence"]
    pmtct = np.nan_to_num(ratio(projected("on_pmtct", 1), projected("hiv_pregnant_women", 1)))
    # The paper's programme treats at most 40%, which most countries have passed.
    programmes = {"ever_treated": 99.0, "pmtct": pmtct.clip(0, 100)}

    def changes(parameters: Array) -> dict[str, Array | float]:
        reported, births, condoms, delay, art_mortality = parameters
        return {
            **programmes,
            "reported": min(np.exp(reported), 100),
            "community_births": np.exp(births),
            "condoms": condom_rise(years - delay, condoms),
            "condom_decline": condom_decline(years - delay),
            "art_mortality": art_mortality,
        }

    def epidemic(parameters: Array) -> Epidemic:
        return simulate(inputs.with_values(**changes(parameters)), 0, coverage)

    def errors(parameters: Array) -> Array:
        found = yearly_indicators(epidemic(parameters))
        in_prevalence = (found["prevalence", "15-49"] - prevalence) / np.nanmax(prevalence)
        # Square roots, so that the few deaths of recent years count beside those of the peak.
        in_deaths = found["aids_deaths", "all"] ** 0.5 - deaths**0.5
        in_deaths *= _DEATHS_WEIGHT / np.nanmax([1, *deaths]) ** 0.5
        return np.nan_to_num(np.append(in_prevalence, in_deaths))

    guess, least, most = _PARAMETERS.T.copy()
    # The first cases are women of one age, and cannot outnumber them.
    women = split_groups(inputs["population"], axis=1)[FEMALE, inputs["first_case_age"]]
    least[1] = max(np.log(inputs["births"][0] / 2 / (0.95 * women)), 0)
    fit = least_squares(
        errors,
        guess.clip(least, most),
        bounds=(least, most),
        x_scale=most - least,
        ftol=1e-3,
        max_nfev=25,
    )
    fitted = {**changes(fit.x), "art_access": 100 * epidemic(fit.x).art_access}
    return {name: np.round(value, 4) for name, value in fitted.items()}

"""Fitting the model to a projection, so that the reference scenario is that country's history."""

import numpy as np

from spectrum_py.ages import Array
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
        # Girls born per first case. With fewer, the first cases would be a spike at one age.
        (np.log(25), np.log(20), np.log(1e5)),
        (80, 0, 100),  # final condom use, %
        (0, -15, 15),  # years by which condom use rises later than in South Africa
        (50, 1, 100),  # AIDS mortality on ART, %
        (10, 8, 15),  # median survival without ART, years
    ]
)
_DEATHS_WEIGHT = 0.5
#: The share of its peak at which a projection's epidemic has begun.
_VISIBLE = 0.01


def take_from_projection(inputs: Assumptions, results: Results, year: int) -> Changes:
    prevalence = np.nan_to_num(results.series("prevalence", age="15-49"))
    if prevalence.any():
        # The model starts from a few cases, so it cannot join an epidemic that is under way.
        visible = int(np.argmax(prevalence > _VISIBLE * prevalence.max()))
        year = min(year, results.years[max(visible - 1, 0)])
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
        reported, births, condoms, delay, art_mortality, survival = parameters
        return {
            **programmes,
            "reported": min(np.exp(reported), 100),
            "community_births": np.exp(births),
            "condoms": condom_rise(years - delay, condoms),
            "condom_decline": condom_decline(years - delay),
            "art_mortality": art_mortality,
            "median_survival": survival,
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

    guess, least, most = _PARAMETERS.T
    fit = least_squares(
        errors,
        guess,
        bounds=(least, most),
        x_scale=most - least,
        ftol=1e-3,
        max_nfev=25,
    )
    fitted = {
        **changes(fit.x),
        "art_access": 100 * epidemic(fit.x).art_access,
        "observed_deaths": deaths.round(),
    }
    return {name: np.round(value, 4) for name, value in fitted.items()}

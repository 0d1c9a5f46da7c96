"""The r-hybrid curve and its priors: from a group's parameters to its epidemics and their fit.

Parameters are rows, and sets of them are columns. Each is a standard normal under its prior, but
for the first, which sets the size of the seed.
"""

import math

import numpy as np
from scipy.special import expit, log_ndtr

from spectrum_py.ages import Array
from spectrum_py.fitting.likelihood import EXTRA_VARIANCE, Expected, Likelihood
from spectrum_py.fitting.model import INFECTION_STEPS, Epidemic, simulate, step_times
from spectrum_py.fitting.rates import Rates
from spectrum_py.projection.surveillance import SITE_KINDS, Group

#: Means and standard deviations: log r at first and at last, the log of the speed of its fall, and
#: the middle of that fall.
LOGISTIC = np.array([(math.log(0.35), 0.5), (math.log(0.09), 0.3), (math.log(0.2), 0.5), (1993, 5)])
#: The random walk takes over from the logistic in its first span. Each span has its own slope.
WALK_START, WALK_SPAN, WALK_SPREAD = 2003, 5, 0.06
LOG_SEED = math.log(1e-13), math.log(0.0025)
ROUTINE_SHIFT_SPREAD = 0.05
#: Without ART, on average.
_YEARS_INFECTED = 11


def _spans(rates: Rates) -> int:
    return max(math.floor((step_times(rates)[-1] - WALK_START) / WALK_SPAN) + 1, 0)


def transmission(rates: Rates, logistic: Array, slopes: Array) -> Array:
    """r(t), as (infection step, set), from standard normal parameters."""
    first, last, log_speed, middle = LOGISTIC[:, :1] + LOGISTIC[:, 1:] * logistic
    time = step_times(rates)
    log_r = first - (first - last) * expit(np.exp(log_speed) * (time[:, None] - middle))
    start = max(int(np.searchsorted(time, WALK_START)), 1)
    spans = ((time[start:] - WALK_START) / WALK_SPAN)[:, None]
    walk = slopes[spans[:, 0].astype(int)] * WALK_SPREAD / math.sqrt(WALK_SPAN) / INFECTION_STEPS
    weight = np.minimum(spans, 1)
    changes = (1 - weight) * np.diff(log_r[start - 1 :], axis=0) + weight * walk
    log_r[start:] = log_r[start - 1] + np.cumsum(changes, axis=0)
    # The priors are for people who stay until they die. Those who leave sooner must infect as many.
    return np.exp(log_r) * (1 + rates.turnover * _YEARS_INFECTED)


def _two_year_mean(values: Array) -> Array:
    return (values + np.concatenate([values[:1], values[:-1]])) / 2


class Posterior:
    """A group's prior and likelihood. `rates` may run on after its data."""

    def __init__(self, group: Group, rates: Rates) -> None:
        self.group, self.rates, self.likelihood = group, rates, Likelihood(group)
        years = [each.year for each in group.used()]
        self._fitted_rates = rates.until(max(years))
        time = step_times(rates)
        self._seed_step = int(np.argmin(np.abs(time - (group.start_year + 0.5))))
        # The data say little about the seed itself, and much about what it has grown to.
        self._grown_step = int(np.searchsorted(time, min(min(years), group.start_year + 17)))
        self._tests_pregnant_women = not group.key_population and group.percent_male != 100

        sizes = {
            "grown_seed": 1,
            "logistic": len(LOGISTIC),
            "slopes": _spans(self._fitted_rates),
            "extra_variance": bool(group.used(*SITE_KINDS)),
            "routine_shift": bool(group.used("routine")),
            "fertility": bool(group.used("census") and group.used("survey")),
        }
        ends = np.cumsum(list(sizes.values()))
        self._rows = {
            name: slice(end - size, end)
            for (name, size), end in zip(sizes.items(), ends, strict=True)
        }
        self.dimension = int(ends[-1])

    def _scalar(self, name: str, sets: Array) -> Array:
        """Zero for a parameter that has no data."""
        return sets[self._rows[name]].sum(axis=0)

    def site_errors(self, sets: Array) -> tuple[Array, Array]:
        """The shift of routine testing from sentinel testing, and the variance beyond sampling."""
        exponential = -log_ndtr(-self._scalar("extra_variance", sets))
        return ROUTINE_SHIFT_SPREAD * self._scalar(
            "routine_shift", sets
        ), EXTRA_VARIANCE * exponential

    def _transmission(self, sets: Array) -> Array:
        return transmission(
            self._fitted_rates, *(sets[self._rows[n]] for n in ("logistic", "slopes"))
        )

    def _growth(self, r: Array) -> Array:
        return r[self._seed_step : self._grown_step].sum(axis=0) / INFECTION_STEPS

    def draw_prior(self, count: int, random: np.random.Generator) -> Array:
        sets = random.standard_normal((self.dimension, count))
        sets[0] = random.uniform(*LOG_SEED, count) + self._growth(self._transmission(sets))
        return sets

    def _run(self, rates: Rates, r: Array, sets: Array) -> Epidemic:
        imported = np.zeros_like(r)
        imported[self._seed_step] = np.exp(sets[0] - self._growth(r))
        return simulate(rates, r, imported)

    def expected(self, epidemic: Epidemic, sets: Array) -> Expected:
        fertility = np.exp(self._scalar("fertility", sets))
        prevalence = epidemic.prevalence.astype(float)
        if self.rates.year_end:
            prevalence = _two_year_mean(prevalence)
        if self._tests_pregnant_women:
            infected = fertility * _two_year_mean(epidemic.fertile_infected_women)
            by_age = infected / (infected + _two_year_mean(epidemic.uninfected_women))
            at_clinics = (self.rates.births[: len(by_age), :, None] * by_age).sum(axis=1)
        else:
            at_clinics = fertility * prevalence / (1 + (fertility - 1) * prevalence)
        incidence = epidemic.incidence.astype(float)
        return Expected(self.rates.years.start, prevalence, incidence, at_clinics)

    def log_densities(self, sets: Array) -> tuple[Array, Array]:
        """The log prior and the log likelihood of each set."""
        with np.errstate(all="ignore"):
            r = self._transmission(sets)
            log_seed = sets[0] - self._growth(r)
            possible = (log_seed >= LOG_SEED[0]) & (log_seed <= LOG_SEED[1])
            normal = -0.5 * (sets[1:] ** 2 + math.log(2 * math.pi)).sum(axis=0)
            prior = np.where(possible, normal - math.log(LOG_SEED[1] - LOG_SEED[0]), -np.inf)
            fit = np.full(len(prior), -np.inf)
            if possible.any():
                sets = sets[:, possible]
                expected = self.expected(self._run(self._fitted_rates, r[:, possible], sets), sets)
                fit[possible] = self.likelihood(expected, *self.site_errors(sets))
        return prior, np.where(np.isfinite(fit), fit, -np.inf)

    def project(self, sets: Array, random: np.random.Generator) -> Epidemic:
        """Over all the years. Slopes after the last data are drawn from their prior."""
        fitted = sets[self._rows["slopes"]]
        later = random.standard_normal((_spans(self.rates) - len(fitted), sets.shape[1]))
        r = transmission(self.rates, sets[self._rows["logistic"]], np.vstack([fitted, later]))
        return self._run(self.rates, r, sets)

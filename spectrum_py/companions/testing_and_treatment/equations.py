"""The equations of Bacaër, Pretorius and Auvert (2010), by sex, age and time since infection.

Index `a` is age in completed years, so the paper's age class is x = a + 1; likewise its y is the
index of duration plus one. A flow belongs to the year in which its step starts.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, MALE, Array, split_groups
from spectrum_py.companions.model import Assumptions
from spectrum_py.companions.testing_and_treatment.inputs import WOMEN
from spectrum_py.errors import InputError
from spectrum_py.i18n import _

OLDEST = 100  # ω
_CLASS = np.arange(1.0, OLDEST + 1)


@dataclass(frozen=True)
class Epidemic:
    """One scenario. Arrays are (year, sex, age) unless noted."""

    years: range
    susceptible: Array
    untreated: Array
    on_art: Array
    infections: Array  # through sex
    deaths: Array  # of every cause
    aids_deaths: Array
    infected_births: Array  # (year,)
    tests: Array  # (year,)
    art_access: Array  # (year,): h2

    @property
    def population(self) -> Array:
        return self.susceptible + self.untreated + self.on_art


def adult_aids_mortality(median: float, shape: float) -> Array:
    """ρ1(y), for y from 1 to ω."""
    hazard = np.log(2) * (np.arange(OLDEST + 1) / median) ** shape
    return -np.expm1(-np.diff(hazard))


def aids_mortality(adult: Array, at_birth: float) -> Array:
    """ρ(x, y): a child's rate moves from ρ0 to the adult's over four years."""
    grown = np.minimum(_CLASS / 4, 1)[:, None]
    return at_birth * (1 - grown) + adult * grown


def condom_use(highest: float, decline: float) -> Array:
    """c(t, x), by the woman's age."""
    return highest * np.exp(-decline * np.maximum(_CLASS - 14, 0) ** 1.2)


def partner_choice(inputs: Assumptions) -> Array:
    """s(x, z): the share of a woman's partners who are of each age."""
    choice = np.zeros((OLDEST, OLDEST))
    ages = zip(WOMEN, inputs["youngest"], inputs["preferred"], inputs["oldest"], strict=True)
    for woman, youngest, preferred, oldest in ages:
        if not youngest <= preferred <= oldest:
            raise InputError(
                _(
                    "Partners of women aged {age}: the preferred age must lie between the "
                    "youngest and the oldest"
                ).format(age=woman)
            )
        weights = np.interp(range(OLDEST), (youngest - 0.5, preferred, oldest + 0.5), (0, 1, 0))
        choice[woman] = weights / weights.sum()
    return choice


def force_of_infection(
    infectious: Array, people: Array, unprotected: Array, choice: Array, by_sex: Array
) -> Array:
    """λ by sex and age, from J, N, (1 − c)·r, s, and pm and pf. Women's choices drive both."""
    # An age with nobody in it neither infects nor is infected.
    per_person = np.divide(1, people, out=np.zeros_like(people), where=people > 1e-100)
    contacts = np.empty_like(people)
    contacts[FEMALE] = unprotected * (choice @ (infectious[MALE] * per_person[MALE]))
    contacts[MALE] = (unprotected * infectious[FEMALE]) @ choice * per_person[MALE]
    return -np.expm1(-by_sex[:, None] * contacts)


def _testing_access(inputs: Assumptions) -> Array:
    """h3(t)."""
    start, full, horizon = inputs["testing_start"], inputs["testing_full"], inputs["horizon"]
    years = inputs.years
    if full < start:
        raise InputError(_("Testing cannot reach everyone before it starts"))
    if not years[0] <= start <= horizon <= years[-1]:
        raise InputError(
            _(
                "Testing starts in {start} and is compared up to {horizon}: these must be in "
                "order, and within the model's years, {first} to {last}"
            ).format(start=start, horizon=horizon, first=years[0], last=years[-1])
        )
    since = np.array(years) - start
    return np.clip(since / (full - start), 0, 1) if full > start else 1.0 * (since >= 0)


def _first_year(inputs: Assumptions, survival: Array) -> tuple[Array, Array]:
    """S and I at t0. Those aged 80+ are spread over 80 to 99 as a life table would."""
    single = split_groups(inputs["population"], axis=1)
    tail = survival[:, 80:81] ** np.arange(OLDEST - 80)
    susceptible = np.hstack([single[:, :80], single[:, 80:] * tail / tail.sum(1, keepdims=True)])
    age, cases = inputs["first_case_age"], inputs["births"][0] / 2 / inputs["community_births"]
    if cases > susceptible[FEMALE, age]:
        raise InputError(
            _("The first cases outnumber the women aged {age}: check births and population").format(
                age=age
            )
        )
    untreated = np.zeros((2, OLDEST, OLDEST))
    susceptible[FEMALE, age] -= cases
    untreated[FEMALE, age, 0] = cases
    return susceptible, untreated


def _a_year_older(people: Array) -> Array:
    older = np.zeros_like(people)
    older[:, 1:] = people[:, :-1]
    return older


def _access_that_starts(wanted: float, untreated: Array, at_full_access: Array) -> float:
    """The h2 with which `wanted` of the untreated start ART, or as many as can."""
    from scipy.optimize import brentq

    def excess(access: float) -> float:
        return np.vdot(np.minimum(access * at_full_access, 1), untreated) - wanted

    return 0.0 if wanted <= 0 else 1.0 if excess(1) <= 0 else brentq(excess, 0, 1)


def simulate(inputs: Assumptions, tested: float, coverage: Array | None = None) -> Epidemic:
    """The epidemic when a fraction `tested` (τ) is tested each year.

    With `coverage`, access to ART (h2) is not read from the inputs. It is chosen so that this
    share of people with HIV is on ART at the end of each step.
    """

    def fraction(name: str) -> Any:
        return inputs[name] / 100

    survival = 1 - np.pad(inputs["mortality"], ((0, 0), (0, OLDEST - 81)), mode="edge")
    survival[:, -1] = 0  # nobody outlives ω
    rho1 = adult_aids_mortality(inputs["median_survival"], inputs["survival_shape"])
    rho, sigma = aids_mortality(rho1, fraction("child_mortality")), rho1 * fraction("art_mortality")
    psi, phi = fraction("ever_treated"), fraction("dropout")
    turnover, fertility = np.zeros((2, OLDEST))
    turnover[WOMEN] = inputs["turnover"] / fraction("reported")
    fertility[FERTILE] = np.repeat(inputs["fertility"], 5)
    choice, testing = partner_choice(inputs), tested * _testing_access(inputs)
    by_sex = np.array([fraction("to_men"), fraction("to_women")])
    pmtct = fraction("pmtct")
    to_child = fraction("to_child") * (1 - pmtct) + fraction("to_child_pmtct") * pmtct

    susceptible, untreated = _first_year(inputs, survival)
    on_art = np.zeros_like(untreated)
    record = []
    for t, births in enumerate(inputs["births"]):
        all_untreated, all_on_art = untreated.sum(axis=2), on_art.sum(axis=2)
        people = susceptible + all_untreated + all_on_art
        infectious = all_untreated + fraction("art_infectiousness") * all_on_art
        condoms = condom_use(fraction("condoms")[t], inputs["condom_decline"][t])
        force = force_of_infection(infectious, people, (1 - condoms) * turnover, choice, by_sex)
        mothers = fertility @ people[FEMALE]
        infected_mothers = fertility @ all_untreated[FEMALE] / mothers if mothers else 0.0
        infected_births = births * to_child[t] * infected_mothers

        infections = survival * force * susceptible
        aids_deaths = survival * (np.einsum("kxy,xy->kx", untreated, rho) + on_art @ sigma)
        deaths = (1 - survival) * people + aids_deaths
        tests = testing[t] * (people - all_on_art).sum()

        untreated_alive = survival[..., None] * (1 - rho) * untreated
        treated_alive = survival[..., None] * (1 - sigma) * on_art
        access = fraction("art_access")[t]
        if coverage is not None:
            living = untreated_alive.sum() + treated_alive.sum() + infections.sum()
            wanted = coverage[t] * (living + infected_births) - (1 - phi) * treated_alive.sum()
            access = _access_that_starts(wanted, untreated_alive.sum(0), rho * psi / (1 - psi))
        stocks = (susceptible, all_untreated, all_on_art)
        record.append((*stocks, infections, deaths, aids_deaths, infected_births, tests, access))

        # θ is a chance, but the paper's sum passes 1 late in infection when testing is frequent.
        theta = np.minimum(access * rho * psi / (1 - psi) + testing[t], 1)
        on_art = _a_year_older((1 - phi) * treated_alive + theta * untreated_alive)
        progressing = (1 - theta) * untreated_alive + phi * treated_alive
        untreated = _a_year_older(np.dstack([infections, progressing[..., :-1]]))
        susceptible = _a_year_older(survival * (1 - force) * susceptible)
        susceptible[:, 0] = (births - infected_births) / 2
        untreated[:, 0, 0] = infected_births / 2
    return Epidemic(inputs.years, *(np.array(column) for column in zip(*record, strict=True)))


def simulate_scenarios(inputs: Assumptions) -> list[Epidemic]:
    return [simulate(inputs, percent / 100) for percent in inputs["tested"]]

"""Transmission from mother to child, in pregnancy, delivery and breastfeeding."""

from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, TINY, Array
from spectrum_py.cd4.bands import Bands
from spectrum_py.cd4.coverage import Coverage, Programmes
from spectrum_py.cd4.people import UNTREATED, People, over_ages, total
from spectrum_py.projection import Projection
from spectrum_py.projection.inputs.cd4_options import counts_postnatal
from spectrum_py.results import Variation

#: Rows of the regimens. The first two end at delivery, and the last three are ART.
OPTIONS_A_B, ART, _LASTING = slice(2, 4), slice(4, 7), slice(2, 7)
_RETAINED_AT_DELIVERY = slice(4, 6)
#: The causes of a child's infection, in the order of `Outcome.child_infections_by_cause`.
NEWLY_INFECTED, NO_ART, DROPPED_OUT = 0, 1, 2
_UNTREATED = slice(NO_ART, DROPPED_OUT + 1)
_CAUSE_OF_REGIMEN = np.eye(6)[:, [NO_ART] * 4 + [5, 4, 3]]
#: The rates without treatment are for CD4 under 200, 200–350 and over 350.
_LEVEL_OF_STAGE = [2, 2, 1, 1, 0, 0, 0]
_OVER_350 = slice(2)
#: Breastfeeding has 18 periods of two months. Infections up to six weeks count as at birth.
_MONTHS_AT_RISK = np.array([0.5, *[2] * 17])[:, None]
#: Adds the periods up to 0–5, 6–11, 12–23 and 24–35 months.
_AGE_AT_INFECTION = np.repeat(np.eye(4), (3, 3, 6, 6), axis=1)
_YEARS_OF_PREGNANCY = 0.75


@dataclass(frozen=True)
class ChildInfections:
    """Those of one year's births."""

    #: (age at infection, cause, draw): at birth, then at 0–5, 6–11, 12–23 and 24–35 months.
    by_age_and_cause: Array
    #: (draw,): mothers who were infected while pregnant or breastfeeding.
    mothers_infected: Array


class Mothers:
    def __init__(
        self, projection: Projection, programmes: Programmes, variation: Variation, bands: Bands
    ) -> None:
        def risks(name: str, highest: float = 1) -> Array:
            shares = np.atleast_1d(projection[name])[:, None] / 100
            return np.minimum(shares * variation.transmission, highest)

        self._under_50 = bands.under_50
        at_birth, monthly = (
            risks("cd4_birth_transmission"),
            risks("cd4_breastfeeding_transmission", 0.25),
        )
        #: (at birth or in a month, stage, draw)
        self._untreated = np.array([at_birth[_LEVEL_OF_STAGE], monthly[_LEVEL_OF_STAGE]])
        self._newly_infected = np.array([at_birth[3], risks("cd4_incident_transmission")[0]])
        self._treated_at_birth = at_birth[4:]
        options = risks("cd4_postnatal_transmission", 0.25) * counts_postnatal(projection)
        self._treated_monthly = np.vstack([monthly[3:5], options, monthly[5:]])[:, None]

        self._pmtct, self._postnatal = programmes.pmtct, programmes.postnatal
        self._has_postnatal = self._postnatal.values.sum(axis=0) * counts_postnatal(projection)
        self._reported = self._pmtct.values.sum(axis=0) * ~self._pmtct.is_percent
        self._retained = np.ones((len(projection.years), 7, 1))
        applies = ~self._pmtct.is_percent | (projection["cd4_retention_applies"] == "always")
        retention = np.where(applies, projection["cd4_pmtct_retention"] / 100, 1)
        self._retained[:, _RETAINED_AT_DELIVERY, 0] = retention.T
        # (year, regimen, period, 1). Nobody stops before the second period.
        self._stopping = np.zeros((len(projection.years), 7, 18, 1))
        by_period = np.repeat(2 * projection["cd4_pmtct_dropout"] / 100, (5, 12), axis=0)
        self._stopping[:, _LASTING, 1:, 0] = by_period.T[:, None]
        breastfeeding = 1 - projection["cd4_not_breastfeeding"].swapaxes(1, 2)[..., None] / 100
        #: Each (year, period, 1).
        self._months_without_arvs, self._months_on_arvs = breastfeeding * _MONTHS_AT_RISK
        #: (year, 2, 1): the years of pregnancy, and those together with breastfeeding.
        self._years_at_risk = np.full((len(projection.years), 2, 1), _YEARS_OF_PREGNANCY)
        self._years_at_risk[:, 1] += breastfeeding[0].sum(axis=1) * 2 / 12

        per_client = projection["cd4_prep_years"] * projection["cd4_prep_adherence"] / 100
        self._on_prep = (
            per_client @ projection["cd4_prep_number"] * projection["cd4_prep_risk_ratio"]
        )

    def coverage(self, hiv_births: Array, t: int) -> Array:
        """(regimen, draw): the shares of mothers with HIV who receive each."""
        return _shares(self._pmtct, hiv_births, t)

    def incidence(self, people: People, infections: Array, fertility: Array, t: int) -> Array:
        """(draw,): per year, among mothers without HIV. `infections` are women's at 15–49."""
        uninfected = people.population[FEMALE, FERTILE] - people.hiv[FEMALE, FERTILE]
        births = np.maximum(fertility.dot(uninfected), TINY)
        incidence = fertility.dot(infections) / births
        return (
            incidence * np.maximum(1 - self._on_prep[t] / births, 0)
            if self._on_prep[t]
            else incidence
        )

    def transmit(
        self,
        people: People,
        births: Array,
        hiv_births: Array,
        coverage: Array,
        incidence: Array,
        t: int,
    ) -> ChildInfections:
        """`births` and `hiv_births` are (draw,)."""
        infected = np.zeros((5, 6, len(births)))
        # Mothers without treatment have the CD4 counts of all untreated women at 15–49.
        stages = over_ages(people.adults[UNTREATED, :, FEMALE, : self._under_50]) + TINY
        stages /= total(stages)
        at_birth, monthly = over_ages(stages * self._untreated)
        risk = monthly * self._months_without_arvs[t]
        still_uninfected = _remaining(1 - risk)
        # Of each untreated mother's child: the chance of infection at each age.
        untreated = np.concatenate([at_birth[None], _AGE_AT_INFECTION.dot(still_uninfected * risk)])
        untreated[1:] *= 1 - at_birth

        if not np.count_nonzero(coverage) and not self._has_postnatal[t]:
            infected[:, NO_ART] = untreated
        else:
            on_regimen = coverage * self._retained[t]
            off_regimen = np.maximum([1 - total(coverage), total(coverage - on_regimen)], 0)
            treated = on_regimen * self._risk_at_birth(on_regimen, stages)
            infected[0] = _CAUSE_OF_REGIMEN.dot(treated)
            infected[0, _UNTREATED] += off_regimen * at_birth
            on_regimen -= treated
            if self._has_postnatal[t]:
                self._add_postnatal(on_regimen, off_regimen, 1 - at_birth, hiv_births, t)
            infected[1:, _UNTREATED] = off_regimen * untreated[1:, None]
            infected[1:] += self._breastfeed_on_arvs(on_regimen, still_uninfected, risk, t)
        infected *= hiv_births

        mothers = self._newly_infected_mothers(births, hiv_births, incidence, t)
        infected[:2, NEWLY_INFECTED] = mothers * self._newly_infected
        return ChildInfections(infected, mothers[0] + mothers[1])

    def _risk_at_birth(self, on_regimen: Array, stages: Array) -> Array:
        """Options A and B were for CD4 over 350. Given more widely, they protect less."""
        if not np.count_nonzero(on_regimen[OPTIONS_A_B]):
            return self._treated_at_birth
        risk = self._treated_at_birth.copy()
        overuse = total(on_regimen[OPTIONS_A_B]) / total(stages[_OVER_350])
        risk[OPTIONS_A_B] = np.minimum(risk[OPTIONS_A_B] * np.maximum(overuse, 1), 1)
        return risk

    def _add_postnatal(
        self,
        on_regimen: Array,
        off_regimen: Array,
        born_uninfected: Array,
        hiv_births: Array,
        t: int,
    ) -> None:
        """Those beyond the women on options A and B at delivery come from the untreated."""
        more = np.maximum(_shares(self._postnatal, hiv_births, t) - on_regimen[OPTIONS_A_B], 0)
        untreated = total(off_regimen) * born_uninfected
        taken = np.minimum(total(more), untreated)
        on_regimen[OPTIONS_A_B] += more * taken / (total(more) + TINY)
        off_regimen *= 1 - taken / (untreated + TINY)

    def _breastfeed_on_arvs(
        self, on_regimen: Array, still_uninfected: Array, untreated_risk: Array, t: int
    ) -> Array:
        """(age, cause, draw). In each period some mothers stop, then some infants are infected."""
        stopping, risk = self._stopping[t], self._treated_monthly * self._months_on_arvs[t]
        at_start = on_regimen[:, None] * _remaining((1 - stopping) * (1 - risk))
        stopped = at_start * stopping
        at_start -= stopped
        at_start *= risk
        by_cause = _CAUSE_OF_REGIMEN.dot(at_start.reshape(7, -1)).reshape(6, *untreated_risk.shape)
        off_arvs = (total(stopped, 2) / still_uninfected).cumsum(axis=0) * still_uninfected
        by_cause[DROPPED_OUT] = off_arvs * untreated_risk
        return (_AGE_AT_INFECTION @ by_cause).swapaxes(0, 1)

    def _newly_infected_mothers(
        self, births: Array, hiv_births: Array, incidence: Array, t: int
    ) -> Array:
        """(while pregnant or while breastfeeding, draw)."""
        mothers = np.minimum(incidence * self._years_at_risk[t], 1)
        mothers[1] -= mothers[0]
        uninfected = np.maximum(births - hiv_births, 0)
        if self._reported[t]:
            # Where more women get PMTCT than have HIV here, Spectrum counts fewer as at risk.
            known = np.maximum(hiv_births, self._reported[t])
            mothers[0] *= np.maximum(births - known, 0) / (uninfected + TINY) * hiv_births / known
        return mothers * uninfected


def _remaining(staying: Array) -> Array:
    """The share left at the start of each period, from the share that stays through each."""
    left = np.empty(staying.shape)
    left[..., 0, :] = 1
    np.multiply.accumulate(staying[..., :-1, :], axis=-2, out=left[..., 1:, :])
    return left


def _shares(coverage: Coverage, hiv_births: Array, t: int) -> Array:
    """(row, draw), which sum to 1 at most."""
    entered = coverage.values[:, t, None]
    need = np.full(hiv_births.shape, 100.0) if coverage.is_percent[t] else hiv_births
    return entered / np.maximum(need, total(entered) + TINY)

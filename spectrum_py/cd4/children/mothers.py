"""Births to women with HIV, and transmission in pregnancy, delivery and breastfeeding."""

from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import FEMALE, FERTILE, TINY, Array
from spectrum_py.cd4.bands import Bands
from spectrum_py.cd4.coverage import Coverage, Programmes
from spectrum_py.cd4.people import STAGES, UNTREATED, People, over_ages, total
from spectrum_py.projection import Projection
from spectrum_py.projection.inputs.cd4_options import counts_postnatal
from spectrum_py.results import Variation

#: Rows of the regimens. The first two end at delivery, and the last three are ART.
OPTIONS_A_B, ART, _LASTING = slice(2, 4), slice(4, 7), slice(2, 7)
_RETAINED_AT_DELIVERY = slice(4, 6)
#: The causes of a child's infection, in the order of `Outcome.child_infections_by_cause`.
NEWLY_INFECTED, NO_ART, DROPPED_OUT = 0, 1, 2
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

    #: (5, draw): at birth, then at 0–5, 6–11, 12–23 and 24–35 months.
    by_age: Array
    #: (pregnancy or breastfeeding, cause, draw)
    by_cause: Array
    #: (draw,): mothers who were infected while pregnant or breastfeeding.
    mothers_infected: Array


class Mothers:
    def __init__(
        self, projection: Projection, programmes: Programmes, variation: Variation, bands: Bands
    ) -> None:
        self._bands = bands
        group = (bands.first_ages[: bands.under_50] - 15) // 5
        factor = projection["cd4_fertility_factor"] * variation.fertility
        self._fertility_by_age = projection["cd4_fertility_by_age"][group].T[..., None] * factor
        self._fertility_by_stage = projection["cd4_fertility_by_stage"]
        self._fertility_on_art = projection["cd4_fertility_on_art"][group, None] * factor
        self._not_aborted = 1 - projection["cd4_abortion"] / 100

        def risks(name: str, highest: float = 1) -> Array:
            shares = np.atleast_1d(projection[name])[:, None] / 100
            return np.minimum(shares * variation.transmission, highest)

        at_birth = risks("cd4_birth_transmission")
        self._untreated_at_birth, self._treated_at_birth = at_birth[_LEVEL_OF_STAGE], at_birth[4:]
        self._newly_infected = np.array([at_birth[3], risks("cd4_incident_transmission")[0]])
        monthly = risks("cd4_breastfeeding_transmission", 0.25)
        self._untreated_monthly = monthly[_LEVEL_OF_STAGE]
        options = risks("cd4_postnatal_transmission", 0.25) * counts_postnatal(projection)
        self._treated_monthly = np.vstack([monthly[3:5], options, monthly[5:]])

        self._pmtct, self._postnatal = programmes.pmtct, programmes.postnatal
        self._has_postnatal = self._postnatal.values.sum(axis=0) * counts_postnatal(projection)
        self._retained = np.ones((len(projection.years), STAGES, 1))
        applies = ~self._pmtct.is_percent | (projection["cd4_retention_applies"] == "always")
        retention = np.where(applies, projection["cd4_pmtct_retention"] / 100, 1)
        self._retained[:, _RETAINED_AT_DELIVERY, 0] = retention.T
        # (year, regimen, period, 1). Nobody stops before the second period.
        self._stopping = np.zeros((len(projection.years), 7, 18, 1))
        by_period = np.repeat(2 * projection["cd4_pmtct_dropout"] / 100, (5, 12), axis=0)
        self._stopping[:, _LASTING, 1:, 0] = by_period.T[:, None]
        #: (without ARVs or on them, year, period, 1)
        breastfeeding = 1 - projection["cd4_not_breastfeeding"].swapaxes(1, 2)[..., None] / 100
        self._months = breastfeeding * _MONTHS_AT_RISK
        self._years_breastfeeding = breastfeeding[0].sum(axis=(1, 2)) * 2 / 12

        per_client = projection["cd4_prep_years"] * projection["cd4_prep_adherence"] / 100
        self._on_prep = (
            per_client @ projection["cd4_prep_number"] * projection["cd4_prep_risk_ratio"]
        )

    def births(self, people: People, before: People, fertility: Array, t: int) -> Array:
        """(mother's age, draw): pregnancies of women with HIV that end in a birth."""
        under_50 = np.s_[:, :, FEMALE, : self._bands.under_50]
        women = people.adults[under_50] + before.adults[under_50]
        # For their first six months on ART, women have the fertility of the untreated.
        early = (women[0] + women[1]).reshape(STAGES, -1)
        weighted = (self._fertility_by_stage @ early).reshape(women.shape[2:])
        weighted *= self._fertility_by_age[t]
        weighted += self._fertility_on_art * total(women[2:], 2)
        ratio = self._bands.repeat(weighted / (total(women, 2) + TINY))

        infected = people.hiv[FEMALE, FERTILE]
        prevalence = infected / (people.population[FEMALE, FERTILE] + TINY)
        mean_infected = (infected + before.hiv[FEMALE, FERTILE]) / 2
        relative = ratio / (1 + (ratio - 1) * prevalence + TINY)
        return mean_infected * relative * (self._not_aborted[t] * fertility)[:, None]

    def coverage(self, hiv_births: Array, t: int) -> Array:
        """(regimen, draw): the shares of mothers with HIV who receive each."""
        return _shares(self._pmtct, hiv_births, t)

    def incidence(self, people: People, infections: Array, fertility: Array, t: int) -> Array:
        """(draw,): per year, among mothers without HIV. `infections` are women's at 15–49."""
        uninfected = people.population[FEMALE, FERTILE] - people.hiv[FEMALE, FERTILE]
        births = np.maximum(fertility @ uninfected, TINY)
        return fertility @ infections / births * np.maximum(1 - self._on_prep[t] / births, 0)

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
        # Mothers without treatment have the CD4 counts of all untreated women at 15–49.
        stages = over_ages(people.adults[UNTREATED, :, FEMALE, : self._bands.under_50]) + TINY
        stages /= total(stages)
        on_regimen = coverage * self._retained[t]
        off_regimen = np.maximum([1 - total(coverage), total(coverage - on_regimen)], 0)

        # Options A and B were for CD4 over 350. Given more widely, they protect less.
        risk = self._treated_at_birth.copy()
        overuse = total(on_regimen[OPTIONS_A_B]) / total(stages[_OVER_350])
        risk[OPTIONS_A_B] = np.minimum(risk[OPTIONS_A_B] * np.maximum(overuse, 1), 1)
        treated, untreated = (
            on_regimen * risk,
            off_regimen * total(stages * self._untreated_at_birth),
        )

        on_regimen, off_regimen = on_regimen - treated, off_regimen - untreated
        if self._has_postnatal[t]:
            self._add_postnatal(on_regimen, off_regimen, _shares(self._postnatal, hiv_births, t))
        monthly = total(stages * self._untreated_monthly)
        treated_later, untreated_later = self._breastfeed(on_regimen, off_regimen, monthly, t)

        by_cause = _CAUSE_OF_REGIMEN @ np.array([treated, over_ages(treated_later)])
        by_cause[0, NO_ART : DROPPED_OUT + 1] += untreated
        by_cause[1, NO_ART : DROPPED_OUT + 1] += over_ages(untreated_later)
        by_cause *= hiv_births
        later = _AGE_AT_INFECTION @ (total(treated_later, 2) + total(untreated_later, 2))
        by_age = np.concatenate([total(by_cause[0])[None], later * hiv_births])

        # Where more women get PMTCT than have HIV here, Spectrum takes the rest to be known cases.
        known = np.maximum(
            hiv_births, 0 if self._pmtct.is_percent[t] else self._pmtct.values[:, t].sum()
        )
        pregnant = np.maximum(births - known, 0) * np.where(
            known > 0, hiv_births / (known + TINY), 1
        )
        at_risk = np.array([pregnant, np.maximum(births - hiv_births, 0)])
        in_pregnancy = np.minimum(incidence * _YEARS_OF_PREGNANCY, 1)
        afterwards = np.minimum(incidence * self._years_breastfeeding[t], 1 - in_pregnancy)
        mothers = at_risk * np.array([in_pregnancy, afterwards])
        by_cause[:, NEWLY_INFECTED] = mothers * self._newly_infected
        by_age[:2] += by_cause[:, NEWLY_INFECTED]
        return ChildInfections(by_age, by_cause, total(mothers))

    @staticmethod
    def _add_postnatal(on_regimen: Array, off_regimen: Array, postnatal: Array) -> None:
        """Those beyond the women on options A and B at delivery come from the untreated."""
        more = np.maximum(postnatal - on_regimen[OPTIONS_A_B], 0)
        taken = np.minimum(total(more), total(off_regimen))
        on_regimen[OPTIONS_A_B] += more * taken / (total(more) + TINY)
        off_regimen *= 1 - taken / (total(off_regimen) + TINY)

    def _breastfeed(
        self, on_regimen: Array, off_regimen: Array, monthly: Array, t: int
    ) -> tuple[Array, Array]:
        """Shares infected in each period: by regimen, and among the never treated and drop-outs.

        The arguments are the shares whose child was born without HIV.
        """
        without_arvs, on_arvs = self._months[:, t]
        stopping, risk = self._stopping[t], self._treated_monthly[:, None] * on_arvs
        # In each period some mothers stop, and then some infants are infected.
        at_start = on_regimen[:, None] * _remaining((1 - stopping) * (1 - risk))
        stopped = at_start * stopping
        treated = (at_start - stopped) * risk

        risk = monthly * without_arvs
        uninfected = _remaining(1 - risk)
        untreated = np.empty((2, *risk.shape))
        untreated[0] = off_regimen[0]
        untreated[1] = off_regimen[1] + (total(stopped, 2) / uninfected).cumsum(axis=0)
        return treated, untreated * (uninfected * risk)


def _remaining(staying: Array) -> Array:
    """The share left at the start of each period, from the share that stays through each."""
    left = np.ones(staying.shape)
    np.multiply.accumulate(staying[..., :-1, :], axis=-2, out=left[..., 1:, :])
    return left


def _shares(coverage: Coverage, hiv_births: Array, t: int) -> Array:
    """(row, draw), which sum to 1 at most."""
    entered = coverage.values[:, t, None]
    need = np.full(hiv_births.shape, 100.0) if coverage.is_percent[t] else hiv_births
    return entered / np.maximum(need, entered.sum() + TINY)

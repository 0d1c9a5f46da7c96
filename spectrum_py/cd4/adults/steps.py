"""The ten steps of an adult's year. Each step's flows depend on the people at its start."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spectrum_py.ages import TINY, Array
from spectrum_py.cd4.adults import infection
from spectrum_py.cd4.adults.art import ArtRecord, ArtYear
from spectrum_py.cd4.adults.infection import Exposure, Transmission
from spectrum_py.cd4.adults.rates import TO_NEXT_DURATION, AdultRates
from spectrum_py.cd4.bands import Bands
from spectrum_py.cd4.people import ADULTS, ON_ART, STAGES, STEPS, UNTREATED, People, total


@dataclass(frozen=True)
class AdultCounts:
    """A year's results. Arrays by age are (sex, age from 15, draw)."""

    adults: Array
    with_hiv: Array
    infections: Array
    aids_deaths: Array
    excess_deaths: Array
    #: (step, draw), at 15–49. A scenario takes its transmission rate from these.
    infections_by_step: Array
    exposure_by_step: Array
    art: ArtRecord | None


#: Deaths are what is left after a subtraction. Below this share of the people, they are rounding.
_ROUNDING = 1e-13


class AdultYear:
    """A trial of the year. `people` are not changed, so that it can be tried again."""

    def __init__(
        self,
        people: People,
        rates: AdultRates,
        bands: Bands,
        risk: Array | None,
        art: ArtYear | None,
        t: int,
    ) -> None:
        """A wide band's deaths are shared between its ages by their `risk`."""
        self._people, self._rates, self._bands, self._risk = people, rates, bands, risk
        self._art, self._t = art, t
        self._uninfected = np.maximum(people.population[:, ADULTS] - people.hiv[:, ADULTS], 0)
        self.adults = people.adults.copy()
        self._untreated, self._treated = self.adults[UNTREATED], self.adults[ON_ART]
        self._higher_stages, self._lower_stages = self._untreated[:-1], self._untreated[1:]
        self._shorter_on_art, self._longer_on_art = self._treated[:-1], self._treated[1:]
        self._rows = self.adults.reshape(4 * STAGES, -1)
        self._excess = rates.excess_mortality(t)
        self._staying = rates.not_progressing
        if self._excess is not None:
            self._staying = self._staying - self._excess[UNTREATED]
            #: People summed over the steps.
            self._at_risk = np.zeros(self.adults.shape)
        self._mortality_falls = art is not None and rates.mortality_falls
        if not self._mortality_falls:
            self._staying = self._staying - rates.mortality
        if art:
            self._staying_on_art = (1 - rates.dropout[t]) - rates.art_mortality(t)
            self._staying_on_art[:-1] -= TO_NEXT_DURATION
            if self._excess is not None:
                self._staying_on_art -= self._excess[ON_ART]
            #: From everyone's states: those in each stage, and those who drop out into it.
            self._to_stages = rates.to_stages.copy()
            self._to_stages[STAGES:] *= rates.dropout[t]

    def run(self, transmission: Transmission, by_sex: Array) -> None:
        """`by_sex` are the sexes' shares of the infections."""
        self._prepare_infections(transmission, by_sex)
        untreated, art, at_year_end = self._untreated, self._art, self._rates.infected_at_year_end
        newly_infected = self._first_stages * self._infections[0]
        uneven = self._exposure or len(transmission.given) > 1
        for step in range(STEPS):
            if self._exposure:
                self._respond_to_exposure(step, transmission)
            if uneven:
                newly_infected = self._first_stages * self._infections[step]
            if self._excess is not None:
                self._at_risk += self.adults
            if art:
                art.begin_step(step, untreated, self._treated)
                if (more := art.more_in_baseline(step)) is not None:
                    self._keep_art_from_raising_risk(more)
                self._in_stage = self._to_stages.dot(self._rows).reshape(2, *untreated.shape)
            self._progress_and_die_untreated()
            if not at_year_end:
                untreated += newly_infected
            if art:
                self._die_and_drop_out_on_art()
                art.start_and_stop(step, untreated, self._treated)
        self.infections = total(self._infections)
        if at_year_end:
            untreated += self._first_stages * self.infections
        if transmission.top_up is not None:
            change = transmission.top_up * self.infections
            self.adjust_infections(change * self.can_adjust(change))

    def _prepare_infections(self, transmission: Transmission, by_sex: Array) -> None:
        rates, effect = self._rates, transmission.art_effect
        self._infections, self._exposures = np.zeros((2, STEPS, self.adults.shape[-1]))
        self._infections += transmission.given
        self._exposure = None if effect is None else Exposure(self._people, self._bands, effect)
        expected = total(self._infections)
        if self._exposure and transmission.rate is not None:
            expected += total(transmission.rate) * self._exposure.in_step(0, self.adults, 0)
        ratios = rates.ratios[self._t]
        self.pattern = infection.by_sex_and_age(self._uninfected, ratios, by_sex, expected)
        self._first_stages = rates.initial_stage * self._bands.sum(self.pattern)

    def _respond_to_exposure(self, step: int, transmission: Transmission) -> None:
        assert self._exposure
        so_far = self._infections[:step].sum(axis=0)
        counted = 0 if self._rates.infected_at_year_end else so_far
        self._exposures[step] = self._exposure.in_step(step, self.adults, counted)
        if transmission.rate is not None:
            if step == 0:
                self._most = infection.most_infections(self._uninfected, self.pattern)
            wanted = self._infections[step] + transmission.rate[step] * self._exposures[step]
            self._infections[step] = np.minimum(wanted, np.maximum(self._most - so_far, 0))

    def _keep_art_from_raising_risk(self, more_in_baseline: Array) -> None:
        """In a scenario, nobody dies sooner for getting ART, or later for losing it.

        Many die in their first months on ART because they came for it when ill. Their deaths
        must not follow the number of places, so they stay as many as in the baseline.
        """
        untreated_risk = self._rates.mortality
        if self._mortality_falls:
            untreated_risk = untreated_risk * self._untreated / (total(self.adults, 4) + TINY)
        extra_risk = np.maximum(self._rates.art_mortality(self._t) - untreated_risk, 0)
        deaths = extra_risk * self._treated * more_in_baseline
        self._treated -= np.minimum(deaths, 0)
        self._untreated -= np.minimum(total(np.maximum(deaths, 0), 4), self._untreated / 2)

    def _progress_and_die_untreated(self) -> None:
        untreated, staying = self._untreated, self._staying
        if self._mortality_falls:
            # The sickest start ART first, so mortality falls with the share treated in the stage.
            dying = self._in_stage[0]
            dying += TINY
            np.divide(untreated, dying, out=dying)
            dying *= self._rates.mortality
            staying = np.subtract(staying, dying, out=dying)
        progressing = self._rates.progression * self._higher_stages
        untreated *= staying
        self._lower_stages += progressing

    def _die_and_drop_out_on_art(self) -> None:
        self._untreated += self._in_stage[1]
        moving_on = TO_NEXT_DURATION * self._shorter_on_art
        self._treated *= self._staying_on_art
        self._longer_on_art += moving_on

    def adjust_infections(self, change: Array) -> None:
        """Add a few infections at the end of the year, or take a few back."""
        self._untreated += self._first_stages * change
        self.infections += change

    def can_adjust(self, change: Array) -> NDArray[np.bool_]:
        """(draw,): whether there are enough people to take back, or to infect."""
        lacking = total(np.minimum(self._untreated + self._first_stages * change, 0))
        lacking += total(
            np.minimum(self._uninfected - self.pattern * (self.infections + change), 0)
        )
        return lacking > -1e-9

    def counts(self) -> AdultCounts:
        """AIDS deaths are those who had HIV in the year, less survivors and other deaths."""
        bands, infections = self._bands, self.pattern * self.infections
        infected = self._people.hiv[:, ADULTS] + infections
        survivors = total(self.adults, 3)
        in_band = (
            infected if bands.single else total(self._people.adults, 3) + bands.sum(infections)
        )
        excess = (
            np.zeros(in_band.shape)
            if self._excess is None
            else total(self._at_risk * self._excess, 3)
        )
        deaths = in_band - survivors - excess
        deaths *= deaths > _ROUNDING * in_band
        if self._risk is not None:
            dying = infected * self._risk
            deaths, excess = bands.share_out(deaths, dying), bands.share_out(excess, dying)
            survivors = bands.share_out(survivors, np.maximum(infected - deaths - excess, 0))
        record = self._art.record if self._art else None
        return AdultCounts(
            self.adults,
            survivors,
            infections,
            deaths,
            excess,
            self._infections,
            self._exposures,
            record,
        )

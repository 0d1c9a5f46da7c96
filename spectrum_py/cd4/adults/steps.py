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
    infections: Array
    aids_deaths: Array
    excess_deaths: Array
    #: (step, draw), at 15–49. A scenario takes its transmission rate from these.
    infections_by_step: Array
    exposure_by_step: Array
    art: ArtRecord | None


class AdultYear:
    """A trial of the year. `people` are not changed, so that it can be tried again."""

    def __init__(
        self,
        people: People,
        rates: AdultRates,
        bands: Bands,
        risk: Array | float,
        art: ArtYear | None,
        t: int,
    ) -> None:
        """A band's deaths are shared between its ages by their `risk`."""
        self._risk = risk
        self._people, self._rates, self._bands, self._art, self._t = people, rates, bands, art, t
        self.adults = people.adults.copy()
        self._untreated, self._treated = self.adults[UNTREATED], self.adults[ON_ART]
        self._excess = rates.excess_mortality(t)
        self._staying_untreated = np.empty(self._untreated.shape)
        np.subtract(1, self._excess[UNTREATED], out=self._staying_untreated)
        self._staying_untreated[:-1] -= rates.progression
        self._untreated_deaths = np.zeros(self._untreated.shape)
        #: People summed over the steps: times a step's rate, they give the year's deaths.
        self._at_risk = np.zeros(self.adults.shape)
        if art:
            self._art_mortality = rates.art_mortality(t)
            self._staying_treated = (
                1 - rates.dropout[t] - self._excess[ON_ART] - self._art_mortality
            )
            self._staying_treated[:-1] -= TO_NEXT_DURATION
            self._dropping_out = rates.dropout[t] * rates.returning

    def run(self, transmission: Transmission, women: Array) -> None:
        """`women` is their share of the infections."""
        self._prepare_infections(transmission, women)
        untreated, art = self._untreated, self._art
        for step in range(STEPS):
            if self._exposure:
                self._respond_to_exposure(step, transmission)
            self._at_risk += self.adults
            eligible = art.eligible(untreated) if art else untreated
            self._progress_and_die_untreated()
            if not self._rates.infected_at_year_end:
                untreated += self._newly_infected * self._infections[step]
            if art:
                self._die_and_drop_out_on_art()
                art.start_and_stop(step, self.adults, eligible)
        if self._rates.infected_at_year_end:
            untreated += self._newly_infected * self.infections

    @property
    def infections(self) -> Array:
        """(draw,), at 15–49."""
        return total(self._infections)

    def _prepare_infections(self, transmission: Transmission, women: Array) -> None:
        people, rates, effect = self._people, self._rates, transmission.art_effect
        self._infections = transmission.given.copy()
        self._exposures = np.zeros(self._infections.shape)
        self._exposure = None if effect is None else Exposure(people, self._bands, effect)
        expected = self.infections
        if self._exposure and transmission.rate is not None:
            expected += total(transmission.rate) * self._exposure.in_step(0, self.adults, 0)
        self.pattern = infection.by_sex_and_age(people, rates.ratios[self._t], women, expected)
        self._newly_infected = rates.initial_stage * self._bands.sum(self.pattern)

    def _respond_to_exposure(self, step: int, transmission: Transmission) -> None:
        assert self._exposure
        so_far = self._infections[:step].sum(axis=0)
        counted = 0 if self._rates.infected_at_year_end else so_far
        self._exposures[step] = self._exposure.in_step(step, self.adults, counted)
        if transmission.rate is not None:
            if step == 0:
                self._most = infection.most_infections(self._people, self.pattern)
            wanted = transmission.given[step] + transmission.rate[step] * self._exposures[step]
            self._infections[step] = np.minimum(wanted, np.maximum(self._most - so_far, 0))

    def _progress_and_die_untreated(self) -> None:
        untreated = self._untreated
        deaths = self._rates.mortality * untreated
        if self._art and self._rates.mortality_falls:
            # The sickest start ART first, so mortality falls with the share treated in the stage.
            in_stage = total(self.adults, 4)
            in_stage += TINY
            deaths *= untreated
            deaths /= in_stage
        progressing = self._rates.progression * untreated[:-1]
        untreated *= self._staying_untreated
        untreated -= deaths
        untreated[1:] += progressing
        self._untreated_deaths += deaths

    def _die_and_drop_out_on_art(self) -> None:
        untreated, treated = self._untreated, self._treated
        untreated += (self._dropping_out @ treated.reshape(3 * STAGES, -1)).reshape(untreated.shape)
        moving_on = TO_NEXT_DURATION * treated[:-1]
        treated *= self._staying_treated
        treated[1:] += moving_on

    def adjust_infections(self, change: Array) -> None:
        """Add a few infections at the end of the year, or take a few back."""
        self._untreated += self._newly_infected * change
        self._infections += change / STEPS

    def can_adjust(self, change: Array) -> NDArray[np.bool_]:
        """(draw,): whether there are enough people to take back, or to infect."""
        enough = (self._newly_infected * -change <= self._untreated).all(axis=(0, 1, 2))
        most = infection.most_infections(self._people, self.pattern)
        return enough & ((change <= 0) | (self.infections + change <= most))

    def counts(self) -> AdultCounts:
        deaths = total(self._untreated_deaths, 3)
        if self._art:
            deaths += total(self._at_risk[ON_ART] * self._art_mortality, 3)
        infections = self.pattern * self.infections
        dying = (self._people.hiv[:, ADULTS] + infections) * self._risk
        return AdultCounts(
            self.adults,
            infections,
            self._bands.share_out(deaths, dying),
            self._bands.share_out(total(self._at_risk * self._excess, 3), dying),
            self._infections,
            self._exposures,
            self._art.record if self._art else None,
        )

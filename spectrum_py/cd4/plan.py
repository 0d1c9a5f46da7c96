"""What drives each year: the curve and the programmes, as they were entered."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from spectrum_py.ages import FERTILE, TINY, Array
from spectrum_py.cd4.adults.art import ArtRecord, ArtTarget
from spectrum_py.cd4.adults.infection import Transmission
from spectrum_py.cd4.children import art as child_art
from spectrum_py.cd4.children.art import ChildTarget
from spectrum_py.cd4.counts import Counts
from spectrum_py.cd4.model import Model
from spectrum_py.cd4.people import ADULTS, STEPS, People, over_ages, total
from spectrum_py.cd4.suppression import art_effect

#: A curve that ends in the epidemic's first year implies a rate with no meaning.
HIGHEST_RATE = 2.0


class Plan:
    """Its methods are about step `t`, when `history` contains the years before it."""

    def __init__(self, model: Model, history: list[Counts], first_change: int) -> None:
        """What a scenario builds on is recorded from the year before step `first_change`."""
        self.model, self.history, self._first_change = model, history, first_change
        setup = model.setup
        self._by_prevalence = setup.projection["cd4_driver"] == "prevalence"
        self._child_art_begun = setup.programmes.child_art.values.sum(axis=0).cumsum() > 0
        infections = setup.curve + setup.projection["cd4_child_other_infections"].sum(axis=0)
        #: The first step with any HIV.
        self.first_infections = int(np.argmax(np.append(infections, 1) > 0))

    @cached_property
    def _art_effect(self) -> Array:
        return art_effect(replace(self.model.setup.projection, changes=()))

    def prevalence(self, t: int) -> Array | None:
        """(draw,): what the year's infections are solved to match, if prevalence drives it."""
        return (
            self.model.curve[t] if self._by_prevalence and t <= self.model.setup.last_data else None
        )

    def records_art(self, t: int) -> bool:
        return self._first_change < len(self.model.curve) and t >= self._first_change - 1

    def records_exposure(self, t: int) -> bool:
        last_data = self.model.setup.last_data
        carries_on = last_data + 1 < len(self.model.curve)
        return t >= self._first_change or (carries_on and t >= last_data)

    def transmission(self, t: int, uninfected: Array) -> Transmission:
        """`uninfected` are those aged 15–49 a year before. Matching prevalence replaces `given`."""
        model, last = self.model, self.model.setup.last_data
        effect = float(self._art_effect[t]) if self.records_exposure(t) else None
        if t <= last:
            return Transmission(model.curve[t, None] * uninfected / STEPS, None, effect)
        # After the last data the transmission rate carries on, in each draw with its own drift.
        known = self.history[last]
        rate = total(known.new_infections[:, FERTILE]) / (total(known.exposure_by_step) + TINY)
        rate *= model.on_curve[t] / np.maximum(model.on_curve[last], TINY)
        rate = np.minimum(rate, HIGHEST_RATE)
        return Transmission(np.zeros((1, model.draws)), np.tile(rate, (STEPS, 1)), effect)

    def treats_adults(self, t: int) -> bool:
        return bool(self.model.setup.adult_programme.begun[t])

    def treats_children(self, t: int) -> bool:
        return bool(self._child_art_begun[t])

    def adult_art(self, t: int, need: Callable[[], Array]) -> ArtTarget:
        """`need` gives (sex, draw), at the start of the year."""
        last = self.history[t - 1]

        def infected() -> Array:
            return over_ages((last.hiv_population + last.new_infections)[:, ADULTS])

        return self.model.setup.adult_programme.target(
            t, need, infected, total(last.adult_art.starts, 2)
        )

    def pmtct(self, t: int, hiv_births: Array, adult_art: ArtRecord) -> Array:
        return self.model.mothers.coverage(hiv_births, t)

    def child_art(self, t: int, people: People, before: People) -> ChildTarget:
        """It may take children off ART at once."""
        setup = self.model.setup
        target = child_art.entered_target(setup.programmes.child_art, before, t)
        if setup.years[t] >= setup.projection["cd4_art_stops_from"]:
            child_art.cut_to_target(people, target, self.model.children, t)
        return target

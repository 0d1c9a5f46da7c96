"""What drives each year: the curve and the programmes, as they were entered."""

from dataclasses import replace

import numpy as np

from spectrum_py.ages import TINY, Array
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
        """Exposure is recorded from step `first_change`, for a scenario to build on."""
        self.model, self.history = model, history
        self._art_effect = art_effect(replace(model.setup.projection, changes=()))
        self._first_change = first_change

    def prevalence(self, t: int) -> Array | None:
        """(draw,): what the year's infections are solved to match, if prevalence drives it."""
        setup = self.model.setup
        by_prevalence = setup.projection["cd4_driver"] == "prevalence" and t <= setup.last_data
        return self.model.curve[t] if by_prevalence else None

    def records_exposure(self, t: int) -> bool:
        setup = self.model.setup
        carries_on = setup.last_data + 1 < len(setup.years)
        return t >= self._first_change or (carries_on and t >= setup.last_data)

    def transmission(self, t: int, uninfected: Array) -> Transmission:
        """`uninfected` are those aged 15–49 a year before. Matching prevalence replaces `given`."""
        model, last = self.model, self.model.setup.last_data
        effect = float(self._art_effect[t]) if self.records_exposure(t) else None
        if t <= last:
            return Transmission(
                np.tile(model.curve[t] * uninfected / STEPS, (STEPS, 1)), None, effect
            )
        # After the last data the transmission rate carries on, in each draw with its own drift.
        known = self.history[last]
        rate = total(known.infections_by_step) / (total(known.exposure_by_step) + TINY)
        rate *= model.on_curve[t] / np.maximum(model.on_curve[last], TINY)
        rate = np.minimum(rate, HIGHEST_RATE)
        return Transmission(np.zeros((STEPS, model.draws)), np.tile(rate, (STEPS, 1)), effect)

    def treats_adults(self, t: int) -> bool:
        return bool(self.model.setup.adult_programme.begun[t])

    def treats_children(self, t: int) -> bool:
        return bool(self.model.setup.programmes.child_art.values[:, : t + 1].any())

    def adult_art(self, t: int, need: Array) -> ArtTarget:
        """`need` is (sex, draw), at the start of the year."""
        last = self.history[t - 1]
        return self.model.setup.adult_programme.target(
            t,
            need=need,
            infected=over_ages(last.hiv_population[:, ADULTS] + last.new_infections[:, ADULTS]),
            starts=total(last.adult_art.starts, 2),
        )

    def pmtct(self, t: int, hiv_births: Array, adult_art: ArtRecord) -> Array:
        return self.model.mothers.coverage(hiv_births, t)

    def child_art(self, t: int, people: People, before: People) -> tuple[ChildTarget, Array]:
        """The target, and how many too many are on ART. It may take children off ART at once."""
        setup = self.model.setup
        may_stop = setup.years[t] >= setup.projection["cd4_art_stops_from"]
        target = child_art.entered_target(setup.programmes.child_art, before, may_stop, t)
        return target, child_art.cut_to_target(people, target, self.model.children, t)

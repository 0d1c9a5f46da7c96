"""The classic method's inputs as shares, for every simulated year and every draw."""

from dataclasses import dataclass

import numpy as np

from spectrum_py.ages import Array, split_groups
from spectrum_py.i18n import _
from spectrum_py.notices import Check, Level
from spectrum_py.projection import INPUTS, Projection
from spectrum_py.projection.carrying_on import entered
from spectrum_py.projection.curves import Curve, complete_curve
from spectrum_py.projection.inputs import tab_of
from spectrum_py.results import Variation

# Before a projection's first year, programmes are taken to have grown steadily from this year.
_PROGRAMMES_BEGAN = 2002
_CARRIED_ON = Check("programme_carried_on", Level.NOTE)
_COVERAGE_UNUSED = Check("coverage_unused", Level.SERIOUS)


@dataclass(frozen=True)
class Coverage:
    """A programme's coverage each year: a number of people, or a share of those in need."""

    values: Array
    is_number: bool

    def slots(self, t: int, need: Array) -> Array:
        return np.full_like(need, self.values[t]) if self.is_number else self.values[t] * need


def deaths_by_year(cumulative: Array) -> Array:
    """(22, ...) from cumulative shares (21, ...): those who die in years 0 to 20, and never."""
    return np.diff(cumulative, axis=0, prepend=0, append=1)


def _cumulative(percent: Array, speed: Array) -> Array:
    """(21, draw): the share dead 0 to 20 years after infection, with time running at `speed`."""
    years = np.arange(21.0)
    return np.interp(years[:, None] * speed, years, np.concatenate([[0], percent / 100]))


class Parameters:
    """Simulated years run from the epidemic's start if that is before the projection's."""

    def __init__(self, projection: Projection, variation: Variation) -> None:
        p = self._projection = projection
        self.by_prevalence = p["driver"] == "prevalence"
        curve = (
            complete_curve(p, p["driver"])
            if p["aim"]
            else Curve(p.first_year, np.zeros(len(p.years)), ())
        )
        self.warnings = curve.warnings
        self.years = range(curve.first_year, p.last_year + 1)
        #: How many simulated years come before the projection's first.
        self.run_up = p.first_year - curve.first_year
        #: For each simulated year, the projection year whose inputs apply.
        self.input_year = np.maximum(np.arange(len(self.years)) - self.run_up, 0)

        self.curve = np.minimum(curve.values[:, None] * variation.curve[self.input_year] / 100, 1)
        kind = p["pattern_kind"]
        self.ratios_of_prevalence = kind == "prevalence"
        ratios = np.moveaxis(p[f"{kind}_ratios"], -1, 0)[self.input_year]
        if not self.ratios_of_prevalence:
            ratios = np.concatenate([5 * split_groups(ratios[..., :-1], -1), ratios[..., -1:]], -1)
        #: (year, sex, 14 groups of prevalence or 66 ages of incidence, 1)
        self.age_ratios = np.ascontiguousarray(ratios)[..., None]
        women = self._yearly(f"{kind}_sex_ratio")[:, None] * variation.sex_ratio
        #: (year, sex, draw): one for men.
        self.sex_ratios = np.stack([np.ones_like(women), women], axis=1)

        speed = variation.progression
        adults = np.stack([_cumulative(sex, speed) for sex in p["adult_progression"]], axis=1)
        self.adult_schedule = deaths_by_year(adults)[:, :, None]
        # The year's infants are six months old, on average, when it ends.
        children = _cumulative(p["child_progression"], speed)
        children = (children + np.concatenate([children[1:], children[-1:]])) / 2
        self.child_schedule = deaths_by_year(children)[:, None, None]

        self.fertility_ratio = np.repeat(p["fertility_ratio"], 5)[:, None] * variation.fertility
        self.fertility_excludes_hiv = p["fertility_excludes_hiv"]
        self.births_shortcut = p["births_shortcut"]
        self.transmission, self.transmission_with_pmtct = (
            np.minimum(p[name] / 100 * variation.transmission, 1)
            for name in ("transmission_without_programme", "transmission_with_programme")
        )
        self.pmtct, self.art, self.child_art = map(self._coverage, ("pmtct", "art", "child_art"))
        self.cotrimoxazole = self._programme("cotrimoxazole_percent") / 100
        self.art_effect = self._art_effect()

        def mortality(survival: Array) -> Array:
            return np.minimum((1 - survival / 100) * variation.art_mortality, 1)

        self.art_mortality = mortality(self._yearly("art_survival")[:, None])
        self.cotrimoxazole_mortality = mortality(p["child_survival_cotrimoxazole"])
        self.child_art_mortality = mortality(
            (1 - self.cotrimoxazole[:, None]) * p["child_survival_art"]
            + self.cotrimoxazole[:, None] * p["child_survival_both"]
        )
        self.early_diagnosis = p["early_diagnosis"]

    def _yearly(self, name: str) -> Array:
        return self._projection[name][self.input_year]

    def _programme(self, name: str) -> Array:
        p = self._projection
        known = {y: float(v) for y, v in p.shelved.get(name, {}).items() if y < p.first_year}
        row = entered(p, name)
        known.update((y, v) for y, v in zip(p.years, row, strict=True) if not np.isnan(v))
        if p["aim"] and np.isnan(row[-1]):
            message = _("{input}: the figure of {year} carries on in the later years.")
            text = message.format(input=_(INPUTS[name].label), year=max(known))
            self.warnings += (_CARRIED_ON.notice(text, tab_of(name)),)
        known[min(_PROGRAMMES_BEGAN, min(known) - 1)] = 0.0
        years = sorted(known)
        return np.interp(self.years, years, [known[year] for year in years]) * p["aim"]

    def _coverage(self, name: str) -> Coverage:
        p, is_number = self._projection, self._projection[f"{name}_unit"] == "number"
        used, unused = (f"{name}_number", f"{name}_percent")[:: 1 if is_number else -1]
        if p["aim"] and p[unused].any() and not p[used].any():
            message = _(
                "{unused}: it is not used, since coverage is taken from “{used}”, all zero."
            )
            labels = {"unused": _(INPUTS[unused].label), "used": _(INPUTS[used].label)}
            self.warnings += (_COVERAGE_UNUSED.notice(message.format(**labels), tab_of(used)),)
        return Coverage(self._programme(used) / (1 if is_number else 100), is_number)

    def _art_effect(self) -> float:
        """The share of those on ART whom the prevalence curve does not count."""
        p, coverage = self._projection, self.art.values
        if p["prevalence_includes_art"] or not self.by_prevalence or not coverage.any():
            return 0.0
        counted = np.interp(p["art_reference_year"], self.years, coverage)
        return float(1 - counted / coverage.max())

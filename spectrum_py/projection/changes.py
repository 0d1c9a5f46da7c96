"""What a scenario changes. A scenario is its baseline's inputs, and a list of these changes."""

from __future__ import annotations

import math
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import N_, _, format_exact

SUBJECTS = {
    "adult-art": N_("Adult ART"),
    "child-art": N_("Child ART"),
    "pmtct": N_("PMTCT"),
    "transmission": N_("Transmission"),
    "know-status": N_("Knowledge of status"),
    "suppression": N_("Viral suppression on ART"),
}
PROGRAMMES = ("adult-art", "child-art", "pmtct")
PUBLIC_SUBJECTS = (*PROGRAMMES, "transmission")
#: `scale` multiplies the baseline. `target` moves to a percentage, and `at_least` does so only
#: where the baseline is lower. `hold` keeps the coverage of the year before.
KINDS = ("scale", "target", "at_least", "hold")
HIGHEST_FACTOR = 10
Share = TypeVar("Share", float, Array)


@dataclass(frozen=True)
class Change:
    subject: str
    kind: str
    #: A factor or a percentage. For transmission, a percentage is of the baseline's rate.
    value: float
    first_year: int
    #: The last year of a scaling, or the year in which a target is reached.
    last_year: int | None = None

    def __post_init__(self) -> None:
        if self.subject not in SUBJECTS or self.kind not in KINDS:
            message = _("Scenario: “{name}” cannot be changed. Choose from {names}.")
            raise InputError(message.format(name=self.subject, names=", ".join(PUBLIC_SUBJECTS)))
        if cause := self._refusal():
            raise InputError(
                _("{place}: {cause}").format(place=_(SUBJECTS[self.subject]), cause=cause)
            )

    def _refusal(self) -> str | None:
        if self.last_year is not None and self.last_year < self.first_year:
            cause = _("the change ends in {last}, before it begins in {first}")
            return cause.format(first=self.first_year, last=self.last_year)
        if self.subject not in PUBLIC_SUBJECTS and self.kind != "at_least":
            return _("it can only rise to a target")
        if self.kind in ("target", "at_least") and self.last_year is None:
            return _("a target needs the year in which it is reached")
        if self.kind == "scale":
            highest = HIGHEST_FACTOR
            cause = _("the factor must be from 0 to {highest}; 0.7 is a cut of 30%")
        else:
            highest = 100 * (HIGHEST_FACTOR if self.subject == "transmission" else 1)
            cause = _("the target must be a percentage from 0 to {highest}")
        return (
            None
            if math.isfinite(self.value) and 0 <= self.value <= highest
            else cause.format(highest=highest)
        )

    def ended_by(self, year: int) -> bool:
        """Only a scaling or a hold ends. A target stays."""
        return (
            self.kind in ("scale", "hold") and self.last_year is not None and year > self.last_year
        )

    def on_the_way(self, start: Share, year: int) -> Share:
        """A target's share in `year`, on a straight line from `start` in the year before it."""
        assert self.last_year is not None
        passed = min((year - self.first_year + 1) / (self.last_year - self.first_year + 1), 1)
        return start + passed * (self.value / 100 - start)

    def words(self) -> str:
        """Such as “Adult ART cut by 30% from 2026”, in the current language."""
        percent = self.value if self.kind != "scale" else abs(100 * self.value - 100)
        return self._sentence().format(
            subject=_(SUBJECTS[self.subject]),
            percent=format_exact(round(percent, 2)),
            years=self._years(),
            first=self.first_year,
            last=self.last_year,
            before=self.first_year - 1,
        )

    def _years(self) -> str:
        if self.last_year is None:
            return _("from {first}").format(first=self.first_year)
        if self.last_year == self.first_year:
            return _("in {year} only").format(year=self.first_year)
        return _("from {first} to {last}").format(first=self.first_year, last=self.last_year)

    def _sentence(self) -> str:
        if self.kind == "hold":
            return _("{subject} stays at its coverage of {before}, {years}")
        if self.kind == "at_least":
            return _("{subject} rises from {first}, to at least {percent}% by {last}")
        if self.kind == "target" and self.subject == "transmission":
            return _("{subject} moves from {first}, to {percent}% of the baseline's rate by {last}")
        if self.kind == "target":
            return _("{subject} moves from {first}, to {percent}% coverage by {last}")
        if self.value == 1:
            return _("{subject} kept as in the baseline {years}")
        if self.value == 0:
            return _("{subject} stopped {years}")
        if self.value < 1:
            return _("{subject} cut by {percent}% {years}")
        return _("{subject} raised by {percent}% {years}")


def in_force(changes: tuple[Change, ...], subject: str, year: int) -> Change | None:
    """Of those that have begun, the last that has not ended; or else the last that has."""
    begun = [c for c in changes if c.subject == subject and c.first_year <= year]
    begun.sort(key=lambda change: (not change.ended_by(year), change.first_year))
    return begun[-1] if begun else None


def raised_to_targets(
    shares: Array, changes: tuple[Change, ...], subject: str, years: range
) -> Array:
    """A step of the cascade, as (year, ...) shares."""
    for change in (change for change in changes if change.subject == subject):
        first = change.first_year - years.start
        if 0 < first < len(years):
            line = [change.on_the_way(shares[first - 1], year) for year in years[first:]]
            shares = np.concatenate([shares[:first], np.fmax(shares[first:], line)])
    return shares

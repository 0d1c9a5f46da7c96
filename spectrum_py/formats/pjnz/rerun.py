"""Running an opened Spectrum file, to settle what it does not say and to name any gap."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from spectrum_py import engine
from spectrum_py.ages import ADULT, Array
from spectrum_py.formats.pjnz.cd4_curve import stored_series
from spectrum_py.i18n import N_, _, format_number
from spectrum_py.impacts.orphans import count_orphans
from spectrum_py.projection import Projection
from spectrum_py.results import Outcome

#: What is compared with the stored results, and the gap at which the user is warned.
_COMPARED = (
    (N_("Adults living with HIV"), "hiv_population", "15+", 0.02),
    (N_("New infections in adults"), "new_infections", "15+", 0.02),
    (N_("AIDS deaths in adults"), "aids_deaths", "15+", 0.05),
    (N_("Children living with HIV"), "hiv_population", "0-14", 0.05),
    (N_("New infections in children"), "new_infections", "0-14", 0.05),
    (N_("AIDS deaths in children"), "aids_deaths", "0-14", 0.05),
    (N_("All AIDS orphans"), "orphans_aids", "0-17", 0.15),
)
#: Years under this share of a series' peak are left out: their gaps are large and mean little.
_SLIGHT = 0.1
#: So is a series that never reaches this many people.
_TOO_FEW = 100
#: Children's deaths this far off are tried again with their trend applied to the untreated.
_FAR_OFF = 0.5
#: People on ART beyond the coverage entered, as a share of all on it, that change no result.
_FEW_KEPT_ON = 1e-4


@dataclass(frozen=True)
class _Gap:
    share: float
    year: int
    rerun: float
    stored: float


def _rerun(projection: Projection, outcome: Outcome, indicator: str, age: str) -> Array:
    if age == "0-17":
        return count_orphans(projection, outcome)[indicator].sum(axis=(1, 2))
    ages = slice(ADULT, None) if age == "15+" else slice(ADULT)
    return getattr(outcome, indicator)[:, :, ages].sum(axis=(1, 2, 3))


def _widest_gap(projection: Projection, outcome: Outcome, indicator: str, age: str) -> _Gap:
    stored = stored_series(projection, indicator, age)
    if stored is None or np.nanmax(stored) < _TOO_FEW:
        return _Gap(0, projection.first_year, 0, 0)
    rerun = _rerun(projection, outcome, indicator, age)
    counted = stored >= _SLIGHT * np.nanmax(stored)
    gap = np.abs(np.where(counted, rerun / np.where(counted, stored, 1) - 1, 0))
    worst = int(np.argmax(gap))
    return _Gap(gap[worst], projection.years[worst], rerun[worst], stored[worst])


def _gaps(projection: Projection, outcome: Outcome) -> Iterator[str]:
    for label, indicator, age, allowed in _COMPARED:
        if (gap := _widest_gap(projection, outcome, indicator, age)).share > allowed:
            yield _(
                "{indicator}: the rerun differs from Spectrum's stored results by up to {gap}%. "
                "In {year} it gives {rerun}, against {stored}."
            ).format(
                indicator=_(label),
                gap=format_number(100 * gap.share),
                year=gap.year,
                rerun=format_number(gap.rerun),
                stored=format_number(gap.stored),
            )


def kept_on_art(outcome: Outcome) -> NDArray[np.bool_]:
    """(year,): whether more people stay on ART than were entered, by enough to matter."""
    assert outcome.art_surplus is not None
    return outcome.art_surplus[:, 0] > _FEW_KEPT_ON * outcome.on_art.sum(axis=(1, 2, 3))


def _with_later_stops(projection: Projection, outcome: Outcome) -> Projection:
    """Spectrum takes nobody off ART. Once that makes no difference, an edit that cuts ART does."""
    last = np.flatnonzero(np.append(True, kept_on_art(outcome)[1:]))[-1]
    return projection.with_values(cd4_art_stops_from=projection.years[last] + 1)


def rerun(projection: Projection) -> tuple[Projection, list[str]]:
    """The projection as Spectrum ran it, and warnings of results far from the stored ones."""
    outcome, warnings = engine.outcome(projection), []
    gap = _widest_gap(projection, outcome, "aids_deaths", "0-14").share
    if gap > _FAR_OFF:
        # No block is known that says which way Spectrum ran it, but its results do.
        other = projection.with_values(cd4_child_trend_applies="all")
        if (
            _widest_gap(other, trial := engine.outcome(other), "aids_deaths", "0-14").share
            < gap / 2
        ):
            projection, outcome = other, trial
            warnings.append(
                _(
                    "The stored results show that the trend in children's mortality was applied "
                    "to untreated children too, so the same is done here."
                )
            )
    return _with_later_stops(projection, outcome), [*warnings, *_gaps(projection, outcome)]

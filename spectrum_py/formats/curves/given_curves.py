"""What a file says about the epidemic's curve, whatever its format."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from spectrum_py.formats.series.choosing import Choice
from spectrum_py.projection.attachments import CurveDraws, Region

#: Year to percent, in order of year.
Points = Mapping[int, float]


@dataclass(frozen=True)
class GivenCurves:
    #: `prevalence`, `incidence` or both, at ages 15–49.
    curves: Mapping[str, Points]
    regions: tuple[Region, ...] = ()
    draws: CurveDraws | None = None
    #: The points that a fitted curve was drawn through.
    observed: Points = field(default_factory=dict)
    #: A curve's low and high bounds.
    bounds: Mapping[str, tuple[Points, Points]] = field(default_factory=dict)
    #: The column, unit and curve that were read from a table.
    choice: Choice = field(default_factory=Choice)
    country: str = ""
    #: None where the file does not say.
    includes_art: bool | None = None
    key_populations: bool = False
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def start_of(points: Points) -> int | None:
    """The last year without HIV, if the curve begins at zero and then rises."""
    years = list(points)
    first = next((k for k, year in enumerate(years) if points[year] > 0), 0)
    return years[first - 1] if first else None

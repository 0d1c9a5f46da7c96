"""What published tables and a team's own files say about a country, whatever their format."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from spectrum_py.ages import Array

Points = Mapping[int, float]


@dataclass(frozen=True)
class Reported:
    """One indicator, as year to percent or to people."""

    values: Points
    source: str
    low: Points = field(default_factory=dict)
    high: Points = field(default_factory=dict)
    #: For a figure such as `<0.1`, its limit. The value is half of it.
    limits: Points = field(default_factory=dict)


@dataclass(frozen=True)
class Given:
    """An input of the CD4 method, as year to its rows. NaN is a row that is not given."""

    by_year: Mapping[int, Array]
    source: str


@dataclass(frozen=True)
class Published:
    #: By the names in `CURVE_FIGURES`, and such as `art_women_percent` or `pmtct_number`. A
    #: percentage on ART is of everyone with HIV in that group.
    figures: Mapping[str, Reported] = field(default_factory=dict)
    #: By the input's name. In their own years, these overrule `figures`.
    inputs: Mapping[str, Given] = field(default_factory=dict)

    def updated(self, later: "Published") -> "Published":
        """The curve comes whole from the last file that has one, as rounds differ."""
        figures = dict((self.without_curve() if later.has_curve else self).figures)
        inputs = dict(self.inputs)
        for name, new in later.figures.items():
            if old := figures.get(name):
                new = Reported(
                    dict(sorted({**old.values, **new.values}.items())),
                    joined(old.source, new.source),
                )
            figures[name] = new
        for name, given in later.inputs.items():
            if before := inputs.get(name):
                given = Given(
                    {**before.by_year, **given.by_year}, joined(before.source, given.source)
                )
            inputs[name] = given
        return Published(figures, inputs)

    def without_curve(self) -> "Published":
        others = {name: kept for name, kept in self.figures.items() if name not in CURVE_FIGURES}
        return Published(others, self.inputs)

    @property
    def has_curve(self) -> bool:
        return "prevalence" in self.figures or "incidence" in self.figures

    @property
    def last_year(self) -> int:
        years = [
            *(r.values for r in self.figures.values()),
            *(g.by_year for g in self.inputs.values()),
        ]
        return max(map(max, years), default=0)


#: Estimates that belong together. The last four are numbers of people.
CURVE_FIGURES = (
    "prevalence",
    "incidence",
    "adults_with_hiv",
    "women_with_hiv",
    "adult_infections",
    "pmtct_need",
)


def joined(*notes: str) -> str:
    return " ".join(dict.fromkeys(filter(None, notes)))

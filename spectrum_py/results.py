"""What a method works out (`Outcome`) and what users get (`Results`)."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from spectrum_py.ages import Array, ages_in
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.notices import Level, Notice, most_serious_first
from spectrum_py.projection import Projection
from spectrum_py.projection.attachments import Key

if TYPE_CHECKING:
    import pandas

#: Called with (done, total) during long work. It may raise Cancelled.
Progress = Callable[[int, int], None]
#: The results that keep every draw, so that a difference between two runs has its own range.
COMPARED = (
    ("new_infections", "both", "all"),
    ("aids_deaths", "both", "all"),
    ("new_infections", "both", "0-14"),
    ("orphans_aids", "both", "0-17"),
    ("on_art", "both", "all"),
)


@dataclass(frozen=True)
class Variation:
    """Multipliers on the inputs, the last axis running over draws. All ones is the estimate."""

    curve: Array  # (year, draw): on the prevalence or incidence that drives the method
    progression: Array  # (draw,): on the speed from infection to death
    transmission: Array  # (draw,): on mother-to-child transmission
    fertility: Array  # (draw,): on the fertility ratio of women with HIV
    sex_ratio: Array  # (draw,): on the female to male ratio
    art_mortality: Array  # (draw,): on mortality under treatment

    @classmethod
    def none(cls, years: int, draws: int = 1) -> Variation:
        return cls(np.ones((years, draws)), *np.ones((5, draws)))

    @property
    def draws(self) -> int:
        return self.curve.shape[1]

    def __getitem__(self, draws: slice) -> Variation:
        return Variation(*(np.ascontiguousarray(each[..., draws]) for each in vars(self).values()))


@dataclass(frozen=True)
class Outcome:
    """A method's counts of people, shaped (year, sex, age, draw) unless noted.

    A flow belongs to the step that ends in its year, and to the age reached by then. The first
    year's flows are estimates. None marks what the method does not model.
    """

    population: Array
    deaths: Array  # of every cause
    hiv_population: Array
    new_infections: Array  # those from mothers are under age 15
    aids_deaths: Array
    on_art: Array
    births: Array  # (year, mother's age 15 to 49, draw)
    hiv_births: Array  # (year, mother's age 15 to 49, draw): births to mothers with HIV
    net_migration: Array  # (year, sex, draw)
    survival: Array  # (year, sex, 82): ratios without AIDS, from birth to staying in 80+
    aids_cases: Array | None = None
    art_need: Array | None = None
    new_art_need: Array | None = None
    on_pmtct: Array | None = None  # (year, draw)
    cotrimoxazole_need: Array | None = None  # (year, draw)
    on_cotrimoxazole: Array | None = None  # (year, draw)
    untreated_by_cd4: Array | None = None  # (year, sex, 7 stages from over 500 down, draw): adults
    hiv_deaths: Array | None = None  # of any cause, among people with HIV
    hiv_net_migration: Array | None = None  # (year, sex, draw)
    #: (year, draw): people still on ART beyond the number or the percentage entered.
    art_surplus: Array | None = None
    mothers_infected: Array | None = None  # (year, draw): while pregnant or breastfeeding
    #: (year, pregnancy or breastfeeding, cause, draw). The mother was newly infected, had no ART,
    #: dropped out, or began ART late in, during or before her pregnancy.
    child_infections_by_cause: Array | None = None
    exposed_uninfected: Array | None = None  # (year, sex, age 0 to 14, draw)
    #: About the first draw, in the current language.
    warnings: tuple[str, ...] = ()
    #: The epidemic's years before the projection's first, if any. They make orphans too.
    earlier: Outcome | None = None


@dataclass(frozen=True, eq=False, repr=False)
class Results:
    """A projection's indicators, year by year.

    Attributes:
        title: The projection's title.
        method: `"classic"` or `"cd4"`.
        years: The year of each value in a series.
        draws: The number of runs behind the 95% ranges, or 0.
        warnings: What to know before using the figures, in the current language.

    These, `series`, `bounds` and `to_frame` are public. The rest is private.
    """

    projection: Projection
    keys: tuple[Key, ...]
    values: Array  # (key, year); NaN where a value has no meaning, such as a rate in an empty group
    #: Most serious first.
    warnings: tuple[Notice, ...] = ()
    #: Indicator to a caution that belongs beside its figures.
    cautions: Mapping[str, Notice] = field(default_factory=dict)
    #: Orphan indicator to (year, single age 0 to 17).
    orphans_by_age: Mapping[str, Array] = field(default_factory=dict)
    #: For a total, the titles of the projections summed. Its own inputs then mean nothing.
    parts: tuple[str, ...] = ()
    draws: int = 0
    lower: Array | None = None
    upper: Array | None = None
    #: The spans of ages that the run was asked to add to its rows.
    spans: tuple[str, ...] = ()
    #: Indicator to the single ages within which any span can be asked for, and the function of
    #: `draws` and `ages` that repeats this run to give it.
    any_span: Mapping[str, range] = field(default_factory=dict)
    rerun: Callable[..., Results] | None = None
    #: For a scenario, the same run without its changes.
    baseline: Results | None = None
    #: (year, key of COMPARED, draw), and the seed. Runs with one seed can be compared draw by draw.
    each_draw: Array | None = None
    seed: int = 0

    @property
    def title(self) -> str:
        return self.projection.title

    @property
    def method(self) -> str:
        return self.projection["method"]

    @property
    def years(self) -> range:
        return self.projection.years

    @property
    def _provisional(self) -> bool:
        """Whether a serious check fails."""
        return any(warning.level is Level.SERIOUS for warning in self.warnings)

    def _with_warnings(self, more: Iterable[str]) -> Results:
        return replace(self, warnings=most_serious_first([*self.warnings, *more]))

    @cached_property
    def _row_of(self) -> dict[Key, int]:
        return {key: row for row, key in enumerate(self.keys)}

    def _has(self, indicator: str, sex: str = "both", age: str = "all") -> bool:
        return (indicator, sex, age) in self._row_of or self._needs_rerun((indicator, sex, age))

    def _needs_rerun(self, key: Key) -> bool:
        """Whether this is a span of ages that can be given, and that the run was not asked for."""
        indicator, sex, span = key
        if key in self._row_of or not (ages := ages_in(span)):
            return False
        has_indicator = (indicator, sex, "0-14") in self._row_of
        return has_indicator and ages[-1] in self.any_span.get(indicator, ())

    @cached_property
    def _reruns(self) -> dict[tuple[str, int], Results]:
        return {}

    def _source_of(self, key: Key, draws: int) -> Results:
        """These results, or those of a second run with the span of ages that they lack."""
        if not (self.rerun and self._needs_rerun(key)):
            return self
        if (key[2], draws) not in self._reruns:
            self._reruns[key[2], draws] = self.rerun(draws=draws, ages=key[2:])
        return self._reruns[key[2], draws]

    def _range_is_ready(self, key: Key) -> bool:
        """False if `bounds` would first have to run the draws again."""
        return not (self.draws and self._needs_rerun(key)) or (key[2], self.draws) in self._reruns

    def _prepare_ranges(self, spans: tuple[str, ...], progress: Progress) -> None:
        """Run the draws again once, so that `bounds` can give all of `spans` at once."""
        assert self.rerun
        again = self.rerun(draws=self.draws, ages=spans, progress=progress)
        self._reruns.update({(span, self.draws): again for span in spans})

    def _row(self, key: Key) -> int:
        if key not in self._row_of:
            raise InputError(
                _("These results have no “{0}” for sex “{1}” and age “{2}”").format(*key)
            )
        return self._row_of[key]

    def series(self, indicator: str, sex: str = "both", age: str = "all") -> Array:
        """One indicator, year by year.

        Args:
            indicator: An id that `spectrum-py indicators` lists, such as `"aids_deaths"`.
            sex: `"both"`, `"male"` or `"female"`.
            age: `"all"`, `"0-14"`, `"15-49"`, `"15+"`, or any other span, such as `"10-19"` or
                `"50+"`. A span that `run` was not given costs a second run, with its draws.

        Returns:
            A new array with a value for each of `years`, and NaN where it has no meaning.
            Percentages run from 0 to 100.

        Raises:
            InputError: The method does not give this indicator for this sex and age.
        """
        source = self._source_of(key := (indicator, sex, age), draws=0)
        return source.values[source._row(key)].copy()

    def bounds(
        self, indicator: str, sex: str = "both", age: str = "all"
    ) -> tuple[Array, Array] | None:
        """The 95% range of a series. The arguments and errors are those of `series`.

        Returns:
            The lower and the upper bound in each year, or None if the run had no draws.
        """
        source = self._source_of(key := (indicator, sex, age), self.draws)
        row = source._row(key)
        if source.lower is None or source.upper is None:
            return None
        return source.lower[row].copy(), source.upper[row].copy()

    def _measures(self) -> Iterator[tuple[str, Array]]:
        yield "value", self.values
        if self.lower is not None and self.upper is not None:
            yield "lower", self.lower
            yield "upper", self.upper

    def to_frame(self) -> pandas.DataFrame:
        """Every result, as the long table that `--csv` writes.

        Returns:
            A pandas table with the columns `projection`, `indicator`, `sex`, `age`, `year` and
            `value`, and `lower` and `upper` if the run had draws. Blank values have no row.
        """
        import pandas

        row, column = np.nonzero(~np.isnan(self.values))
        keys = np.array(self.keys, dtype=object)
        columns: dict[str, Any] = {"projection": self.title}
        columns |= {name: keys[row, k] for k, name in enumerate(("indicator", "sex", "age"))}
        columns["year"] = column + self.years.start
        columns |= {name: values[row, column] for name, values in self._measures()}
        return pandas.DataFrame(columns)

    def __repr__(self) -> str:
        return f"<Results of {self.title!r}, {self.method} method>"

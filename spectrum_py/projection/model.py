"""The projection: every input, as one immutable value."""

from __future__ import annotations

import difflib
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, is_dataclass, replace
from typing import Any

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.projection.attachments import CurveDraws, ImportReport, Region, StoredResults
from spectrum_py.projection.changes import Change
from spectrum_py.projection.declaration import Input, Tab
from spectrum_py.projection.fit_record import Fit
from spectrum_py.projection.input_values import InputValues
from spectrum_py.projection.inputs import INPUTS
from spectrum_py.projection.surveillance import AgeSurvey, Group

EARLIEST_YEAR, LATEST_YEAR = 1950, 2100


def check_years(first_year: int, last_year: int) -> None:
    for year in (first_year, last_year):
        if not isinstance(year, int | np.integer) or not EARLIEST_YEAR <= year <= LATEST_YEAR:
            raise InputError(
                _("Years: {year} is not a year from {earliest} to {latest}").format(
                    year=year, earliest=EARLIEST_YEAR, latest=LATEST_YEAR
                )
            )
    if last_year <= first_year:
        raise InputError(
            _("Years: the last year, {last}, must come after the first, {first}").format(
                first=first_year, last=last_year
            )
        )


def declared(name: str) -> Input:
    if name not in INPUTS:
        near = difflib.get_close_matches(name, INPUTS, n=3, cutoff=0.3)
        raise InputError(
            _("No input is named “{name}”. Near names: {near}").format(
                name=name, near=", ".join(near) or "–"
            )
        )
    return INPUTS[name]


@dataclass(frozen=True, eq=False, repr=False)
class Projection(InputValues):
    """A country's inputs. An edit gives a new projection.

    Get one from `load` or `new_projection`.

    Attributes:
        title: The name shown in charts, tables and reports.
        first_year: The year of the base population.
        last_year: The last year projected.
        years: Every year from the first to the last.

    These, `projection[name]`, `with_values`, `with_title` and `with_source` are public. The rest
    is private.
    """

    title: str
    first_year: int
    last_year: int
    values: Mapping[str, Any] = field(default_factory=dict)
    #: Input name to the user's note on where it comes from.
    sources: Mapping[str, str] = field(default_factory=dict)
    #: Input name to year to what was entered for a year that is now outside the projection.
    shelved: Mapping[str, Mapping[int, Array]] = field(default_factory=dict)
    #: ISO 3166 alpha-3 code, and the UN variant if EasyProj gave the demography.
    country: str | None = None
    variant: str | None = None
    regions: tuple[Region, ...] = ()
    curve_draws: CurveDraws | None = None
    stored: StoredResults | None = None
    report: ImportReport | None = None
    #: Clinic and survey data, by region or sub-population.
    surveillance: tuple[Group, ...] = ()
    age_surveys: tuple[AgeSurvey, ...] = ()
    #: The fit to `surveillance` that made the curve.
    fit: Fit | None = None
    #: What makes this a scenario. Without them, it is the scenario's baseline.
    changes: tuple[Change, ...] = ()

    @classmethod
    def _build(
        cls, title: str, first_year: int, last_year: int, values: Mapping[str, Any], **rest: Any
    ) -> Projection:
        """A validated projection, with defaults for the stored inputs that `values` lacks."""
        check_years(first_year, last_year)
        years = range(first_year, last_year + 1)
        filled = {name: declared(name).validated(value, years) for name, value in values.items()}
        projection = cls(title, int(first_year), int(last_year), filled, **rest)
        for name, entry in INPUTS.items():
            if name not in filled and entry.default is not None:
                filled[name] = projection._default(entry)
        return projection

    @property
    def years(self) -> range:
        return range(self.first_year, self.last_year + 1)

    def _declared(self, name: str) -> Input:
        return declared(name)

    def with_values(self, **changes: Any) -> Projection:
        """A copy with inputs changed.

        Args:
            **changes: New values, by input name. One number fills a whole array.

        Raises:
            InputError: A name is unknown, or a value has the wrong shape or is out of range.

        Example:
            >>> prevented = projection.with_values(pmtct_percent=80)
        """
        checked: dict[str, Any] = {}
        views: dict[Input, Any] = {}
        for name, value in changes.items():
            entry = declared(name)
            if entry.write:
                views[entry] = entry.validated(value, self.years)
            else:
                checked[name] = entry.validated(value, self.years)
        values = {**self.values, **checked}
        result = replace(self, values=values)
        for name, entry in INPUTS.items():
            follows = name not in checked and not checked.keys().isdisjoint(entry.follows)
            if follows and self._is_default(name):
                values[name] = result._default(entry)
        for entry, value in views.items():
            assert entry.write
            result = result.with_values(**entry.write(result, value))
        return result

    def with_title(self, title: str) -> Projection:
        """A copy with another title."""
        return replace(self, title=str(title))

    def _is_default(self, name: str) -> bool:
        entry = INPUTS[name]
        return entry.default is not None and same(self[name], self._default(entry))

    def _inputs_of(self, tab: Tab) -> list[Input]:
        """The inputs of `tab` that the chosen method and options use; none if the tab is unused."""
        method = self["method"]
        return [
            entry
            for entry in (tab.inputs if method in tab.methods else ())
            if method in entry.methods and self._uses(entry) and self[entry.name] is not None
        ]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Projection) and same(self, other)

    def __repr__(self) -> str:
        return f"<Projection {self.title!r}, {self.first_year}–{self.last_year}>"


def same(a: Any, b: Any) -> bool:
    """Equality through dataclasses, mappings and arrays, in which a blank equals a blank."""
    if a is b:
        return True
    if isinstance(a, np.ndarray) or isinstance(b, np.ndarray):
        return a is not None and b is not None and np.array_equal(a, b, equal_nan=True)
    if isinstance(a, Mapping) and isinstance(b, Mapping):
        return a.keys() == b.keys() and all(same(a[key], b[key]) for key in a)
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(same, a, b))
    if is_dataclass(a) and type(a) is type(b):
        return all(same(getattr(a, f.name), getattr(b, f.name)) for f in fields(a))
    return bool(a == b or (a != a and b != b))

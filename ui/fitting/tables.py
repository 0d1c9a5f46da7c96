"""Surveillance data as values with declared inputs, which the editors' grid can show and edit."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, Self

import numpy as np

from spectrum_py.ages import Array
from spectrum_py.i18n import N_
from spectrum_py.projection.declaration import AGE_GROUP, PERCENT, SEX, Axis, Input
from spectrum_py.projection.surveillance import (
    FIRST_DATA_YEAR,
    LAST_DATA_YEAR,
    SURVEY_KINDS,
    AgeSurvey,
    Group,
    Observation,
    check_groups,
)

_TESTED = N_("Number tested")


def _percent(name: str, label: str, **rest: Any) -> Input:
    return Input(name, label, "", unit=PERCENT, maximum=100, blank_ok=True, **rest)


def _people(name: str, label: str, **rest: Any) -> Input:
    return Input(name, label, "", minimum=1, maximum=2e9, decimals=0, blank_ok=True, **rest)


def _given(cell: float) -> float | None:
    return None if math.isnan(cell) else float(cell)


class Editable:
    """These data have no source notes."""

    sources: ClassVar[Mapping[str, str]] = {}
    years: Sequence[int] = ()

    def with_source(self, name: str, note: str) -> Self:
        return self


@dataclass(frozen=True)
class GroupTable(Editable):
    """One kind of a group's data."""

    group: Group
    kind: str
    years: range

    @property
    def values(self) -> list[Observation]:
        return [each for each in self.group.observations if each.kind == self.kind]

    @property
    def names(self) -> tuple[str, ...]:
        """Of its rows."""
        return ()

    def inputs(self) -> Sequence[Input]:
        raise NotImplementedError

    def _with(self, values: Sequence[Observation]) -> Self:
        others = tuple(each for each in self.group.observations if each.kind != self.kind)
        group = replace(self.group, observations=(*others, *values))
        check_groups([replace(group, turnover=None)])
        return replace(self, group=group)


class ClinicTable(GroupTable):
    """Sites down and years across. The census has one row, with no name."""

    @property
    def names(self) -> tuple[str, ...]:
        return ("",) if self.kind == "census" else tuple(dict.fromkeys(v.name for v in self.values))

    def inputs(self) -> Sequence[Input]:
        axes = () if self.kind == "census" else (Axis("", self.names),)
        shape = {"axes": axes, "yearly": True}
        return _percent("percent", N_("Prevalence"), **shape), _people("tested", _TESTED, **shape)

    def __getitem__(self, name: str) -> Array:
        rows = {site: row for row, site in enumerate(self.names)}
        table = np.full((len(rows), len(self.years)), math.nan)
        for each in self.values:
            table[rows[each.name], self.years.index(each.year)] = getattr(each, name)
        return table[0] if self.kind == "census" else table

    def with_values(self, **changes: Array) -> Self:
        percents, tested = (np.atleast_2d(changes.get(n, self[n])) for n in ("percent", "tested"))
        values = []
        for row, site in enumerate(self.names):
            old = {each.year: each.used for each in self.values if each.name == site}
            on = not old or any(old.values())
            own = [
                Observation(
                    self.kind, site, year, _given(percent), _given(size), None, old.get(year, on)
                )
                for year, percent, size in zip(self.years, percents[row], tested[row], strict=True)
                if not (math.isnan(percent) and math.isnan(size))
            ]
            # An empty value keeps the site in the list.
            values += own or [Observation(self.kind, site, self.years[-1], None, used=on)] * bool(
                site
            )
        return self._with(values)


class SurveyTable(GroupTable):
    """A row for each survey."""

    @property
    def names(self) -> tuple[str, ...]:
        return tuple(each.name for each in self.values)

    def inputs(self) -> Sequence[Input]:
        axes = (Axis("", self.names),)
        limits: Any = {"minimum": FIRST_DATA_YEAR, "maximum": LAST_DATA_YEAR, "whole": True}
        label = N_("Prevalence") if self.kind == "survey" else N_("Incidence")
        return (
            Input("year", N_("Year"), "", axes=axes, decimals=0, **limits),
            _percent("percent", label, axes=axes),
            _percent("standard_error", N_("Standard error"), axes=axes),
            *[_people("tested", _TESTED, axes=axes)] * (self.kind == "survey"),
        )

    def __getitem__(self, name: str) -> Array:
        return np.array([getattr(each, name) for each in self.values], dtype=float)

    def with_values(self, **changes: Array) -> Self:
        values = self.values
        for name, column in changes.items():
            cells: list[Any] = [int(cell) if name == "year" else _given(cell) for cell in column]
            values = [
                replace(each, **{name: cell}) for each, cell in zip(values, cells, strict=True)
            ]
        return self._with(values)


class SizeTable(GroupTable):
    def inputs(self) -> Sequence[Input]:
        return (_people("size", N_("Population aged 15–49"), yearly=True),)

    def __getitem__(self, name: str) -> Array:
        sizes = dict(self.group.sizes)
        return np.array([sizes.get(year, math.nan) for year in self.years])

    def with_values(self, size: Array) -> Self:
        sizes = zip(self.years, size.tolist(), strict=True)
        return replace(self, group=replace(self.group, sizes=tuple(s for s in sizes if s[1] > 0)))


def table_of(group: Group, kind: str, years: range) -> GroupTable:
    """`kind` may also be `size`. The table covers `years`, and any others that have data."""
    if kind == "size":
        table, filled = SizeTable, [year for year, _people in group.sizes]
    else:
        table = SurveyTable if kind in SURVEY_KINDS else ClinicTable  # type: ignore[assignment]
        filled = [each.year for each in group.observations]
    first = max(years.start, 1985)
    return table(group, kind, range(min([first, *filled]), max([first, years[-1], *filled]) + 1))


_BY_AGE = (
    _percent("prevalence", N_("Prevalence"), axes=(SEX, AGE_GROUP), decimals=1),
    _percent("lower", N_("Lower limit"), axes=(SEX, AGE_GROUP), decimals=1),
    _percent("upper", N_("Upper limit"), axes=(SEX, AGE_GROUP), decimals=1),
    _people("tested", _TESTED, axes=(SEX, AGE_GROUP)),
)


@dataclass(frozen=True)
class AgeSurveyTable(Editable):
    survey: AgeSurvey
    names: ClassVar[tuple[str, ...]] = ()

    def inputs(self) -> Sequence[Input]:
        return _BY_AGE

    def __getitem__(self, name: str) -> Array:
        return getattr(self.survey, name)

    def with_values(self, **changes: Any) -> Self:
        return replace(self, survey=replace(self.survey, **changes))

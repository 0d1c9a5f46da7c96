"""What a companion model declares (`Model`), and a user's inputs to it (`Assumptions`)."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from functools import cached_property
from typing import Any

import numpy as np

from spectrum_py.content.blocks import Chart, Table
from spectrum_py.errors import InputError
from spectrum_py.i18n import _
from spectrum_py.projection.declaration import Input
from spectrum_py.projection.input_values import InputValues
from spectrum_py.projection.model import Projection, check_years, same
from spectrum_py.results import Results

Changes = Mapping[str, Any]


@dataclass(frozen=True)
class Button:
    """Fills inputs with values worked out from the others."""

    label: str
    changes: Callable[[Assumptions], Changes]


@dataclass(frozen=True)
class Page:
    """A tab of the screen, and a section of the printed assumptions."""

    label: str
    inputs: tuple[Input, ...]
    buttons: tuple[Button, ...] = ()
    #: The title of the result that comes into view with it, where only some depend on it.
    shows: str = ""


@dataclass(frozen=True)
class InputTable:
    """The inputs that make a model's spreadsheet: a column each, over the axis that they share."""

    columns: tuple[str, ...]
    #: Columns that a file may leave out. They then keep their values.
    optional: tuple[str, ...] = ()
    #: What else follows from a file that has been read.
    then: Callable[[Assumptions], Changes] = lambda inputs: {}


@dataclass(frozen=True)
class Transfer:
    """A change that the model can make to a projection."""

    label: str
    explanation: str
    #: Said afterwards, with the projection's `{title}`.
    done: str
    apply: Callable[[Assumptions, Projection], Projection]


@dataclass(frozen=True)
class Findings:
    """A model's results, translated and ready to show."""

    #: The main result, in a sentence or two.
    headline: str
    blocks: Sequence[Chart | Table]
    #: The rows of `--csv`, header first. Ids and numbers, the same in any language.
    records: Sequence[Sequence[str | int | float]]
    warnings: Sequence[str] = ()


@dataclass(frozen=True, eq=False)
class Model:
    """Text is English; pass it through `_` to show it."""

    name: str
    label: str
    purpose: str
    credit: str
    cautions: tuple[str, ...]
    pages: tuple[Page, ...]
    #: Runs the model. Raises InputError for inputs that are impossible together.
    findings: Callable[[Assumptions], Findings]
    table: InputTable | None = None
    #: Input name to the ends of its slider. A typed value may lie beyond them.
    sliders: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    #: The inputs that a projection gives for a year, and a sentence that says which they are.
    take: Callable[[Assumptions, Results, int], Changes] | None = None
    takes: str = ""
    send: Transfer | None = None
    #: Inputs that a file of version 1 does not have. They take their defaults.
    added_in_version_2: tuple[str, ...] = ()

    @cached_property
    def inputs(self) -> dict[str, Input]:
        return {entry.name: entry for page in self.pages for entry in page.inputs}

    def declared(self, name: str) -> Input:
        if name not in self.inputs:
            raise InputError(
                _("{model} has no input named “{name}”").format(model=_(self.label), name=name)
            )
        return self.inputs[name]

    def assumptions(self, **values: Any) -> Assumptions:
        """The defaults, but for `values`. Raises InputError."""
        filled: dict[str, Any] = {}
        result = Assumptions(self, filled)
        # Single values come first: the years, and so the shapes of arrays, depend on them.
        for entry in sorted(self.inputs.values(), key=lambda entry: entry.is_array):
            if entry.read:
                continue
            if entry.name in values:
                years = result.years if entry.is_array else ()
                filled[entry.name] = entry.validated(values.pop(entry.name), years)
            else:
                filled[entry.name] = result._default(entry)
        return result.with_values(**values)


@dataclass(frozen=True, eq=False)
class Assumptions(InputValues):
    """A model's inputs and source notes. As with a projection, an edit gives a new value."""

    model: Model
    values: Mapping[str, Any]
    sources: Mapping[str, str] = field(default_factory=dict)
    #: Yearly input to year to value, so that years taken away come back as they were. Not saved.
    shelved: Mapping[str, Mapping[int, float]] = field(default_factory=dict)

    @property
    def years(self) -> range:
        """The years of yearly inputs; none in a model that has no calendar."""
        if "first_year" not in self.model.inputs:
            return range(0)
        check_years(self["first_year"], self["last_year"])
        return range(self["first_year"], self["last_year"] + 1)

    def _declared(self, name: str) -> Input:
        return self.model.declared(name)

    def with_values(self, **changes: Any) -> Assumptions:
        """A copy with inputs changed. Added years take the nearest value. Raises InputError."""
        entries = [self.model.declared(name) for name in changes]
        single = {e.name: e.validated(changes[e.name]) for e in entries if not e.is_array}
        result = replace(self, values={**self.values, **single})
        if result.years != self.years:
            result = result._moved_from(self.years)
        arrays = {e: e.validated(changes[e.name], result.years) for e in entries if e.is_array}
        stored = {entry.name: array for entry, array in arrays.items() if not entry.write}
        result = replace(result, values={**result.values, **stored})
        for entry, view in arrays.items():
            if entry.write:
                # An unedited cell of a view must not undo an edit to the input behind it.
                unedited = np.isclose(view, self[entry.name], rtol=1e-9, atol=0)
                view = np.where(unedited, result[entry.name], view)
                result = result.with_values(**entry.write(result, view))
        return result

    def _moved_from(self, before: range) -> Assumptions:
        values, shelved = dict(self.values), dict(self.shelved)
        for name, entry in self.model.inputs.items():
            if entry.yearly:
                known = {**shelved.get(name, {}), **dict(zip(before, values[name], strict=True))}
                nearest = np.interp(self.years, sorted(known), [known[y] for y in sorted(known)])
                fill = np.full(len(nearest), np.nan) if entry.blank_ok else nearest
                moved = [known.get(year, fill[k]) for k, year in enumerate(self.years)]
                values[name], shelved[name] = entry.validated(moved, self.years), known
        return replace(self, values=values, shelved=shelved)

    @property
    def year_to_take(self) -> int:
        """The year to ask a projection for: the model's first if it has one, or else this year."""
        return self.years.start if self.years else date.today().year

    def taken_from(self, results: Results, year: int) -> Assumptions:
        """A copy with what the projection gives for `year`, each input noting its source."""
        if self.model.take is None:
            raise InputError(
                _("{model} takes nothing from a projection").format(model=_(self.model.label))
            )
        if year not in results.years:
            raise InputError(
                _("“{title}” does not cover {year}").format(title=results.title, year=year)
            )
        changes = self.model.take(self, results, year)
        taken = self.with_values(**changes)
        note = _("Taken from the projection “{title}” for {year}").format(
            title=results.title, year=year
        )
        for name in changes:
            # A note that the user wrote stays, under the new one.
            if note not in (earlier := self.sources.get(name, "")):
                taken = taken.with_source(name, f"{note}\n{earlier}".strip())
        return taken

    def findings(self) -> Findings:
        return self.model.findings(self)

    def in_use(self, page: Page) -> list[Input]:
        return [e for e in page.inputs if self._uses(e)]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Assumptions)
            and self.model is other.model
            and same(self.values, other.values)
            and self.sources == other.sources
        )

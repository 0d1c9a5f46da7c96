"""How an input is declared. Validation, files, grids and printed assumptions all read this."""

import itertools
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

import numpy as np

from spectrum_py.ages import FIVE_YEAR_GROUPS, Array
from spectrum_py.errors import InputError
from spectrum_py.i18n import N_, _, format_exact

METHODS = {"classic": N_("Classic method"), "cd4": N_("CD4 method")}
CLASSIC, CD4 = ("classic",), ("cd4",)
PERCENT = "%"
#: The `InputValues` that an input belongs to: a projection, or a companion model's assumptions.
Owner = Any


class ProjectionView(Protocol):
    """What defaults and presets may read of a `Projection`, which is itself made from them."""

    @property
    def country(self) -> str | None: ...

    @property
    def years(self) -> range: ...

    def __getitem__(self, name: str) -> Any: ...


@dataclass(frozen=True)
class Axis:
    label: str
    items: tuple[str, ...]


SEX = Axis(N_("Sex"), (N_("Male"), N_("Female")))
AGE = Axis(N_("Age"), (*map(str, range(80)), "80+"))
AGE_GROUP = Axis(N_("Age"), FIVE_YEAR_GROUPS)
ADULT_AGE_GROUP = Axis(N_("Age"), FIVE_YEAR_GROUPS[3:])
MOTHER_AGE_GROUP = Axis(N_("Age"), FIVE_YEAR_GROUPS[3:10])


@dataclass(frozen=True, eq=False)
class Input:
    """One input: a flag, a choice, a number, or an array shaped `(*axes, year)`.

    Labels, units and help are English; pass them through `_` to show them.
    """

    name: str
    label: str
    help: str
    #: A value, broadcast to the shape, or a function of the projection. None: absent until set.
    default: Any = None
    unit: str = ""
    axes: tuple[Axis, ...] = ()
    yearly: bool = False
    minimum: float = 0.0
    maximum: float = math.inf
    decimals: int = 2
    whole: bool = False
    #: Cells may be left empty (NaN).
    blank_ok: bool = False
    #: Id to label, for a choice.
    choices: Mapping[str, str] = field(default_factory=dict)
    methods: tuple[str, ...] = tuple(METHODS)
    #: False when other inputs make this one unused. Editors and reports then leave it out.
    when: Callable[[Owner], bool] | None = None
    #: A rule across cells: gives the cause, translated, or None.
    check: Callable[[Array, Sequence[int]], str | None] | None = None
    #: While it is unedited, the default is worked out again whenever one of these changes.
    follows: tuple[str, ...] = ()
    #: A view of stored inputs, not stored itself: `read` gives it, `write` gives their changes.
    read: Callable[[Owner], Any] | None = None
    write: Callable[[Owner, Any], Mapping[str, Any]] | None = None

    @property
    def is_flag(self) -> bool:
        return isinstance(self.default, bool)

    @property
    def is_array(self) -> bool:
        return bool(self.axes) or self.yearly

    def shape(self, years: Sequence[int]) -> tuple[int, ...]:
        return (*(len(axis.items) for axis in self.axes), *([len(years)] if self.yearly else []))

    def refusal(self, number: float) -> str | None:
        """Why one cell cannot contain `number`, or None if it can."""
        if math.isnan(number):
            return None if self.blank_ok else _("a number is needed")
        if math.isinf(number) or abs(number) > 1e15:
            return _("the number is too large")
        if self.whole and number != round(number):
            return _("{value} is not a whole number").format(value=format_exact(number))
        if self.minimum <= number <= self.maximum:
            return None
        low = number < self.minimum
        message = (
            _("{value} is below the minimum of {limit}")
            if low
            else _("{value} is above the maximum of {limit}")
        )
        return message.format(
            value=format_exact(number, grouped=not self.whole),
            limit=format_exact(self.minimum if low else self.maximum, grouped=not self.whole),
        )

    def validated(self, value: Any, years: Sequence[int] = ()) -> Any:
        """`value` in its stored form. Raises InputError with the place and the cause."""
        if self.is_flag:
            if not isinstance(value, bool | np.bool_):
                raise self._error(_("it must be true or false"))
            return bool(value)
        if self.choices:
            if not isinstance(value, str) or value not in self.choices:
                raise self._error(
                    _("“{value}” is not one of {choices}").format(
                        value=value, choices=", ".join(self.choices)
                    )
                )
            return value
        array = self._as_array(value, self.shape(years))
        self._check_cells(array, years)
        if self.check and (cause := self.check(array, years)):
            raise self._error(cause)
        if not self.is_array:
            return int(array) if self.whole else float(array)
        array.flags.writeable = False
        return array

    def _as_array(self, value: Any, shape: tuple[int, ...]) -> Array:
        try:
            array = np.array(value, dtype=float, order="C")
        except (TypeError, ValueError, OverflowError):
            raise self._error(_("it must contain numbers only")) from None
        if array.ndim == 0:
            return np.full(shape, array)
        if array.shape != shape:
            raise self._error(
                _("{expected} values are needed, not {found}").format(
                    expected=" × ".join(map(str, shape or (1,))),
                    found=" × ".join(map(str, array.shape)),
                )
            )
        return array

    def _check_cells(self, array: Array, years: Sequence[int]) -> None:
        good = (array >= max(self.minimum, -1e15)) & (array <= min(self.maximum, 1e15))
        if self.whole:
            good &= array == np.round(array)
        if self.blank_ok:
            good |= np.isnan(array)
        if not good.all():
            index = np.unravel_index(np.argmin(good), array.shape)
            items = [*(axis.items for axis in self.axes), years]
            place = [_(str(items[k][int(i)])) for k, i in enumerate(index)]
            raise self._error(self.refusal(float(array[index])) or "", place)

    def _error(self, cause: str, place: Sequence[str] = ()) -> InputError:
        where = ", ".join([_(self.label), *place])
        return InputError(_("{place}: {cause}").format(place=where, cause=cause))

    # As a grid, a yearly input has the years across; a table has its first axis across.

    @property
    def _first_axis_across(self) -> bool:
        return not self.yearly and len(self.axes) > 1

    def row_labels(self) -> list[str]:
        axes = self.axes[1:] if self._first_axis_across else self.axes
        if not axes:
            return [_(self.label)]
        return [" ".join(map(_, row)) for row in itertools.product(*(a.items for a in axes))]

    def column_labels(self, years: Sequence[int] = ()) -> list[str]:
        if self.yearly:
            return [str(year) for year in years]
        return list(map(_, self.axes[0].items)) if self._first_axis_across else [_(self.label)]

    def to_grid(self, value: Any) -> Array:
        """A fresh (row, column) array."""
        array = np.array(value, dtype=float)
        if self._first_axis_across:
            return array.reshape(len(array), -1).T
        return array.reshape(-1, array.shape[-1] if self.yearly else 1)

    def from_grid(self, grid: Array, years: Sequence[int] = ()) -> Array:
        return np.array(grid.T if self._first_axis_across else grid).reshape(self.shape(years))


@dataclass(frozen=True)
class Preset:
    """A button that fills inputs with standard values."""

    label: str
    changes: Callable[[ProjectionView], Mapping[str, Any]]
    methods: tuple[str, ...] = tuple(METHODS)
    #: Input name to the source note of its new value.
    notes: Callable[[ProjectionView], Mapping[str, str]] = lambda projection: {}
    #: Which values this projection gets, such as those of its region. It is added to the label.
    detail: Callable[[ProjectionView], str] | None = None

    def title(self, projection: ProjectionView) -> str:
        return f"{_(self.label)} ({self.detail(projection)})" if self.detail else _(self.label)


@dataclass(frozen=True)
class Tab:
    """A page of an editor, and a section of the printed assumptions."""

    id: str
    label: str
    inputs: tuple[Input, ...]
    #: The (indicator, age) that is charted beside the grid.
    effect: tuple[str, str]
    presets: tuple[Preset, ...] = ()
    methods: tuple[str, ...] = tuple(METHODS)


@dataclass(frozen=True)
class Editor:
    id: str
    label: str
    tabs: tuple[Tab, ...]
    needs_aim: bool = True

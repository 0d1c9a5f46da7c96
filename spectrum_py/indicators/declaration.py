"""How an indicator is declared. Menus, search, charts, tables and exports all read this."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from spectrum_py.ages import Array
from spectrum_py.i18n import N_
from spectrum_py.indicators.group_sums import ALL_AGES, SEXES, GroupSums
from spectrum_py.projection.attachments import Key
from spectrum_py.projection.declaration import METHODS

PEOPLE = N_("people")
PEOPLE_A_YEAR = N_("people a year")


@dataclass(frozen=True, eq=False)
class Indicator:
    """Labels, units and definitions are English; pass them through `_` to show them."""

    id: str
    label: str
    #: The menu groups that list it, its own first.
    groups: tuple[str, ...]
    definition: str
    #: Gives (year, sex, age, draw) over `sexes` and `ages`, or (year, draw) if each is single.
    compute: Callable[[GroupSums], Array]
    unit: str = PEOPLE
    sexes: tuple[str, ...] = ("both",)
    ages: tuple[str, ...] = ("all",)
    decimals: int = 0
    methods: tuple[str, ...] = tuple(METHODS)
    #: Inputs whose defaults are only the manual's example: its figures then carry a caution.
    needs: tuple[str, ...] = ()
    #: Adds up over regions. Other indicators are worked out again from the regions' people.
    additive: bool = False
    #: What to say if the projection lacks the data for it.
    without_data: str = ""

    @cached_property
    def keys(self) -> tuple[Key, ...]:
        return tuple((self.id, sex, age) for sex in self.sexes for age in self.ages)


def head_count(
    id: str,
    label: str,
    groups: tuple[str, ...],
    definition: str,
    ages: tuple[str, ...] = ALL_AGES,
    **rest: Any,
) -> Indicator:
    """The Outcome array named `id`, by sex and age."""
    return Indicator(
        id, label, groups, definition, lambda t: t.count(id, ages), sexes=SEXES, ages=ages, **rest
    )

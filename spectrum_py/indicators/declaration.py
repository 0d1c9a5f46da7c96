"""How an indicator is declared. Menus, search, charts, tables and exports all read this."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from spectrum_py.ages import AGES, Array, ages_in
from spectrum_py.i18n import N_
from spectrum_py.impacts.parents import CHILD_AGES
from spectrum_py.indicators.group_sums import ALL_AGES, BROAD_AGES, ORPHAN_AGES, SEXES, GroupSums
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

    @property
    def any_span_of(self) -> range:
        """The single ages within which any span can be asked for."""
        if self.ages[: len(BROAD_AGES)] == BROAD_AGES:
            return range(AGES)
        return range(CHILD_AGES if self.ages == ORPHAN_AGES else 0)

    def allows(self, span: str) -> bool:
        ages = ages_in(span)
        return bool(ages) and ages[-1] in self.any_span_of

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

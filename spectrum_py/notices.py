"""How a check is declared, and what it says when it fails. Every layer may use this.

Declare a `Check` once, at the top of the module that can detect the problem.
"""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from spectrum_py.i18n import N_


class Level(StrEnum):
    """How much a notice matters, most serious first."""

    SERIOUS = "serious"  # the main figures are probably wrong
    CAUTION = "caution"  # some figures may be wrong
    NOTE = "note"  # what was filled in or assumed


LEVEL_LABELS = {
    Level.SERIOUS: N_("Serious"),
    Level.CAUTION: N_("Caution"),
    Level.NOTE: N_("Note"),
}


class Notice(str):
    """A check's message, in the current language.

    It is a plain string with three more attributes. Public: `check`, the id of the check, and
    `level`. `tab` is the id of the editor's tab where it is mended, or empty.
    """

    check: str = "other"
    level: Level = Level.CAUTION
    tab: str = ""


@dataclass(frozen=True)
class Check:
    id: str
    level: Level
    #: The id of the tab that mends it. Empty if there is none, or if it depends on the input.
    tab: str = ""

    def notice(self, text: str, tab: str = "") -> Notice:
        """`text` is already translated. `tab` replaces the declared one."""
        notice = Notice(text)
        notice.check, notice.level, notice.tab = self.id, self.level, tab or self.tab
        return notice


def most_serious_first(texts: Iterable[str]) -> tuple[Notice, ...]:
    """Each once. Text that comes from no declared check counts as a caution."""
    notices = (text if isinstance(text, Notice) else Notice(text) for text in dict.fromkeys(texts))
    return tuple(sorted(notices, key=lambda notice: list(Level).index(notice.level)))

"""How far each step has come: done, using defaults, or needing attention."""

from collections.abc import Sequence
from enum import Enum

from spectrum_py.i18n import N_
from spectrum_py.notices import Level, Notice
from spectrum_py.projection import Projection

from ..app.findings import warnings_among
from .steps import Page, Step

#: The checks that only say that a default is still in use.
_OF_DEFAULTS = ("defaults_in_use", "tb_not_scaled")


class State(Enum):
    NONE = ""
    DONE = N_("Done")
    DEFAULTS = N_("Using defaults")
    ATTENTION = N_("Needs attention")
    PROVISIONAL = N_("Provisional")


def state_of(
    step: Step,
    pages: Sequence[Page],
    projection: Projection,
    notices: Sequence[Notice],
    others: int,
) -> State:
    """`pages` are those on offer. `others` counts the other open projections of its country."""
    levels = {notice.level for notice in notices}
    if step.id == "checks":
        return State.ATTENTION if levels - {Level.NOTE} else State.DONE
    if step.id in ("results", "report") and Level.SERIOUS in levels:
        return State.PROVISIONAL
    if step.id in ("results", "scenarios"):
        return State.DONE if step.id == "results" or others else State.NONE
    tabs = [page.tab for page in pages if page.tab]
    if not tabs:
        return State.NONE
    own = [notice for notice in notices if any(notice.tab == page.id for page in step.pages)]
    if any(notice.check not in _OF_DEFAULTS for notice in warnings_among(own)):
        return State.ATTENTION
    if any(notice.check in _OF_DEFAULTS for notice in own):
        return State.DEFAULTS
    inputs = (entry for tab in tabs for entry in projection._inputs_of(tab) if not entry.read)
    entered = any(not projection._is_default(entry.name) for entry in inputs)
    return State.DONE if entered else State.DEFAULTS

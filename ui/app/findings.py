"""Everything that the window has to say about a projection, as one list of notices."""

from collections.abc import Iterable

from spectrum_py.analysis.review import import_warnings
from spectrum_py.i18n import _
from spectrum_py.notices import Check, Level, Notice, most_serious_first
from spectrum_py.projection import EDITORS, Projection

from ..widgets.notice_list import IMPORT_PAGE
from .session import Document

CANNOT_RUN = Check("cannot_run", Level.SERIOUS)


def findings(document: Document) -> tuple[Notice, ...] | None:
    """Most serious first. None while the results are being calculated."""
    projection, results = document.projection, document.results
    if error := document.error:
        return (CANNOT_RUN.notice(error, _tab_named_in(error, projection)),)
    if results is None:
        return None
    on_import = (
        Check(n.check, n.level, IMPORT_PAGE).notice(n) for n in import_warnings(projection)
    )
    return most_serious_first([*results.warnings, *on_import])


def warnings_among(notices: Iterable[Notice]) -> list[Notice]:
    """Notes on what was filled in are not warnings."""
    return [notice for notice in notices if notice.level != Level.NOTE]


def _tab_named_in(error: str, projection: Projection) -> str:
    """A refusal starts with the name of the input or the tab at fault."""
    tabs = (
        tab.id
        for editor in EDITORS
        for tab in editor.tabs
        for entry in projection._inputs_of(tab)
        if error.startswith((_(entry.label), _(tab.label)))
    )
    return next(tabs, "prevalence" if projection["aim"] else "base_population")

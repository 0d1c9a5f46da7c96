"""Making scenarios from the open projections, and building them again."""

import datetime
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain, count

from PySide6.QtWidgets import QWidget

from spectrum_py import scenarios
from spectrum_py.engine import on_method, switch_warnings
from spectrum_py.i18n import N_, _, in_every_language
from spectrum_py.projection import Projection
from spectrum_py.projection.changes import Change
from spectrum_py.projection.differences import changed_inputs
from spectrum_py.projection.model import LATEST_YEAR
from spectrum_py.reports.years import last_estimate_year

from ..app.session import Document, Session
from ..widgets.messages import ask

NEEDS_CD4 = N_(
    "On the classic method, treatment does not lower transmission and cannot be taken away. The "
    "CD4 method models both. Moving changes the estimates, and Undo moves back."
)
_LEAST_YEARS = 5


@dataclass(frozen=True)
class Recipe:
    """What the builder edits. Without a title, one is made from the changes."""

    changes: Sequence[Change]
    last_year: int
    title: str = ""

    @classmethod
    def of(cls, scenario: Projection) -> "Recipe":
        """A title that names the changes is not kept, since an edit would make it untrue."""
        automatic = _plain_title(scenario) != scenario.title
        return cls(scenario.changes, scenario.last_year, "" if automatic else scenario.title)

    def applied_to(self, projection: Projection) -> Projection:
        """In place of any changes that it has. Raises InputError."""
        baseline = scenarios.baseline_of(projection).with_title(_plain_title(projection))
        title = self.title or projection.title * (tuple(self.changes) == projection.changes)
        return scenarios.with_changes(baseline, self.changes, title, self.last_year)


def titled(projection: Projection, label: str) -> str:
    return _("{place}: {cause}").format(place=_plain_title(projection), cause=label)


def short_title(scenario: Projection) -> str:
    return scenario.title.removeprefix(_plain_title(scenario)).lstrip(": \u00a0") or scenario.title


def _plain_title(projection: Projection) -> str:
    """A scenario's title, without any words on its changes that were added to it."""

    def endings() -> list[str]:
        labels = [_(ready.label) for ready in scenarios.READY_MADE.values()]
        labels += [change.words() for change in projection.changes]
        return [_("{place}: {cause}").format(place="", cause=label) for label in labels]

    found = (projection.title.find(text) for texts in in_every_language(endings) for text in texts)
    return projection.title[: min((at for at in found if at > 0), default=None)]


def usual_first_year(projection: Projection) -> int:
    return max(last_estimate_year(projection) + 1, datetime.date.today().year)


def usual_last_year(projection: Projection, changes: Sequence[Change]) -> int:
    """Far enough for the changes to show their effect."""
    ends = (max(c.first_year + _LEAST_YEARS - 1, c.last_year or 0) for c in changes)
    return min(max(projection.last_year, *ends), LATEST_YEAR)


def move_to_cd4(session: Session, document: Document) -> None:
    """Raises InputError."""
    remarks = switch_warnings(document.projection, "cd4")
    document.edit(on_method(document.projection, "cd4"), _("Move to the CD4 method"))
    session.message_given.emit(" ".join(remarks))


def is_on_cd4_or_moves(parent: QWidget, session: Session, document: Document) -> bool:
    if document.projection["method"] != "cd4":
        answers = {"move": _("Move to the CD4 method"), "cancel": _("Cancel")}
        if ask(parent, _(NEEDS_CD4), answers) != "move":
            return False
        move_to_cd4(session, document)
    return True


def differing_inputs(a: Document, b: Document) -> list[str]:
    changed = (entry for entry, _years in changed_inputs(a.projection, b.projection))
    return [_(entry.label) for entry in changed if entry.name != "art_cost"]


def origin_of(session: Session, document: Document) -> Document:
    """The open projection that a scenario was built from. Failing that, the document itself."""
    if not document.projection.changes:
        return document
    if document.built_from not in session.documents:
        # Saved files do not name each other, so the inputs must tell.
        plain = (each for each in session.documents if not each.projection.changes)
        document.built_from = next((d for d in plain if not differing_inputs(d, document)), None)
    return document.built_from or document


def add_scenario(session: Session, origin: Document, scenario: Projection) -> None:
    """Or go to the open one that is the same."""
    for document in session.documents:
        if document.projection.with_title(scenario.title) == scenario:
            session.set_current(document)
            return
    taken = {document.projection.title for document in session.documents}
    titles = chain([scenario.title], (f"{scenario.title} {number}" for number in count(2)))
    document = Document(scenario.with_title(next(t for t in titles if t not in taken)), kept=False)
    document.built_from = None if origin.projection.changes else origin
    session.add(document)

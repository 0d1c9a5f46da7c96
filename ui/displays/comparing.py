"""Setting a projection beside its copies."""

from spectrum_py import scenarios
from spectrum_py.i18n import _

from ..app.session import Document, Session


def add_copy_as_opened(session: Session) -> None:
    """Once. The copy is only for comparing, so the work goes on in the edited projection."""
    edited = session.current
    assert edited
    first = edited.draft.first
    copy = scenarios.duplicate(first, _("{title}, as opened").format(title=first.title))
    if all(document.projection != copy for document in session.documents):
        session.add(Document(copy))
        session.set_current(edited)


def compare_on_a_chart(session: Session) -> None:
    """The current projection and its copies, or else the other countries that are open."""
    from .indicator_display import IndicatorDisplay  # The charts would slow the start.

    own = session.of_current_country
    documents = own if len(own) > 1 else session.documents
    with_hiv = all(document.projection["aim"] for document in documents)
    display = IndicatorDisplay(session, "hiv_population" if with_hiv else "population")
    display.choose(other_countries=len(own) == 1)
    session.show_display(display)

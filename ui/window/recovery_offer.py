"""Offering back, at the start, the work that a crash left unsaved."""

from PySide6.QtCore import QDateTime, QLocale

from spectrum_py.i18n import _
from spectrum_py.projection import Projection

from ..app.recovery import LostSessions, LostWork, Recovery
from ..app.session import Document, UnsavedModel
from ..widgets.messages import ask
from .main_window import MainWindow


def offer_recovery(window: MainWindow, recovery: Recovery) -> None:
    left = LostSessions()
    try:
        if not (left.work or left.unreadable):
            return
        answers = {"recover": _("&Recover"), "discard": _("&Discard"), "later": _("Decide &later")}
        if not left.work:
            answers = {"discard": _("&Discard"), "later": _("Decide &later")}
        answer = ask(window, _question(left), answers)
        if answer == "discard":
            left.discard(unreadable_too=True)
        elif answer == "recover":
            for work in left.work:
                _reopen(window, work)
            # The old copies go only once this instance has its own.
            if recovery.keep_now():
                left.discard(unreadable_too=False)
    finally:
        left.release()


def _question(left: LostSessions) -> str:
    lines = [_("Spectrum-Py stopped before this work was saved:"), ""]
    for work in left.work:
        moment = QDateTime.fromSecsSinceEpoch(int(work.time))
        when = QLocale().toString(moment, QLocale.FormatType.ShortFormat)
        inputs = work.inputs
        title = inputs.title if isinstance(inputs, Projection) else _(inputs.model.label)
        lines.append(f"•  {title} ({when})")
    damaged = _("•  A copy that cannot be recovered. {cause}")
    return "\n".join([*lines, *(damaged.format(cause=cause) for cause in left.unreadable)])


def _reopen(window: MainWindow, work: LostWork) -> None:
    if not isinstance(work.inputs, Projection):
        window.menus.models.recover(UnsavedModel(work.inputs, work.path))
        return
    in_use = any(document.path == work.path for document in window.session.documents)
    window.session.add(Document(work.inputs, None if in_use else work.path, kept=False))

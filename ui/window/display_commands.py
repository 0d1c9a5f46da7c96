"""The Display menu's commands: finding and printing displays."""

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from spectrum_py.i18n import _

from ..app.session import Session
from ..displays.display import Display
from ..widgets.messages import show_message
from ..widgets.screen_size import fit_to_screen


def find_indicator(window: QWidget, session: Session) -> None:
    from ..displays.finder import IndicatorFinder

    dialog = QDialog(window)
    dialog.setWindowTitle(_("Find an indicator"))
    dialog.setProperty("help_topic", "displays")
    finder = IndicatorFinder(session, session.show_display)
    finder.opened.connect(dialog.accept)
    QVBoxLayout(dialog).addWidget(finder)
    finder.setFocus()
    fit_to_screen(dialog, 720, 540)
    dialog.exec()
    dialog.deleteLater()


def print_display(display: Display) -> None:
    from ..printing import print_sections

    if sections := display.sections():
        print_sections(sections, display.window())
    else:
        show_message(display, _("This display has no figures yet."))

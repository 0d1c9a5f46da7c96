"""Writing a projection's edits into a copy of its Spectrum file, after showing what will be."""

from pathlib import Path

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QVBoxLayout, QWidget

from spectrum_py.formats.io.outputs import check_outputs
from spectrum_py.formats.io.safe_write import write_atomically
from spectrum_py.formats.pjnz.writing import WrittenBack, check_has_origin, write_back
from spectrum_py.i18n import _
from spectrum_py.notices import Check, Level
from spectrum_py.projection import Projection

from ..app.background import in_background
from ..widgets.notice_list import NoticeList
from ..widgets.screen_size import fit_to_screen
from ..widgets.style import GAP, HEADING, bulleted, label, scrolling
from .file_dialogs import choose_to_open, choose_to_save, file_filter

_DIFFERS = Check("write_back", Level.CAUTION)


def ask_and_write_back(
    parent: QWidget, projection: Projection, likely: Path | None = None
) -> Path | None:
    """The file written, or None if the user gave up. Raises InputError.

    `likely` is the Spectrum file to suggest as the original.
    """
    check_has_origin(projection)
    title = _("Choose the Spectrum file that “{title}” came from").format(title=projection.title)
    kinds = file_filter(_("Spectrum files"), ".PJNZ", ".zip")
    original = choose_to_open(parent, title, kinds, likely)
    if original is None:
        return None
    text = _("Opening {file}…").format(file=original.name)
    copy = in_background(parent, text, lambda progress: write_back(projection, original))
    dialog = WriteBackDialog(parent, copy, projection.title)
    accepted = dialog.exec()
    dialog.deleteLater()
    if not accepted:
        return None
    name = original.with_name(_("{name} edited").format(name=original.stem) + ".PJNZ")
    path = choose_to_save(parent, _("Save the copy as"), name, {".PJNZ": _("Spectrum files")})
    if path:
        check_outputs([(str(path), "pjnz")], [str(original)])
        write_atomically(path, copy.data)
    return path


class WriteBackDialog(QDialog):
    def __init__(self, parent: QWidget | None, copy: WrittenBack, title: str) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Write back to a Spectrum file"))
        self.setProperty("help_topic", "files")
        page = QWidget()
        cards = QVBoxLayout(page)
        cards.setContentsMargins(0, 0, 0, 0)
        cards.setSpacing(GAP)
        self.warnings = NoticeList()
        cards.addWidget(label(title, HEADING, bold=True))
        cards.addWidget(self.warnings)
        self.warnings.set_notices([_DIFFERS.notice(line) for line in copy.warnings])
        for name, lines in (
            (_("Not written"), copy.not_written),
            (_("Written"), copy.written),
            (_("Notes"), copy.notes),
        ):
            if lines:
                cards.addWidget(bulleted(name, lines))
        cards.addStretch()

        roles, buttons = QDialogButtonBox.ButtonRole, QDialogButtonBox()
        buttons.addButton(_("&Save the copy…"), roles.AcceptRole).setDefault(True)
        buttons.addButton(_("Cancel"), roles.RejectRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        column = QVBoxLayout(self)
        column.addWidget(scrolling(page), 1)
        column.addWidget(buttons)
        fit_to_screen(self, 820, 560)

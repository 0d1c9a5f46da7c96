"""Reading last year's file, to see what has changed since."""

from collections.abc import Sequence

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QPlainTextEdit, QVBoxLayout, QWidget

from spectrum_py import api, engine
from spectrum_py.checks.last_round import input_changes, with_last_round
from spectrum_py.errors import Cancelled
from spectrum_py.i18n import _

from ..app.background import in_background
from ..dialogs.file_dialogs import choose_to_open, file_filter
from ..widgets.messages import plain_label
from .input_panel import InputPanel


def read_last_round(panel: InputPanel) -> str | None:
    title = _("Read last year's file…").rstrip("…")
    kinds = file_filter(_("Projections"), ".spectrum", ".PJNZ")
    if not (path := choose_to_open(panel, title, kinds)):
        return None
    reading = _("Reading “{file}”…").format(file=path.name)
    try:
        previous = in_background(panel, reading, lambda _progress: engine.run(api.load(path)))
    except Cancelled:
        return None
    projection = with_last_round(panel.draft.value, previous)
    changes = list(input_changes(projection, previous.projection))
    # The file itself is not kept, so the source note keeps the list for the report.
    note = "\n".join([projection.sources["last_round"], *changes])
    panel.draft.replace(projection.with_source("last_round", note), title, ["last_round"])
    if not changes:
        return _("No input differs from those of “{file}”.").format(file=path.name)
    dialog = ChangedInputsDialog(panel, changes)
    dialog.exec()
    dialog.deleteLater()
    return _("The inputs that differ from “{file}” are listed under Source.").format(file=path.name)


class ChangedInputsDialog(QDialog):
    def __init__(self, parent: QWidget, changes: Sequence[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("What has changed"))
        self.text = QPlainTextEdit("\n".join(changes), readOnly=True)
        self.text.setAccessibleName(self.windowTitle())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)
        note = _("Results that were revised by over a tenth are listed with the warnings.")
        layout = QVBoxLayout(self)
        for widget in (self.text, plain_label(note), buttons):
            layout.addWidget(widget)
        self.resize(680, 360)

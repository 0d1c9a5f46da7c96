"""The screen of any companion model: its inputs beside its results."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QAction, QCloseEvent, QKeySequence
from PySide6.QtWidgets import QHBoxLayout, QMenu, QMessageBox, QPushButton, QSplitter, QVBoxLayout

from spectrum_py.companions.files import SUFFIX, read_table, write_assumptions, write_table
from spectrum_py.companions.model import Assumptions, Transfer
from spectrum_py.companions.report import about, report
from spectrum_py.content.blocks import Chart, Section
from spectrum_py.errors import InputError
from spectrum_py.formats.io.outputs import stamp_of
from spectrum_py.i18n import _

from ..app.draft import Draft
from ..app.session import Session, UnsavedModel
from ..dialogs.changed_file import ask_if_changed
from ..dialogs.file_dialogs import (
    choose_to_open,
    choose_to_save,
    spreadsheet_filter,
)
from ..displays.display import Display
from ..grid.input_grid import push_button
from ..widgets.labels import PlainLabel
from ..widgets.messages import ask, errors_shown, message_box
from ..widgets.style import scrolling
from . import projection_link
from .findings_view import FindingsView
from .input_tabs import InputTabs
from .keys import OwnKeys


class ModelScreen(Display):
    open_requested = Signal()
    #: The screen, and its file's new path.
    saved_as = Signal(object, object)
    closed = Signal(object)

    def __init__(
        self, session: Session, inputs: Assumptions, path: Path | None = None, *, kept: bool = True
    ) -> None:
        """`kept` says that the inputs can be had again as they are: a file or the defaults."""
        super().__init__()
        self.setProperty("help_topic", "models")
        self._session, self.model, self.path = session, inputs.model, path
        self._stamp = stamp_of(path) if path else None
        self._saved = inputs if kept else None
        self._dragged: dict[str, float] = {}
        self.draft = Draft(inputs, self)
        self.tabs, self.results = InputTabs(self.draft), FindingsView()
        self.status = PlainLabel("muted")
        self.commands: dict[str, QAction] = {}
        splitter = QSplitter(childrenCollapsible=False)
        splitter.addWidget(self.tabs)
        splitter.addWidget(scrolling(self.results))
        splitter.setSizes([5200, 4800])
        column = QVBoxLayout(self)
        column.addLayout(self._command_row())
        column.addWidget(self.status)
        column.addWidget(splitter, 1)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        OwnKeys(self, [self.draft.undo_action, self.draft.redo_action, self._save_key()])

        # A burst of edits, such as a slider's, is worked out once.
        self._refresh = QTimer(self, singleShot=True, interval=0)
        self._refresh.timeout.connect(self._work_out)
        self.draft.changed.connect(self._follow_draft)
        self.tabs.currentChanged.connect(self._follow_page)
        for slider in self.tabs.sliders.values():
            slider.dragged.connect(self._preview)
            slider.dropped.connect(self._follow_draft)
        self._follow_draft()
        self._work_out()

    @property
    def inputs(self) -> Assumptions:
        return self.draft.value

    @property
    def modified(self) -> bool:
        return self.inputs != self._saved or bool(self.draft.problems) or self.tabs.has_typing

    def reopened(self) -> "ModelScreen":
        """A new screen that takes over these inputs, saved or not."""
        self._session.unsaved_models.pop(self, None)
        twin = ModelScreen(self._session, self.inputs, self.path)
        twin._saved, twin._stamp = self._saved, self._stamp
        twin._mark_changes()
        return twin

    def _command(self, name: str, text: str, work: Callable[[], object]) -> QAction:
        def attempt() -> None:
            if self.tabs.finish_typing():
                with errors_shown(self):
                    work()

        action = self.commands[name] = QAction(text, self)
        action.triggered.connect(attempt)
        return action

    def _save_key(self) -> QAction:
        # It is in no widget, so the key reaches it only through OwnKeys.
        action = self._command("save_key", "", self.save)
        action.setShortcut(QKeySequence.StandardKey.Save)
        return action

    def _menu_button(self, text: str, actions: list[QAction]) -> QPushButton:
        button = push_button(text)
        menu = QMenu(button)
        menu.addActions(actions)
        button.setMenu(menu)
        return button

    def _command_row(self) -> QHBoxLayout:
        add, model = self._command, self.model
        files = [
            add("open", _("Open a saved model…"), self.open_requested.emit),
            add("save_as", _("Save as…"), lambda: self.save(ask_where=True)),
        ]
        if model.table:
            axis = _(model.inputs[model.table.columns[0]].axes[0].label)
            read = _("Read the table “{axis}” from a spreadsheet…")
            write = _("Save the table “{axis}” to a spreadsheet…")
            files.append(add("read_table", read.format(axis=axis), self._read_table))
            files.append(add("write_table", write.format(axis=axis), self._write_table))
        files.append(add("defaults", _("Back to the defaults"), self._restore_defaults))
        links = [add("take", _("Take from a projection…"), self._take)] if model.take else []
        if transfer := model.send:
            links.append(add("send", f"{_(transfer.label)}…", lambda: self._send(transfer)))
        outputs = [
            add("copy", _("Copy what is shown"), self.copy),
            add("export", _("Export…"), self.save_as),
            add("print", _("Print preview…"), self.print_preview),
        ]
        save = add("save", _("Save"), self.save)
        self._undo = push_button(_("Undo"), self.draft.undo)
        self._redo = push_button(_("Redo"), self.draft.redo)
        row = QHBoxLayout()
        row.addWidget(push_button(save.text(), save.trigger, _("Save this model's inputs")))
        row.addWidget(self._menu_button(_("Inputs"), files))
        if links:
            row.addWidget(self._menu_button(_("Projection"), links))
        row.addWidget(self._undo)
        row.addWidget(self._redo)
        row.addStretch()
        row.addWidget(self._menu_button(_("Results"), outputs))
        row.addWidget(push_button(_("Cautions and credit"), self._about))
        return row

    def _follow_draft(self) -> None:
        self._dragged = {}
        self._refresh.start()
        self._undo.setEnabled(self.draft.undo_action.isEnabled())
        self._redo.setEnabled(self.draft.redo_action.isEnabled())
        self.status.say(_(self.model.purpose))
        self._mark_changes()

    def _follow_page(self, index: int) -> None:
        if title := self.model.pages[index].shows:
            self.results.choice.setCurrentText(_(title))

    def _mark_changes(self) -> None:
        if self.inputs == self._saved:
            self._session.unsaved_models.pop(self, None)
        else:
            self._session.unsaved_models[self] = UnsavedModel(self.inputs, self.path, self._stamp)
        title = _(self.model.label) + (f" – {self.path.stem}" if self.path else "")
        self.setWindowTitle(title + " *" * self.modified)

    def _preview(self, name: str, value: float) -> None:
        self._dragged = {name: value}
        self._refresh.start()

    def _refuse_unfinished(self) -> None:
        if problems := self.draft.problems:
            raise InputError(next(iter(problems.values())))

    def _work_out(self) -> None:
        self._refresh.stop()
        try:
            self._refuse_unfinished()
            self.results.set_findings(self.inputs.with_values(**self._dragged).findings())
        except InputError as error:
            self.results.set_refusal(str(error))

    def _update_now(self) -> None:
        self.tabs.finish_typing()
        if self._refresh.isActive():
            self._work_out()

    def sections(self) -> list[Section]:
        self._update_now()
        return report(self.inputs, self.results.findings) if self.results.findings else []

    def charts(self) -> list[Chart]:
        """A picture is of the chart in view. Paper and spreadsheets get everything."""
        self._update_now()
        return [self.results.block] if isinstance(self.results.block, Chart) else []

    def copy(self) -> None:
        if self.charts() or self.results.block is None:
            super().copy()
        else:
            self.results.table_view.copy()

    def save(self, *, ask_where: bool = False) -> bool:
        """False if the user cancels. Raises InputError."""
        self._refuse_unfinished()
        path = self.path
        answer = "other" if ask_where or path is None else ask_if_changed(self, path, self._stamp)
        if answer == "cancel":
            return False
        if answer == "other" or path is None:
            kinds = {SUFFIX: _("Spectrum-Py model")}
            path = choose_to_save(self, _("Save the model"), path or _(self.model.label), kinds)
            if path is None:
                return False
        write_assumptions(self.inputs, path)
        self.path, self._saved, self._stamp = path, self.inputs, stamp_of(path)
        self._mark_changes()
        self.status.say(_("Saved as “{file}”.").format(file=path.name))
        self.saved_as.emit(self, path)
        return True

    def _read_table(self) -> None:
        title = _("Fill from a spreadsheet")
        if path := choose_to_open(self, title, spreadsheet_filter()):
            self.draft.replace(read_table(self.inputs, path), title)
            self.status.say(_("Read from the file “{file}”.").format(file=path.name))

    def _write_table(self) -> None:
        self._refuse_unfinished()
        kinds = {".xlsx": _("Excel workbook"), ".csv": _("CSV file")}
        if path := choose_to_save(self, _("Save to a spreadsheet"), _(self.model.label), kinds):
            write_table(self.inputs, path)
            self.status.say(_("Saved as “{file}”.").format(file=path.name))

    def _restore_defaults(self) -> None:
        self.draft.drop_unfinished()
        self.draft.replace(self.model.assumptions(), _("Back to the defaults"))
        self.status.say(_("The defaults are back. Undo restores your inputs."))

    def _take(self) -> None:
        if taken := projection_link.take(self, self._session, self.inputs):
            self.draft.replace(taken, _("Take from a projection"))
            self.status.say(_("The projection's figures were taken. Undo restores your inputs."))

    def _send(self, transfer: Transfer) -> None:
        self._refuse_unfinished()
        if document := projection_link.send(self, self._session, self.inputs, transfer):
            self.status.say(_(transfer.done).format(title=document.projection.title))

    def _about(self) -> None:
        box = message_box(self, QMessageBox.Icon.Information, "\n\n".join(about(self.inputs)))
        box.exec()
        box.deleteLater()

    def may_close(self) -> bool:
        typed = self.tabs.finish_typing()
        if not self.modified:
            return True
        question = _("Save the inputs of “{model}” before closing?")
        answers = {"save": _("&Save"), "discard": _("Do &not save"), "cancel": _("Cancel")}
        answer = ask(self, question.format(model=self.windowTitle().removesuffix(" *")), answers)
        if answer == "save" and typed:
            with errors_shown(self):
                return self.save()
        return answer == "discard"

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.may_close())
        if event.isAccepted():
            self._session.unsaved_models.pop(self, None)
            self.closed.emit(self)

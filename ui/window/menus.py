"""The menu bar: every command, its key, and when it can be used."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from spectrum_py import api
from spectrum_py.i18n import N_, _
from spectrum_py.projection.declaration import Editor
from spectrum_py.projection.inputs import EDITORS

from ..app import appearance, settings
from ..app.session import Session
from ..companions.menu import fill_models_menu
from ..dialogs.about import show_about
from ..dialogs.help import show_help, show_help_on_focus
from ..displays.live_display import LiveDisplay
from ..displays.menu import fill_display_menu
from ..widgets.messages import plain_item
from .commands import Commands
from .display_commands import find_indicator, print_display
from .exports import Exports
from .projection_edits import ProjectionEdits, other_method
from .projection_files import ProjectionFiles
from .stage import Stage
from .status import RangesProgress
from .steps import STEPS

_Key = QKeySequence.StandardKey
_EDITORS = {
    "demography": N_("&Demography (DemProj)"),
    "epidemiology": N_("&Epidemiology"),
    "impacts": N_("&Impacts"),
    "orphans": N_("&Orphans"),
    "ranges": N_("&Plausibility ranges"),
}
_OTHER_METHOD = {
    "cd4": N_("Duplicate on the CD4 &method"),
    "classic": N_("Duplicate on the classic &method"),
}


class Menus(Commands):
    #: A language's code, or `system`.
    language_chosen = Signal(str)

    def __init__(
        self,
        window: QMainWindow,
        session: Session,
        files: ProjectionFiles,
        edits: ProjectionEdits,
        exports: Exports,
        stage: Stage,
        ranges: RangesProgress,
    ) -> None:
        super().__init__(window, stage.may_leave)
        self._window, self._session = window, session
        self._files, self._edits, self._exports = files, edits, exports
        self._stage, self._ranges = stage, ranges
        bar = window.menuBar()
        self._file(bar.addMenu(_("&File")))
        self._edit(bar.addMenu(_("&Edit")))
        self._display(bar.addMenu(_("&Display")))
        models = bar.addMenu(_("&Models"))
        self.models = fill_models_menu(models, self._session, self._session.show_display)
        self._windows(bar.addMenu(_("&Window")))
        self._options(bar.addMenu(_("&Options")))
        self._help(bar.addMenu(_("&Help")))

    def refresh(self) -> None:
        document = self._session.current
        active = self._stage.display
        have = {"display": active is not None, "anything": bool(active or document)}
        have["tab"] = active is not None and active is self._stage.results.workspace.active
        have["options"] = isinstance(active, LiveDisplay) and bool(active.offered())
        undo, redo = _("&Undo"), _("&Redo")
        if document:
            projection, stack = document.projection, document.undo_stack
            have |= {"projection": True, "aim": projection["aim"]}
            have |= {"method": projection["aim"] and not projection.changes}
            have |= {"report": projection.report is not None}
            have |= {"undo": stack.canUndo(), "redo": stack.canRedo()}
            if stack.canUndo():
                undo = _("&Undo: {edit}").format(edit=plain_item(stack.undoText()))
            if stack.canRedo():
                redo = _("&Redo: {edit}").format(edit=plain_item(stack.redoText()))
            self.actions["other_method"].setText(_(_OTHER_METHOD[other_method(projection)]))
        self.actions["undo"].setText(undo)
        self.actions["redo"].setText(redo)
        self.actions["show_ranges"].setChecked(settings.ranges_are_on())
        self._enable(have)

    def _on_document(self, command: Callable[..., object]) -> Callable[[], object]:
        return lambda: command(self._session.current)

    def _on_display(self, command: Callable[..., object]) -> Callable[[], object]:
        return lambda: command(self._stage.display)

    def _file(self, menu: QMenu) -> None:
        window, files, exports = self._window, self._files, self._exports
        add = partial(self._add, menu)
        add("new", _("&New projection…"), files.new, "Ctrl+N")
        add("open", _("&Open projection…"), files.choose_and_open, "Ctrl+O")
        self.recent = menu.addMenu(_("Open &recent"))
        self.recent.aboutToShow.connect(self._fill_recent)
        self.examples = menu.addMenu(_("Open an e&xample"))
        self.examples.aboutToShow.connect(self._fill_examples)
        for id, text, command, key in (
            ("save", _("&Save projection"), files.save, "Ctrl+S"),
            ("save_as", _("Save projection &as…"), files.save_as, "Ctrl+Shift+S"),
            ("close", _("&Close projection"), files.close, "Ctrl+Shift+W"),
        ):
            add(id, text, self._on_document(command), key, "projection")
        report = partial(self._stage.go_to, "import")
        add("import_report", _("&Import report"), report, needs="report")
        back = self._on_document(files.write_back)
        add("write_back", _("&Write back to a Spectrum file…"), back, needs="projection")

        menu.addSeparator()
        add("brief", _("&Brief as PDF…"), exports.brief, needs="projection")
        in_report = partial(self._add, self._submenu(menu, _("&Full report"), "projection"))
        in_report("report_a4", _("PDF on &A4 paper…"), partial(exports.report, "A4"))
        in_report("report_letter", _("PDF on &Letter paper…"), partial(exports.report, "Letter"))
        in_report("report_preview", _("&Preview and print…"), exports.preview_report)
        add("workbook", _("All results to &Excel…"), exports.workbook, needs="projection")
        add("csv", _("A&ll results to CSV…"), exports.long_csv, needs="projection")

        menu.addSeparator()
        for id, text, on_display, key in (
            ("save_display", _("Save &display as…"), lambda d: d.save_as(), "Ctrl+E"),
            ("preview", _("Print pre&view…"), lambda d: d.print_preview(), "Ctrl+Shift+P"),
        ):
            add(id, text, self._on_display(on_display), key, "display")
        add("print", _("&Print…"), self._print, "Ctrl+P", "anything")
        menu.addSeparator()
        add("quit", _("&Quit"), window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

    def _print(self) -> None:
        """The display or the screen in front. From one that has nothing to print, the brief."""
        display, step = self._stage.display, self._stage.step.id
        if display and (step == "results" or (step != "report" and display.sections())):
            print_display(display)
        else:
            self._exports.print_brief()

    def _fill_recent(self) -> None:
        paths = settings.recent_files()
        self._list_openable(self.recent, {str(path): str(path) for path in paths})
        if not paths:
            self.recent.addAction(_("No recent files")).setEnabled(False)

    def _fill_examples(self) -> None:
        self._list_openable(self.examples, api.examples())

    def _list_openable(self, menu: QMenu, titles: Mapping[str, str]) -> None:
        menu.clear()
        for number, (name, title) in enumerate(titles.items(), start=1):
            action = menu.addAction(f"&{number % 10}  {plain_item(title)}")
            action.triggered.connect(lambda _on=False, n=name: self._files.open_all([n]))

    def _edit(self, menu: QMenu) -> None:
        edits, add = self._edits, partial(self._add, menu)
        add("undo", "", self._on_document(lambda d: d.draft.undo()), _Key.Undo, "undo")
        redo = self._on_document(lambda d: d.draft.redo())
        add("redo", "", redo, "Ctrl+Y Ctrl+Shift+Z", "redo")
        copy = add(
            "copy", _("&Copy display"), self._on_display(lambda d: d.copy()), _Key.Copy, "display"
        )
        # Elsewhere the key belongs to the grids.
        copy.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        self._stage.results.addAction(copy)
        menu.addSeparator()
        add("details", _("&Projection…"), edits.details, "Ctrl+0", "projection")
        aids = None
        for editor in EDITORS:
            if editor.needs_aim and aids is None:
                aids = self._submenu(menu, _("&AIDS (AIM)"), "aim")
            self._add(
                aids or menu,
                editor.id,
                _(_EDITORS[editor.id]),
                partial(self._open_editor, editor),
                needs="aim" if editor.needs_aim else "projection",
            )
        menu.addSeparator()
        add(
            "duplicate",
            _("Duplicate as a &scenario"),
            edits.duplicate,
            "Ctrl+Shift+D",
            "projection",
        )
        add("without_aids", _("Duplicate &without AIDS"), edits.duplicate_without_aids, needs="aim")
        add(
            "other_method", _(_OTHER_METHOD["cd4"]), edits.duplicate_on_other_method, needs="method"
        )
        menu.addSeparator()
        turn = self._edits.select_next_projection
        add("next_projection", _("&Next projection"), turn, "F6", "projection")

    def _open_editor(self, editor: Editor) -> None:
        assert self._session.current
        in_use = self._session.current.projection._inputs_of
        self._stage.go_to(next(tab.id for tab in editor.tabs if in_use(tab)))

    def _display(self, menu: QMenu) -> None:
        add = partial(self._add, menu)
        add(
            "overview",
            _("Over&view"),
            self._stage.results.show_overview,
            "Ctrl+Shift+O",
            "projection",
        )
        add(
            "find",
            _("&Find an indicator…"),
            partial(find_indicator, self._window, self._session),
            "Ctrl+F",
            "projection",
        )
        configure = self._on_display(lambda display: display.configure())
        add("configure", _("Configure…"), configure, "Ctrl+K", "options")
        menu.addSeparator()
        fill_display_menu(menu, self._session, self._session.show_display)
        menu.addSeparator()
        add("show_ranges", _("Show 95% ran&ges"), self._toggle_ranges, "Ctrl+G").setCheckable(True)
        stop = add("cancel_ranges", _("Stop calc&ulating ranges"), self._ranges.cancel_all)
        stop.setEnabled(False)
        self._ranges.working.connect(stop.setEnabled)

    def _toggle_ranges(self) -> None:
        self._session.switch_ranges(not settings.ranges_are_on())

    def _windows(self, menu: QMenu) -> None:
        space, add = self._stage.results.workspace, partial(self._add, menu)
        for number, step in enumerate(STEPS, start=1):
            go = partial(self._stage.go_to, step.id)
            add(f"step_{step.id}", _(step.label), go, f"Ctrl+{number}", "projection")
        menu.addSeparator()
        menu.setObjectName("arrange")
        ways = {"tabs": _("&Tabs"), "tile": _("T&ile"), "cascade": _("C&ascade")}
        self._choices(menu, ways, space.arrangement, space.arrange)
        menu.addSeparator()
        turn = self._stage.turn_page
        add("next", _("&Next tab"), partial(turn, 1), _Key.NextChild, "anything")
        add("previous", _("&Previous tab"), partial(turn, -1), _Key.PreviousChild, "anything")
        dismiss = self._on_display(lambda display: display.dismiss())
        add("close_display", _("&Close display"), dismiss, "Ctrl+W Ctrl+F4", "tab")
        add("close_displays", _("Close a&ll displays"), space.close_all, needs="tab")
        menu.addSeparator()
        self._window_menu, self._listed = menu, QActionGroup(menu)
        menu.aboutToShow.connect(self._list_displays)

    def _list_displays(self) -> None:
        space = self._stage.results.workspace
        for action in self._listed.actions():
            self._listed.removeAction(action)
            self._window_menu.removeAction(action)
            action.deleteLater()
        for number, display in enumerate(space.displays, start=1):
            mark = f"&{number}" if number < 10 else str(number)
            title = plain_item(display.windowTitle().replace("[*]", ""))
            action = self._listed.addAction(self._window_menu.addAction(f"{mark}  {title}"))
            action.setCheckable(True)
            action.setChecked(display is space.active)
            action.triggered.connect(
                lambda _on=False, chosen=display: self._session.show_display(chosen)
            )

    def _options(self, menu: QMenu) -> None:
        languages, themes = menu.addMenu(_("&Language")), menu.addMenu(_("&Theme"))
        languages.setObjectName("language")
        themes.setObjectName("theme")
        names = {
            "en": "&English",
            "fr": "&Français (traduction automatique)",
            "es": "Esp&añol (traducción automática)",
            "pt": "&Português (tradução automática)",
        }
        self._choices(
            languages,
            {"system": _("As the &system"), **names},
            settings.recall("language", "system"),
            self.language_chosen.emit,
        )
        labels = {id: _(label) for id, label in appearance.THEMES.items()}
        self._choices(themes, labels, settings.recall("theme", "system"), appearance.choose_theme)

    def _help(self, menu: QMenu) -> None:
        window, add = self._window, partial(self._add, menu)
        add("help", _("&Help on this screen"), partial(show_help_on_focus, window), "F1")
        add("guide", _("&User guide"), partial(show_help, window, "start"))
        add("tutorial", _("&Tutorial"), partial(show_help, window, "tutorial"))
        add("glossary", _("&Glossary"), partial(show_help, window, "glossary"))
        menu.addSeparator()
        about = add("about", _("&About Spectrum-Py"), partial(show_about, window))
        about.setMenuRole(QAction.MenuRole.AboutRole)

"""The menu bar: every command, its key, and when it can be used."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QAction, QActionGroup, QKeySequence
from PySide6.QtWidgets import QMainWindow, QMenu

from spectrum_py import api, i18n
from spectrum_py.i18n import N_, _
from spectrum_py.projection.inputs import EDITORS

from ..app import appearance, settings
from ..app.session import Session
from ..companions.menu import fill_models_menu
from ..dialogs.about import show_about
from ..dialogs.help import show_help, show_help_on_focus
from ..displays.live_display import LiveDisplay
from ..displays.menu import fill_display_menu
from ..widgets.messages import plain_item
from .display_commands import DisplayCommands
from .exports import Exports
from .projection_edits import ProjectionEdits, other_method
from .projection_files import ProjectionFiles
from .status import RangesProgress

_Key = QKeySequence.StandardKey
_EDITORS = {
    "demography": N_("&Demography (DemProj)…"),
    "epidemiology": N_("&Epidemiology…"),
    "impacts": N_("&Impacts…"),
    "orphans": N_("&Orphans…"),
    "ranges": N_("&Plausibility ranges…"),
}
_OTHER_METHOD = {
    "cd4": N_("Duplicate on the CD4 &method"),
    "classic": N_("Duplicate on the classic &method"),
}


class Menus(QObject):
    #: A language's code, or `system`.
    language_chosen = Signal(str)

    def __init__(
        self,
        window: QMainWindow,
        session: Session,
        files: ProjectionFiles,
        edits: ProjectionEdits,
        exports: Exports,
        displays: DisplayCommands,
        ranges: RangesProgress,
    ) -> None:
        super().__init__(window)
        self._window, self._session = window, session
        self._files, self._edits, self._exports = files, edits, exports
        self._displays, self._ranges = displays, ranges
        #: Every command by its id, for the sidebar and the welcome screen.
        self.actions: dict[str, QAction] = {}
        #: What each needs: `projection`, `aim`, `report`, `display`, `options`, `undo`, `redo`.
        self._needs: dict[QAction, str] = {}
        bar = window.menuBar()
        self._file(bar.addMenu(_("&File")))
        self._edit(bar.addMenu(_("&Edit")))
        self._display(bar.addMenu(_("&Display")))
        models = bar.addMenu(_("&Models"))
        self.models = fill_models_menu(models, self._session, self._displays.show)
        self._windows(bar.addMenu(_("&Window")))
        self._options(bar.addMenu(_("&Options")))
        self._help(bar.addMenu(_("&Help")))

    def refresh(self) -> None:
        document = self._session.current
        active = self._displays.workspace.active
        have = {"display": active is not None}
        have["options"] = isinstance(active, LiveDisplay) and bool(active.offered())
        undo, redo = _("&Undo"), _("&Redo")
        if document:
            projection, stack = document.projection, document.undo_stack
            have |= {"projection": True, "aim": projection["aim"]}
            have |= {"report": projection.report is not None}
            have |= {"undo": stack.canUndo(), "redo": stack.canRedo()}
            if stack.canUndo():
                undo = _("&Undo: {edit}").format(edit=plain_item(stack.undoText()))
            if stack.canRedo():
                redo = _("&Redo: {edit}").format(edit=plain_item(stack.redoText()))
            self.actions["other_method"].setText(_(_OTHER_METHOD[other_method(projection)]))
        self.actions["undo"].setText(undo)
        self.actions["redo"].setText(redo)
        self.actions["show_ranges"].setChecked(
            bool(document and document.projection["show_ranges"])
        )
        for action, need in self._needs.items():
            action.setEnabled(have.get(need, False))

    def _add(
        self,
        menu: QMenu,
        id: str,
        text: str,
        command: Callable[[], object],
        key: str | _Key = "",
        needs: str = "",
    ) -> QAction:
        action = self.actions[id] = menu.addAction(text)
        action.setShortcuts(
            [QKeySequence(each) for each in key.split()]
            if isinstance(key, str)
            else QKeySequence.keyBindings(key)
        )
        action.triggered.connect(lambda: command())
        if needs:
            self._needs[action] = needs
        return action

    def _submenu(self, menu: QMenu, text: str, needs: str) -> QMenu:
        submenu = menu.addMenu(text)
        self._needs[submenu.menuAction()] = needs
        return submenu

    def _choices(
        self, menu: QMenu, labels: Mapping[str, str], chosen: str, choose: Callable[[str], object]
    ) -> None:
        group = QActionGroup(menu)
        for id, label in labels.items():
            action = self._add(menu, f"{menu.objectName()}_{id}", label, partial(choose, id))
            action.setCheckable(True)
            action.setChecked(id == chosen)
            group.addAction(action)

    def _on_document(self, command: Callable[..., object]) -> Callable[[], object]:
        return lambda: command(self._session.current)

    def _on_display(self, command: Callable[..., object]) -> Callable[[], object]:
        return lambda: command(self._displays.workspace.active)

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
        report = self._on_document(files.show_import_report)
        add("import_report", _("&Import report"), report, needs="report")

        menu.addSeparator()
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
            ("print", _("&Print…"), self._displays.print_display, "Ctrl+P"),
        ):
            add(id, text, self._on_display(on_display), key, "display")
        menu.addSeparator()
        add("quit", _("&Quit"), window.close, "Ctrl+Q").setMenuRole(QAction.MenuRole.QuitRole)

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
        add("undo", "", self._on_document(lambda d: d.undo_stack.undo()), _Key.Undo, "undo")
        redo = self._on_document(lambda d: d.undo_stack.redo())
        add("redo", "", redo, "Ctrl+Y Ctrl+Shift+Z", "redo")
        add("copy", _("&Copy display"), self._on_display(lambda d: d.copy()), _Key.Copy, "display")
        menu.addSeparator()
        add("details", _("&Projection…"), edits.details, "Ctrl+0", "projection")
        aids = None
        for number, editor in enumerate(EDITORS, start=1):
            if editor.needs_aim and aids is None:
                aids = self._submenu(menu, _("&AIDS (AIM)"), "aim")
            self._add(
                aids or menu,
                editor.id,
                _(_EDITORS[editor.id]),
                partial(edits.editor, editor.id),
                f"Ctrl+{number}",
                "aim" if editor.needs_aim else "projection",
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
        add("other_method", _(_OTHER_METHOD["cd4"]), edits.duplicate_on_other_method, needs="aim")
        menu.addSeparator()
        turn = self._edits.select_next_projection
        add("next_projection", _("&Next projection"), turn, "F6", "projection")

    def _display(self, menu: QMenu) -> None:
        add = partial(self._add, menu)
        add("overview", _("Over&view"), self._displays.show_overview, "Ctrl+Shift+O", "projection")
        add("find", _("&Find an indicator…"), self._displays.find_indicator, "Ctrl+F", "projection")
        configure = self._on_display(lambda display: display.configure())
        add("configure", _("Configure…"), configure, "Ctrl+K", "options")
        menu.addSeparator()
        fill_display_menu(menu, self._session, self._displays.show)
        menu.addSeparator()
        toggle = self._edits.toggle_ranges
        add("show_ranges", _("Show 95% ran&ges"), toggle, "Ctrl+G", "aim").setCheckable(True)
        stop = add("cancel_ranges", _("Stop calc&ulating ranges"), self._ranges.cancel_all)
        stop.setEnabled(False)
        self._ranges.working.connect(stop.setEnabled)

    def _windows(self, menu: QMenu) -> None:
        space, add = self._displays.workspace, partial(self._add, menu)
        menu.setObjectName("arrange")
        ways = {"tabs": _("&Tabs"), "tile": _("T&ile"), "cascade": _("C&ascade")}
        self._choices(menu, ways, space.arrangement, space.arrange)
        menu.addSeparator()
        add("next", _("&Next display"), space.activateNextSubWindow, _Key.NextChild, "display")
        previous = space.activatePreviousSubWindow
        add("previous", _("&Previous display"), previous, _Key.PreviousChild, "display")
        dismiss = self._on_display(lambda display: display.dismiss())
        add("close_display", _("&Close display"), dismiss, "Ctrl+W Ctrl+F4", "display")
        add("close_displays", _("Close a&ll displays"), space.close_all, needs="display")
        menu.addSeparator()
        self._window_menu, self._listed = menu, QActionGroup(menu)
        menu.aboutToShow.connect(self._list_displays)

    def _list_displays(self) -> None:
        space = self._displays.workspace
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
            action.triggered.connect(lambda _on=False, chosen=display: space.add(chosen))

    def _options(self, menu: QMenu) -> None:
        languages, themes = menu.addMenu(_("&Language")), menu.addMenu(_("&Theme"))
        languages.setObjectName("language")
        themes.setObjectName("theme")
        names = {code: f"&{name}" for code, name in i18n.LANGUAGES.items()}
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
        add("glossary", _("&Glossary"), partial(show_help, window, "glossary"))
        menu.addSeparator()
        about = add("about", _("&About Spectrum-Py"), partial(show_about, window))
        about.setMenuRole(QAction.MenuRole.AboutRole)

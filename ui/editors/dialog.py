"""An editor of a projection: a tab for each group of inputs that its method uses."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QScrollArea, QVBoxLayout, QWidget

from spectrum_py.i18n import _
from spectrum_py.projection import EDITORS
from spectrum_py.projection.declaration import METHODS

from ..app.session import Document
from ..widgets.labels import PlainLabel
from ..widgets.messages import plain_item, plain_label
from ..widgets.screen_size import fit_to_screen
from ..widgets.tabs import Tabs
from .draft_dialog import DraftDialog
from .effect import Effect
from .page import Page


class EditorDialog(DraftDialog):
    """Modal. OK makes all its changes one undoable step of the document."""

    def __init__(
        self,
        document: Document,
        editor_id: str,
        parent: QWidget | None = None,
        tab_id: str | None = None,
    ) -> None:
        super().__init__(document.projection, parent)
        self.document, projection = document, document.projection
        self.editor = next(editor for editor in EDITORS if editor.id == editor_id)
        self.setWindowTitle(
            " — ".join([_(self.editor.label), projection.title, _(METHODS[projection["method"]])])
        )
        self.setWindowFlag(Qt.WindowType.WindowMaximizeButtonHint)
        self.setProperty("help_topic", editor_id)
        self.effect = Effect(document, self.draft, editor_id == "ranges", self)
        self._tabs = [tab for tab in self.editor.tabs if projection._inputs_of(tab)]
        #: Built when first shown, so that the editor opens at once.
        self.pages: dict[str, Page] = {}
        self._current: Page | None = None
        self._open = True
        self.tabs = Tabs()
        for tab in self._tabs:
            holder = QWidget()
            QVBoxLayout(holder).setContentsMargins(0, 0, 0, 0)
            self.tabs.addTab(holder, plain_item(_(tab.label)))
        self.body.addWidget(self.tabs)
        self._add_warnings()
        if not self._tabs:
            self.body.addWidget(plain_label(_("This method uses none of this editor's inputs.")))

        self.tabs.setCurrentIndex(next((k for k, t in enumerate(self._tabs) if t.id == tab_id), 0))
        self.tabs.currentChanged.connect(self._show_page)
        self.draft.changed.connect(self._share_draft)
        self.draft.revisited.connect(self._bring_into_view)
        self.effect.changed.connect(self._list_warnings)
        fit_to_screen(self, 1320, 800)
        if self._tabs:
            self._show_page()

    def _add_warnings(self) -> None:
        """They have a place of their own, so that the table does not move when one comes."""
        self.warnings = PlainLabel("warning")
        self.warnings.setAlignment(Qt.AlignmentFlag.AlignVCenter)
        area = QScrollArea(widgetResizable=True)
        area.setFrameShape(QScrollArea.Shape.NoFrame)
        area.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        area.setFixedHeight(3 * self.fontMetrics().lineSpacing() + 2)
        area.setWidget(self.warnings)
        self.foot.insertWidget(2, area, 1)

    @property
    def page(self) -> Page:
        assert self._current
        return self._current

    def show_tab(self, tab_id: str) -> None:
        self.tabs.setCurrentIndex([tab.id for tab in self._tabs].index(tab_id))

    def _show_page(self) -> None:
        tab = self._tabs[self.tabs.currentIndex()]
        if self._current and self._current.tab is not tab and not self.finish_typing():
            self.show_tab(self._current.tab.id)
            self.finish_typing()
            return
        if tab.id not in self.pages:
            page = self.pages[tab.id] = Page(self.draft, tab, self.effect, self.document.projection)
            self.panels.append(page.panel)
            layout = self.tabs.currentWidget().layout()
            assert layout
            layout.addWidget(page)
            page.show()
            page.panel.follow_in_tab_order(self.tabs.tabBar())
        self._current = self.pages[tab.id]
        if not self.tabs.tabBar().hasFocus():  # There, the arrow keys go on through the tabs.
            self.page.panel.take_focus()
        self._list_warnings()

    def _bring_into_view(self, names: Sequence[str]) -> None:
        containing = [tab for tab in self._tabs if any(entry.name in names for entry in tab.inputs)]
        if containing and not any(tab is self.page.tab for tab in containing):
            self.show_tab(containing[0].id)
        self.page.panel.bring_into_view(names)

    def _share_draft(self) -> None:
        # A field that loses the keyboard as the window closes must not leave a draft behind.
        if self._open:
            self.document.draft = self.draft.value

    def _list_warnings(self) -> None:
        lines: list[str] = []
        if self._current and (results := self.effect.results):
            caution = results.cautions.get(self.page.charted[0])
            lines = list(dict.fromkeys([*results.warnings, *filter(None, [caution])]))
            # Only three lines show, so what the edits have brought about comes first.
            before = self.document.results.warnings if self.document.results else ()
            lines.sort(key=lambda line: line in before)
        self.warnings.say("\n".join(lines))

    def keep(self) -> bool:
        text = _("Edit {editor}").format(editor=_(self.editor.label))
        self.document.edit(self.draft.value, text)
        return True

    def done(self, result: int) -> None:
        if self._open:
            self._open = False
            self.effect.stop()
            self.document.draft = None
        super().done(result)

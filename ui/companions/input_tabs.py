"""A model's pages of inputs."""

from functools import partial

from PySide6.QtWidgets import QFrame, QScrollArea

from spectrum_py.companions.model import Button, Page
from spectrum_py.i18n import _

from ..app.draft import Draft
from ..editors.input_panel import InputPanel
from ..widgets.tabs import Tabs
from .sliders import FieldSlider


class InputTabs(Tabs):
    def __init__(self, draft: Draft) -> None:
        super().__init__()
        self._draft = draft
        self.panels: list[InputPanel] = []
        self.sliders: dict[str, FieldSlider] = {}
        for page in draft.value.model.pages:
            scroll = QScrollArea(widgetResizable=True)
            scroll.setFrameShape(QFrame.Shape.NoFrame)
            scroll.setWidget(self._panel(page))
            self.addTab(scroll, _(page.label))
        draft.revisited.connect(self._bring_into_view)

    def _panel(self, page: Page) -> InputPanel:
        draft = self._draft
        panel = InputPanel(draft, page.inputs, lambda: draft.value.in_use(page))
        panel.column.setContentsMargins(8, 6, 8, 4)
        for button in page.buttons:
            panel.add_button(_(button.label), partial(self._press, button))
        for name, field in panel.form.fields.items():
            if ends := draft.value.model.sliders.get(name):
                self.sliders[name] = FieldSlider(panel.form, field, *ends)
        self.panels.append(panel)
        return panel

    def _press(self, button: Button) -> str:
        before = self._draft.value
        changes = button.changes(before)
        self._draft.apply(changes, _(button.label))
        if self._draft.value == before:
            return _("Nothing needed changing.")
        labels = (_(before.model.inputs[name].label) for name in changes)
        return _("Filled in: {inputs}.").format(inputs=_("; ").join(labels))

    @property
    def has_typing(self) -> bool:
        return any(panel.has_typing for panel in self.panels)

    def finish_typing(self) -> bool:
        """Enter any value still being typed. If one is refused, show it and give False."""
        for index, panel in enumerate(self.panels):
            if not panel.finish_typing():
                self.setCurrentIndex(index)
                return False
        return True

    def _bring_into_view(self, names: list[str]) -> None:
        pages = enumerate(self._draft.value.model.pages)
        with_input = [at for at, page in pages if any(e.name in names for e in page.inputs)]
        if with_input and self.currentIndex() not in with_input:
            self.setCurrentIndex(with_input[0])

"""What a scenario gains or loses over a chosen period."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker
from PySide6.QtWidgets import (
    QComboBox,
    QHBoxLayout,
    QLabel,
    QSpinBox,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.content.blocks import Block, Chart, Section
from spectrum_py.i18n import _
from spectrum_py.notices import Level
from spectrum_py.projection import Projection
from spectrum_py.reports.captions import NOT_OFFICIAL, warnings_of
from spectrum_py.reports.charts.main_charts import main_charts
from spectrum_py.reports.documents.key_figures import serious_box
from spectrum_py.reports.scenarios.effects import (
    Effect,
    effect_highlights,
    effect_table,
    effect_text,
    effects,
    first_charted,
    titled,
    with_baselines,
)

from ..app.session import Document, Session
from ..displays.notice import Notice, NoticeView
from ..widgets.flow import FlowLayout
from ..widgets.messages import errors_shown
from ..widgets.style import GAP, button
from .answer_view import AnswerView
from .builder import BuilderDialog
from .change_row import year_field
from .making import NEEDS_CD4, Recipe, differing_inputs, move_to_cd4, origin_of, short_title


class EffectPane(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._scenarios: list[Document] = []
        self.document: Document | None = None
        self.effect: Effect | None = None
        #: The scenario's usual period, when the fields were last set from it.
        self._usual = range(0)
        self._charts: list[Chart] = []
        self.choice = QComboBox(minimumContentsLength=26)
        self.choice.setSizeAdjustPolicy(
            QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon
        )
        self.choice.setAccessibleName(_("Scenario"))
        self.choice.activated.connect(lambda k: session.set_current(self._scenarios[k]))
        self.first, self.last = year_field(_("First year"), 0), year_field(_("Last year"), 0)
        self.cost = QSpinBox(maximum=1_000_000, singleStep=10)
        self.cost.setKeyboardTracking(False)
        self.cost.setSpecialValueText("–")
        self.cost.setAccessibleName(_("Cost of a year of ART"))
        self.cost.valueChanged.connect(self._set_cost)
        for field in (self.first, self.last):
            field.valueChanged.connect(self.refresh)
        self._controls = QWidget()
        controls = FlowLayout(self._controls)
        for group in (
            (self.choice, button(_("Edit…"), self._edit, "pencil-simple")),
            (QLabel(_("Period")), self.first, self.last),
            (QLabel(_("A year of ART (US$)")), self.cost),
        ):
            controls.addWidget(_together(*group))
        self.banner, self.notice = NoticeView(banner=True), NoticeView(banner=False)
        self.banner.layout().setContentsMargins(0, 0, 0, 0)  # type: ignore[union-attr]
        self.answer, self._shown = AnswerView(), QStackedWidget()
        self._shown.addWidget(self.notice)
        self._shown.addWidget(self.answer.in_scroll_area())
        column = QVBoxLayout(self)
        column.setContentsMargins(0, 0, 0, GAP)
        column.addWidget(self._controls)
        column.addWidget(self.banner)
        column.addWidget(self._shown, 1)

    def refresh(self) -> None:
        self._choose_document()
        document, self.effect = self.document, None
        self._controls.setVisible(document is not None)
        if document and (results := document.results):
            self._show_effect(document, effects([results])[0])
        else:
            self.notice.set_notice(self._why_empty())
        self._shown.setCurrentIndex(bool(self.effect))
        self.banner.set_notice(self._what_to_mend())
        self.banner.setVisible(bool(self.banner.notice.text))

    def _choose_document(self) -> None:
        session, current = self._session, self._session.current
        self._scenarios = [
            d for d in session.documents if d.projection.changes and d.projection["aim"]
        ]
        own = [d for d in self._scenarios if current in (d, origin_of(session, d))]
        self.document = current if current in own else own[-1] if own else None
        titles = [short_title(document.projection) for document in self._scenarios]
        if titles != [self.choice.itemText(k) for k in range(self.choice.count())]:
            self.choice.clear()
            self.choice.addItems(titles)
        if self.document:
            self.choice.setCurrentIndex(self._scenarios.index(self.document))
            if (cost := round(self.document.projection["art_cost"])) != self.cost.value():
                with QSignalBlocker(self.cost):
                    self.cost.setValue(cost)

    def _why_empty(self) -> Notice:
        if self.document:
            return Notice(self.document.error or _("Calculating the results…"))
        current = self._session.current
        if current and current.projection["method"] != "cd4":
            return Notice(_(NEEDS_CD4), _("Move to the CD4 method"), partial(self._move, current))
        return Notice(
            _(
                "Choose a ready-made scenario, or build your own. You will see what it gains or "
                "loses against this projection, in lives and infections."
            )
        )

    def _move(self, document: Document) -> None:
        with errors_shown(self):
            move_to_cd4(self._session, document)

    def _show_effect(self, document: Document, effect: Effect) -> None:
        if effect.period != self._usual:
            self._usual = usual = effect.period
            for field, year in ((self.first, usual[0]), (self.last, usual[-1])):
                with QSignalBlocker(field):
                    field.setRange(usual[0], usual[-1])
                    field.setValue(year)
        first, last = sorted((self.first.value(), self.last.value()))
        self.effect = effect = replace(effect, period=range(first, last + 1))
        shown = with_baselines([effect.comparison.other])
        shown[-1] = titled(shown[-1], _("Scenario"))
        self._charts = main_charts(shown, first_charted([effect]))
        notes = effect.notes()
        if document.runner.awaits_ranges:
            notes.insert(0, _("The ranges are being calculated."))
        changed, outcome = effect_text(effect).paragraphs
        self.answer.set_answer(changed, outcome, effect_highlights(effect), self._charts[:2], notes)

    def _what_to_mend(self) -> Notice:
        if not (document := self.document):
            return Notice("")
        origin = origin_of(self._session, document)
        if origin is not document and (labels := differing_inputs(origin, document)):
            text = _("This scenario and “{title}” now have different inputs, such as: {input}.")
            text = text.format(title=origin.projection.title, input=labels[0])
            return Notice(text, _("Build it again"), partial(self._rebuild, document, origin))
        if document.results and (serious := warnings_of([document.results], Level.SERIOUS)):
            text = _("These figures are provisional. {warning}").format(warning=serious[0])
            return Notice(text, _("Checks"), partial(self._session.go_to, "checks"))
        return Notice("")

    def _rebuild(self, document: Document, origin: Document) -> None:
        with errors_shown(self):
            recipe = replace(Recipe.of(document.projection), title=document.projection.title)
            rebuilt = recipe.applied_to(origin.projection)
            cost = document.projection["art_cost"] or rebuilt["art_cost"]
            self._apply(document, rebuilt.with_values(art_cost=cost), _("Build it again"))

    def _edit(self) -> None:
        assert self.document
        document = self.document
        dialog = BuilderDialog(self, document.projection, Recipe.of(document.projection))
        if dialog.exec():
            self._apply(document, dialog.scenario, _("Scenario builder"))
        dialog.deleteLater()

    def _set_cost(self, cost: int) -> None:
        if document := self.document:
            priced = document.projection.with_values(art_cost=cost)
            self._apply(document, priced, _("Cost of a year of ART"))

    def _apply(self, document: Document, projection: Projection, text: str) -> None:
        # Undo and Save act on the current projection.
        document.edit(projection, text)
        self._session.set_current(document)

    def sections(self) -> list[Section]:
        if not (effect := self.effect):
            return []
        blocks: list[Block] = [
            *serious_box([effect.comparison.other]),
            effect_table(effect),
            *self._charts,
        ]
        return [Section(effect.name, blocks, _("Scenario"), _(NOT_OFFICIAL), one_page=True)]


def _together(*widgets: QWidget) -> QWidget:
    group = QWidget()
    row = QHBoxLayout(group)
    row.setContentsMargins(0, 0, GAP, 0)
    for widget in widgets:
        row.addWidget(widget)
    return group

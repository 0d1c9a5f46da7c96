"""Ready-made scenarios and the builder, beside what the current scenario does."""

from functools import partial

from PySide6.QtWidgets import QHBoxLayout, QLabel, QVBoxLayout, QWidget

from spectrum_py import scenarios
from spectrum_py.content.blocks import Section
from spectrum_py.i18n import _
from spectrum_py.projection.changes import Change

from ..app.session import Document, Session
from ..displays.screen import Screen
from ..widgets.messages import errors_shown
from ..widgets.style import GAP, SMALL, WIDE, button, heading, scrolling
from .builder import BuilderDialog
from .change_row import year_field
from .effect_pane import EffectPane
from .making import (
    Recipe,
    add_scenario,
    is_on_cd4_or_moves,
    origin_of,
    titled,
    usual_first_year,
    usual_last_year,
)

_ICONS = {"hold": "equals", "95-95-95": "target", "cut": "scissors", "interruption": "pause"}


class WhatIfScreen(Screen):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.setWindowTitle(_("Scenarios"))
        self._origin: Document | None = None
        self.first_year = year_field(_("Changes begin in"), 0)
        when = QHBoxLayout()
        when.addWidget(name := QLabel(_("Changes begin in")), 1)
        when.addWidget(self.first_year)
        name.setBuddy(self.first_year)
        side = QWidget()
        column = QVBoxLayout(side)
        column.setContentsMargins(0, 0, GAP, 0)
        column.setSpacing(GAP - 2)
        column.addWidget(heading(_("New scenario")))
        column.addLayout(when)
        for id, ready in scenarios.READY_MADE.items():
            made = button(_(ready.label), partial(self._add_ready_made, id), _ICONS.get(id, ""))
            column.addWidget(made)
        column.addSpacing(SMALL)
        column.addWidget(button(_("Build your own…"), self._build, "sliders"))
        column.addStretch()
        commands = scrolling(side)
        commands.setFixedWidth(side.sizeHint().width() + WIDE)
        self.pane = EffectPane(session)
        row = QHBoxLayout(self)
        row.setContentsMargins(WIDE, GAP, GAP, 0)
        row.addWidget(commands)
        row.addWidget(self.pane, 1)
        self.setFocusProxy(self.first_year)

    def refresh(self) -> None:
        assert self.session.current
        origin = origin_of(self.session, self.session.current)
        self.first_year.setMinimum(origin.projection.first_year + 1)
        if origin is not self._origin:
            self._origin = origin
            self.first_year.setValue(usual_first_year(origin.projection))
        self.pane.refresh()

    def sections(self) -> list[Section]:
        return self.pane.sections()

    def _add_ready_made(self, id: str) -> None:
        origin = self._origin
        assert origin
        ready = scenarios.READY_MADE[id]
        with errors_shown(self):
            if is_on_cd4_or_moves(self, self.session, origin):
                changes = ready.changes(self.first_year.value())
                title = titled(origin.projection, _(ready.label))
                recipe = Recipe(changes, usual_last_year(origin.projection, changes), title)
                add_scenario(self.session, origin, recipe.applied_to(origin.projection))

    def _build(self) -> None:
        origin = self._origin
        assert origin
        with errors_shown(self):
            if is_on_cd4_or_moves(self, self.session, origin):
                changes = [Change("adult-art", "scale", 0.7, self.first_year.value())]
                recipe = Recipe(changes, usual_last_year(origin.projection, changes))
                dialog = BuilderDialog(self, origin.projection, recipe)
                if dialog.exec():
                    add_scenario(self.session, origin, dialog.scenario)
                dialog.deleteLater()

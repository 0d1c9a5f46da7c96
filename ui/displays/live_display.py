"""A display that follows the open projections, and never lets old figures pass for current."""

import itertools
from collections.abc import Sequence
from dataclasses import replace
from typing import Any
from weakref import WeakKeyDictionary

from PySide6.QtCore import QSize, Qt, QTimer
from PySide6.QtGui import QAction, QContextMenuEvent, QPaintEvent, QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QMenu,
    QStackedWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from spectrum_py.content.blocks import Section
from spectrum_py.i18n import _
from spectrum_py.reports.captions import distinct, names_of
from spectrum_py.results import Results

from ..app.session import Document, Session
from ..tables.table_view import TableView
from ..widgets.flow import FlowLayout
from ..widgets.icons import icon
from ..widgets.style import SMALL, WIDE
from . import options
from .display import Display
from .notice import Notice, NoticeView
from .options import Option

#: Milliseconds for which old figures stay, marked as updating. Most runs end sooner, and
#: blanking the display for each would flicker.
STALE_DELAY = 400

_colours: WeakKeyDictionary[Document, int] = WeakKeyDictionary()


def colours_of(session: Session, documents: Sequence[Document]) -> list[int]:
    """A projection keeps its colour in every display for as long as it is open."""
    for document in session.documents:
        if document not in _colours:
            taken = {_colours.get(other) for other in session.documents}
            _colours[document] = next(k for k in itertools.count() if k not in taken)
    return [_colours[document] for document in documents]


def document_names(documents: Sequence[Document]) -> dict[Document, str]:
    """As in the legends, once there are results."""
    results = results_of(documents)
    titles = [document.projection.title for document in documents]
    names = names_of(results) if len(results) == len(documents) else distinct(titles)
    return dict(zip(documents, names, strict=True))


def results_of(documents: Sequence[Document]) -> list[Results]:
    return [document.results for document in documents if document.results is not None]


class LiveDisplay(Display):
    """A subclass gives `options`, `build` and `draw`, and adds its widgets to `pages`."""

    def __init__(self, session: Session, *subject: str) -> None:
        """`subject` is what the subclass was given after the session."""
        super().__init__()
        self.session, self._subject = session, subject
        #: What the user chose. `values` fills in the rest.
        self.settings: dict[str, Any] = {}
        self.banner, self.notice = NoticeView(banner=True), NoticeView(banner=False)
        self.banner.hide()
        self.pages = QStackedWidget()
        self.pages.addWidget(self.notice)
        self.fields: dict[str, QComboBox | QCheckBox] = {}
        self._holders: dict[str, QWidget] = {}
        self._offered: dict[str, Option] = {}
        self._outdated = True
        self._stale_timer = QTimer(self, singleShot=True, interval=STALE_DELAY)
        self._stale_timer.timeout.connect(self._say_working)
        self.column = QVBoxLayout(self)
        self.column.setContentsMargins(0, 0, 0, 0)
        self.column.setSpacing(0)
        self.column.addLayout(self._toolbar())
        self.column.addWidget(self.banner)
        self.column.addWidget(self.pages, 1)
        session.results_changed.connect(self.refresh)

    def documents(self) -> list[Document]:
        """The projections whose results it needs."""
        return self.session.documents

    def options(self) -> list[Option]:
        """Called only while a projection is open."""
        raise NotImplementedError

    def build(self, documents: list[Document], values: dict[str, Any]) -> list[Section] | Notice:
        """What to show for `documents`, all of which have results."""
        raise NotImplementedError

    def draw(self, sections: list[Section]) -> QWidget:
        """Fill a page, and return it."""
        raise NotImplementedError

    def reopened(self) -> "LiveDisplay":
        """A new display of the same thing, with the same settings."""
        twin = type(self)(self.session, *self._subject)
        twin.settings = dict(self.settings)
        twin.choose()
        return twin

    def advice(self) -> Notice:
        """For the banner above the figures."""
        return self.failure()

    def failure(self) -> Notice:
        """Why some projections have no results."""
        names, message = document_names(self.session.documents), _("{projection}: {cause}")
        failed = [document for document in self.documents() if document.error]
        return Notice("\n".join(message.format(projection=names[d], cause=d.error) for d in failed))

    def values(self) -> dict[str, Any]:
        return {option.name: option.resolve(self.settings) for option in self.options()}

    def choose(self, **settings: Any) -> None:
        self.settings |= settings
        self.refresh()

    def sections(self) -> list[Section]:
        content = self._content()
        if not isinstance(content, list):
            return []
        left_out = " ".join(self.failure().text.splitlines())
        return [replace(s, subtitle=s.subtitle or left_out) for s in content]

    def _content(self) -> list[Section] | Notice | None:
        """None while results are being calculated."""
        if not self.session.documents:
            return Notice(_("Open or create a projection to see its results here."))
        documents = self.documents()
        if any(document.results is None and not document.error for document in documents):
            return None
        ready = [document for document in documents if document.results is not None]
        return self.build(ready, self.values()) if ready else self.failure()

    def refresh(self) -> None:
        if self.visibleRegion().isEmpty():
            self._outdated = True
            self._show_notice(Notice(""))
        else:
            self._update_now()

    def _update_now(self) -> None:
        self._outdated = False
        self.show_options()
        content = self._content()
        self._status.setText(_("Updating…") if content is None else "")
        if content is None:
            if self.pages.currentWidget() is self.notice:
                self._say_working()
            elif not self._stale_timer.isActive():
                self._stale_timer.start()
        elif isinstance(content, Notice):
            self._show_notice(content)
        else:
            self._stale_timer.stop()
            self.banner.set_notice(self.advice())
            self.banner.setVisible(bool(self.banner.notice.text))
            page = self.draw(content)
            if self.pages.indexOf(page) < 0:
                self.pages.addWidget(page)
            self.pages.setCurrentWidget(page)

    def _say_working(self) -> None:
        self._show_notice(Notice(_("Calculating the results…")))

    def _show_notice(self, notice: Notice) -> None:
        self._stale_timer.stop()
        self.banner.hide()
        self.notice.set_notice(notice)
        self.pages.setCurrentWidget(self.notice)

    def showEvent(self, event: QShowEvent) -> None:
        if self._outdated:
            self._update_now()

    def paintEvent(self, event: QPaintEvent) -> None:
        # A display that another covered is never told that it is back in view.
        if self._outdated:
            QTimer.singleShot(0, self, self._update_now)

    def copy(self) -> None:
        page = self.pages.currentWidget()
        if isinstance(page, TableView) and self.sections():
            page.copy()
        else:
            super().copy()

    def offered(self) -> list[Option]:
        return options.with_a_choice(self.options()) if self.session.documents else []

    def configure(self) -> None:
        dialog = options.ConfigureDialog(self.offered(), self.settings, self)
        if dialog.exec():
            self.choose(**dialog.changes())
        dialog.deleteLater()

    def context_menu(self) -> QMenu:
        menu = QMenu(self)
        for option in self.offered():
            options.add_to_menu(menu, option, option.resolve(self.settings), self.choose)
        menu.addSeparator()
        menu.addActions([self._configure, self._copy])
        if self.charts():
            menu.addAction(_("Copy the figures"), self.copy_figures)
        menu.addActions(self._others)
        return menu

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = self.context_menu()
        menu.aboutToHide.connect(menu.deleteLater)
        menu.popup(event.globalPos())

    def _toolbar(self) -> QHBoxLayout:
        """The fields flow on to a second line, where a toolbar would cut or hide them."""
        self.field_row, self._status = FlowLayout(), QLabel()
        self._configure = QAction(icon("gear"), _("Configure…"), self)
        self._copy = QAction(icon("copy"), _("Copy"), self)
        self._others = [
            QAction(icon("export"), _("Export…"), self),
            QAction(icon("file-search"), _("Print preview…"), self),
        ]
        row = QHBoxLayout()
        row.setContentsMargins(WIDE, SMALL, WIDE, SMALL)
        row.setSpacing(SMALL)
        row.addLayout(self.field_row, 1)
        row.addWidget(self._status)
        actions = (self._configure, self._copy, *self._others)
        commands = (self.configure, self.copy, self.save_as, self.print_preview)
        self._buttons = [QToolButton() for _action in actions]
        for button, action, command in zip(self._buttons, actions, commands, strict=True):
            action.triggered.connect(command)
            button.setIconSize(QSize(18, 18))
            button.setDefaultAction(action)
            row.addWidget(button, alignment=Qt.AlignmentFlag.AlignTop)
        return row

    def show_options(self) -> None:
        offered = self.offered()
        self._configure.setEnabled(bool(offered))
        self._offered = {option.name: option for option in offered if option.on_toolbar}
        for name, option in self._offered.items():
            if name not in self.fields:
                self._add_field(option)
            options.fill_field(self.fields[name], option, option.resolve(self.settings))
        for name, holder in self._holders.items():
            holder.setVisible(name in self._offered)

    def _add_field(self, option: Option) -> None:
        self.fields[option.name] = field = options.new_field(option)
        field.setObjectName(option.name)
        changed = field.toggled if isinstance(field, QCheckBox) else field.currentIndexChanged
        changed.connect(self._field_changed)
        holder = self._holders[option.name] = QWidget()
        row = QHBoxLayout(holder)
        row.setContentsMargins(0, 0, 0, 0)
        if "year" in option.name:  # A bare year does not say what it is for.
            row.addWidget(QLabel(option.label))
        row.addWidget(field)
        self.field_row.addWidget(holder)
        for first, second in itertools.pairwise([*self.fields.values(), *self._buttons]):
            self.setTabOrder(first, second)

    def _field_changed(self) -> None:
        name = self.sender().objectName()
        self.choose(**{name: options.field_value(self.fields[name], self._offered[name])})

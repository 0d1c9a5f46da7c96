"""On a 1366×768 laptop, at 100% and 150%, every screen is whole and Tab goes all round it."""

from itertools import pairwise

import numpy as np
import pytest
from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtTest import QTest
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QBoxLayout,
    QComboBox,
    QLabel,
    QLineEdit,
    QPushButton,
    QRadioButton,
    QScrollArea,
    QTabBar,
    QWidget,
)

from spectrum_py import i18n, scenarios
from spectrum_py.companions import MODELS
from spectrum_py.engine import on_method
from spectrum_py.ui.dialogs.help import Guide
from spectrum_py.ui.dialogs.new_projection import NewProjectionDialog
from spectrum_py.ui.dialogs.projection_details import ProjectionDetailsDialog
from spectrum_py.ui.editors.survey_dialog import SurveyDialog
from spectrum_py.ui.editors.tab_tools import MortalityPatternDialog
from spectrum_py.ui.grid.grid_view import GridView
from spectrum_py.ui.widgets.country_picker import EasyProjDialog
from spectrum_py.ui.window.steps import STEPS

#: What the title bar and a task bar leave, at each scale.
ROOMS = {100: QSize(1342, 690), 150: QSize(910, 450)}


@pytest.fixture(params=[("en", 100), ("fr", 150)], ids=str)
def user(request):
    language, scale = request.param
    i18n.set_language(language)
    desk = request.getfixturevalue("desk")
    desk.room = ROOMS[scale]
    desk.window.resize(desk.room)
    return desk


@pytest.fixture(scope="module")
def short(botswana):
    return scenarios.change_years(botswana, 1995, 2008).with_values(range_draws=2)


def name(widget):
    text = widget.currentText() if isinstance(widget, QComboBox) else getattr(widget, "text", str)
    return f"{type(widget).__name__} {text() if callable(text) else text}"


def is_cut(widget):
    if isinstance(widget, QLabel) and widget.wordWrap():
        longest = max(map(widget.fontMetrics().horizontalAdvance, widget.text().split() or [""]))
        return longest > widget.width() or widget.heightForWidth(widget.width()) > widget.height()
    if isinstance(widget, QComboBox):
        return widget.fontMetrics().horizontalAdvance(widget.currentText()) + 24 > widget.width()
    if isinstance(widget, QScrollArea):
        return widget.horizontalScrollBar().maximum() > 0
    if widget.objectName() == "qt_toolbar_ext_button":
        return True
    if isinstance(widget, QTabBar):
        return widget.count() and widget.tabRect(widget.count() - 1).right() > widget.width()
    worded = isinstance(widget, QLabel | QAbstractButton) and len(widget.text()) > 1
    return worded and widget.sizeHint().boundedTo(widget.size()) != widget.sizeHint()


def clipped(window):
    for _turn in range(4):  # Nested layouts settle one after another.
        QApplication.processEvents()
    found = [name(w) for w in window.findChildren(QWidget) if w.isVisible() and is_cut(w)]
    return found + overlapping(window)


def overlapping(window):
    found = []
    for layout in window.findChildren(QBoxLayout):
        widgets = (layout.itemAt(k).widget() for k in range(layout.count()))
        shown = [widget for widget in widgets if widget and widget.isVisible()]
        found += [
            f"{name(a)} over {name(b)}"
            for a, b in pairwise(shown)
            if a.geometry().intersects(b.geometry())
        ]
    return found


def out_of_tabs_reach(window):
    window.activateWindow()
    assert QTest.qWaitForWindowActive(window.window())
    kinds = QAbstractButton | QComboBox | QLineEdit | GridView
    missed = {
        widget
        for widget in window.findChildren(QWidget)
        if isinstance(widget, kinds) and widget.focusPolicy() & Qt.TabFocus
        if widget.isVisible() and widget.isEnabled() and not widget.focusProxy()
        if not isinstance(widget, QRadioButton) or widget.isChecked()  # The rest take arrows.
    }
    for _press in range(3 * len(missed) + 40):  # The guide's links take some.
        focus = QApplication.focusWidget() or window
        missed.discard(focus)
        if not missed:
            break
        if isinstance(focus, GridView):
            QTest.keyClick(focus, Qt.Key_End)
        QTest.keyClick(focus, Qt.Key_Tab)
    return [f"no Tab to {name(widget)}" for widget in missed]


def faults(window):
    return clipped(window) + out_of_tabs_reach(window)


def faults_of_display(user):
    """Tab stays within a display, and the rail's steps have keys of their own."""
    display = user.settle()
    assert user.window.size() == user.room
    return clipped(user.window.toolbar) + faults(display)


def test_a_clipped_button_is_noticed(qtbot):
    qtbot.addWidget(window := QWidget())
    QPushButton("Far too long a label", window).resize(40, 30)
    window.resize(200, 100)
    window.show()
    assert clipped(window) == ["QPushButton Far too long a label"]


def test_the_main_window_and_its_displays(user, short):
    found = {"welcome": faults(user.window)}
    assert user.window.size() == user.room
    user.load(short.with_values(prevalence=np.full(14, np.nan)))
    found["no curve"] = faults_of_display(user)
    user.load(short)
    found["overview"] = faults_of_display(user)
    for entry in (
        "total/indicator/hiv_population",
        "total/pyramid/hiv_population",
        "total/summary/hiv_aids",
        "orphans/summary/orphans_by_age",
        "display/summary/ranges",
    ):
        user.window.findChild(QAction, entry).trigger()
        found[entry] = faults_of_display(user)
    assert {screen: wrong for screen, wrong in found.items() if wrong} == {}


def test_the_dialogs(user, short):
    window, document = user.window, user.load(short)
    user.show_tab("mortality_pattern")
    found = {}
    for dialog in (
        NewProjectionDialog(window),
        ProjectionDetailsDialog(window, document),
        EasyProjDialog(window, "BWA", "medium"),
        MortalityPatternDialog(user.panel),
        SurveyDialog(short, window),
        Guide(window),
    ):
        dialog.show()
        dialog.resize(user.room)
        too_large = [f"it is {dialog.size().toTuple()}"] * (dialog.size() != user.room)
        found[dialog.windowTitle()] = faults(dialog) + too_large
        dialog.hide()
    assert {screen: wrong for screen, wrong in found.items() if wrong} == {}


@pytest.mark.parametrize("method", ["classic", "cd4"])
def test_every_page_of_every_step(user, short, method):
    document, found = user.load(on_method(short, method)), {}
    for page in (page for step in STEPS for page in step.offered(document.projection)):
        user.show_tab(page.id)
        found[page.id] = faults_of_display(user) if page.id == "displays" else faults(user.window)
    assert {screen: wrong for screen, wrong in found.items() if wrong} == {}


def test_the_companion_models(user, short):
    user.load(short)  # The rail then takes its share of the width.
    found = {}
    for model in MODELS:
        user.window.menus.models.start(model)
        screen = user.window.workspace.active
        for tab in range(screen.tabs.count()):
            screen.tabs.setCurrentIndex(tab)
            found[model, tab] = faults_of_display(user)
        screen.dismiss()
    assert {screen: wrong for screen, wrong in found.items() if wrong} == {}

"""A user who works the real widgets, for tests/ui and tests/reference/ui."""

import gc

import pytest
import shiboken6
from PySide6.QtCore import QEvent, QItemSelection, QItemSelectionModel, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QAbstractButton, QApplication, QLineEdit, QMenu

from spectrum_py import scenarios
from spectrum_py.projection.curves import with_points
from spectrum_py.ui.app import appearance, settings
from spectrum_py.ui.app.session import Document
from spectrum_py.ui.window.application import Application, collect_garbage


class User:
    """Works a dialog with keys and clicks. Keys go to whichever widget has the keyboard."""

    def __init__(self, qtbot, dialog):
        self.qtbot, self.dialog = qtbot, dialog

    @property
    def panel(self):
        return self.dialog.panel

    @property
    def grid(self):
        return self.panel.grid

    @property
    def draft(self):
        return self.dialog.draft.value

    def activate(self):
        self.dialog.activateWindow()
        self.qtbot.waitUntil(self.dialog.isActiveWindow)

    def index(self, row, column):
        years = self.grid.model.sheet.years
        return self.grid.model.index(row, years.index(column) if column in years else column)

    def text(self, row, column):
        return self.index(row, column).data()

    def cell_centre(self, row, column):
        self.grid.view.scrollTo(self.index(row, column))
        return self.grid.view.visualRect(self.index(row, column)).center()

    def click_cell(self, row, column):
        self.activate()
        QTest.mouseClick(
            self.grid.view.viewport(), Qt.LeftButton, pos=self.cell_centre(row, column)
        )

    def select(self, first, last):
        self.click_cell(*first)
        block = QItemSelection(self.index(*first), self.index(*last))
        self.grid.view.selectionModel().select(block, QItemSelectionModel.ClearAndSelect)

    def key(self, key, modifier=Qt.NoModifier):
        assert QApplication.focusWidget(), "nothing has the keyboard"
        QTest.keyClick(QApplication.focusWidget(), key, modifier)

    def type(self, text):
        for letter in text:
            self.key({"\n": Qt.Key_Return, "\t": Qt.Key_Tab}.get(letter, letter))

    def enter(self, row, column, text):
        self.click_cell(row, column)
        self.type(text + "\n")

    def paste(self, row, column, text):
        self.click_cell(row, column)
        QApplication.clipboard().setText(text)
        self.key(Qt.Key_V, Qt.ControlModifier)

    def field(self, name):
        return self.panel.form.fields[name].control

    def fill(self, name, text):
        self.activate()
        self.field(name).setFocus()
        self.field(name).selectAll()
        self.type(text)

    def choose(self, name, choice):
        self.field(name).setCurrentIndex(self.field(name).findData(choice))

    def button(self, text, within=None):
        buttons = (within or self.dialog).findChildren(QAbstractButton)
        return next(b for b in buttons if b.text().replace("&", "") == text and b.isVisible())

    def press(self, text, within=None):
        QTest.mouseClick(self.button(text, within), Qt.LeftButton)

    def presses(self, text):
        """A step for the `answer` fixture."""
        return lambda dialog: self.press(text, dialog)

    def names(self, path):
        """A step that types `path` into a file dialog."""

        def step(dialog):
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(path))
            dialog.accept()

        return step


class WindowUser(User):
    """Works the main window. It is built anew when the language changes."""

    def __init__(self, qtbot):
        self.qtbot, self.application = qtbot, Application()
        self.session = self.application.session
        self.window.showNormal()
        self.window.resize(1366, 740)
        self.activate()

    @property
    def window(self):
        return self.application.window

    dialog = window

    @property
    def projection(self):
        return self.session.current.projection

    @property
    def titles(self):
        return [document.projection.title for document in self.session.documents]

    @property
    def document(self):
        return self.session.current

    draft = projection

    @property
    def screen(self):
        return self.window.stage.screen_shown

    @property
    def page(self):
        """Of the editor that is shown."""
        return self.screen.page

    @property
    def panel(self):
        return self.page.panel

    def step(self, name):
        """Click a step on the rail."""
        rail = self.window.stage.rail
        (item,) = rail.findItems(name, Qt.MatchExactly)
        QTest.mouseClick(rail.viewport(), Qt.LeftButton, pos=rail.visualItemRect(item).center())
        QApplication.processEvents()

    def show_tab(self, tab_id):
        self.session.go_to(tab_id)
        QApplication.processEvents()

    def effect(self):
        """The series of the effect chart, once the results have come."""
        self.settle()
        return {series.label: series for series in self.page.effect_chart.chart.series}

    def action(self, *labels):
        """The menu entry at the end of that path."""
        actions = self.window.menuBar().actions()
        menus = {menu.menuAction(): menu for menu in self.window.findChildren(QMenu)}
        for label in labels:
            (action,) = (a for a in actions if a.text().replace("&", "").rstrip("…") == label)
            if menu := menus.get(action):
                menu.aboutToShow.emit()
                actions = menu.actions()
        return action

    def menu(self, *labels):
        action = self.action(*labels)
        assert action.isEnabled(), labels
        action.trigger()
        # What the event loop would do between two of a user's commands.
        QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
        QApplication.processEvents()

    def load(self, projection):
        self.session.add(Document(projection))
        self.settle()
        return self.session.current

    def settle(self):
        """The display in front, once every projection has its results or its error."""
        documents = self.session.documents
        self.qtbot.waitUntil(lambda: all(d.results or d.error for d in documents), timeout=60000)
        display = self.window.stage.display
        self.qtbot.waitUntil(lambda: not getattr(display, "_outdated", False))
        return display


@pytest.fixture
def desk(qtbot):
    """The user of a whole application."""
    user, unanswered = WindowUser(qtbot), []

    def give_up():
        if dialog := QApplication.activeModalWidget():
            unanswered.append(dialog.windowTitle())
            dialog.done(0)

    # A dialog that no test expects must fail that test, not hang it.
    watchdog = QTimer(interval=120_000, timeout=give_up)
    watchdog.start()
    yield user
    watchdog.stop()
    for document in list(user.session.documents):
        user.session.remove(document)
    user.application.recovery.release()
    user.window.hide()
    user.window.deleteLater()
    user.application.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
    appearance.apply_language("en")
    assert not unanswered


@pytest.fixture(scope="session")
def botswana():
    projection = scenarios.create("Botswana", 1980, 2010, "BWA")
    return with_points(projection, "prevalence", {1980: 0, 1990: 6.1, 2000: 27, 2010: 23})


@pytest.fixture
def user_of(qtbot):
    return lambda dialog: User(qtbot, dialog)


@pytest.fixture(autouse=True)
def home(tmp_path_factory, monkeypatch):
    """Settings and recovery files go here, never to the user's own."""
    folder = tmp_path_factory.mktemp("home")
    monkeypatch.setenv("SPECTRUM_PY_HOME", str(folder))
    settings.switch_ranges(False)  # They are slow. A test that needs them switches them on.
    return folder


@pytest.fixture(autouse=True)
def garbage_on_this_thread():
    """As in the application. Left to itself, Python may free a widget on a worker's thread."""
    gc.disable()
    yield
    # Windows left behind would make each later change of theme take many seconds.
    for window in QApplication.topLevelWidgets():
        if window.parent() is None and shiboken6.ownedByPython(window):
            window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.DeferredDelete)
    collect_garbage()
    gc.enable()


@pytest.fixture
def answer(qapp):
    """`answer(*steps)` calls each step with the next modal dialog, which the step must close.

    A step may itself call `answer`, for the dialogs that it opens.
    """
    waiting, in_hand, failures, timers = [], [], [], []

    def look():
        dialog = QApplication.activeModalWidget()
        if not waiting or dialog is None or dialog in in_hand or dialog.property("in_progress"):
            return
        in_hand.append(dialog)
        try:
            waiting.pop(0)(dialog)
        except BaseException as failure:
            failures.append(failure)
            dialog.done(0)
        finally:
            in_hand.pop()

    def expect(*steps):
        waiting[:0] = steps
        # A timer does not fire again while its own slot runs, so each call has its own.
        timers.append(QTimer(interval=5, timeout=look))
        timers[-1].start()

    yield expect
    for timer in timers:
        timer.stop()
    if failures:
        raise failures[0]
    assert not waiting, "a dialog that was expected never opened"


@pytest.fixture
def edit(desk, botswana, monkeypatch):
    """`edit(editor_id, tab_id)` opens a projection at an editor's tab, and gives the user."""

    monkeypatch.setattr(desk.window.stage.results, "show_overview", lambda: None)  # It is slow.

    def open_editor(editor_id, tab_id=None, projection=botswana):
        desk.session.add(Document(projection))
        desk.show_tab(tab_id) if tab_id else desk.window.menus.actions[editor_id].trigger()
        desk.settle()
        QApplication.processEvents()
        return desk

    yield open_editor
    QApplication.clipboard().clear()


@pytest.fixture
def show(qtbot):
    """The window's callback. `show.last` is the display that it was given."""

    def show(display):
        qtbot.addWidget(display)
        display.resize(900, 560)
        display.show()
        show.last = display
        return display

    return show

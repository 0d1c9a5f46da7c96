"""Every word in the window comes from the catalogue, and French keys and dialogs work."""

import dataclasses
import re
import string

import pytest
from PySide6.QtCore import QLocale, Qt
from PySide6.QtGui import QAction, QTextDocumentFragment
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QComboBox,
    QDialogButtonBox,
    QFileDialog,
    QGroupBox,
    QHeaderView,
    QLabel,
    QLineEdit,
    QMenu,
    QMessageBox,
    QTabBar,
    QWidget,
)
from update_translations import extract

import spectrum_py
from spectrum_py import i18n
from spectrum_py.companions import MODELS
from spectrum_py.engine import on_method
from spectrum_py.reports.documents.report import full_report
from spectrum_py.scenarios.year_change import change_years
from spectrum_py.ui.app import appearance
from spectrum_py.ui.charts.chart_view import ChartView
from spectrum_py.ui.displays.catalogue import catalogue
from spectrum_py.ui.editors.input_panel import InputPanel
from spectrum_py.ui.editors.marriage_table import MarriageTable
from spectrum_py.ui.window.steps import STEPS

CYRILLIC = str.maketrans(string.ascii_letters, "".join(map(chr, range(0x410, 0x410 + 52))))
#: Names, keys, Qt's stock words and a WHO region's countries, which are rightly not marked.
NAMES = re.compile(
    r"Spectrum(-Py)?|CD4|DemProj|English|\w+ \(tradu\w+ autom\w+\)|Botswana"
    r"|\b(Ctrl|Maj|OK|Annuler|Fermer)\b"
    r"|Défiler vers la \w+|\b(AFR|AMR|EMR|EUR|SEAR|WPR) [A-E](: .*)?"
)


def disguised(message):
    """In another alphabet, so that any Latin word on the screen has missed the catalogue."""
    parts = re.split(r"(\{.*?\})", message)
    return "".join(part if part.startswith("{") else part.translate(CYRILLIC) for part in parts)


@pytest.fixture(scope="module")
def pseudo_catalogue():
    return {message: disguised(message) for message in extract()}


@pytest.fixture
def speaking(request, monkeypatch, qapp):
    """`speaking(language)` starts the application. `pseudo` is French with disguised words."""

    def start(language):
        if language == "pseudo":
            words = request.getfixturevalue("pseudo_catalogue")
            monkeypatch.setattr(i18n, "_catalogue", lambda _code: words)
        i18n.set_language("fr" if language == "pseudo" else language)
        return request.getfixturevalue("desk")

    yield start
    appearance.apply_language("en")


def example(method="cd4"):
    return change_years(spectrum_py.load("botswana"), 1980, 1995).with_values(method=method)


def content_texts(content):
    """Of a chart, a table or a report."""
    if isinstance(content, str):
        yield content
    elif dataclasses.is_dataclass(content):
        shown = (value for name, value in vars(content).items() if name not in ("kind", "style"))
        yield from content_texts(list(shown))
    elif isinstance(content, list | tuple):
        for part in content:
            yield from content_texts(part)


def view_texts(view):
    model = view.model()
    if isinstance(view, QHeaderView):
        for role in (Qt.DisplayRole, Qt.ToolTipRole):
            yield from (model.headerData(k, view.orientation(), role) for k in range(view.count()))
        return
    # Countries are named by the UN data, in both languages.
    if view.accessibleName() == i18n._("Countries") or isinstance(view.parent(), MarriageTable):
        return
    for row in range(model.rowCount()):
        # Figures fill the other columns.
        yield from (model.index(row, column).data() for column in range(2))


def widget_texts(widget):
    yield from (widget.windowTitle(), widget.toolTip(), widget.accessibleName())
    for action in [] if widget.inherits("QMdiSubWindow") else widget.actions():
        yield from (action.text(), action.toolTip(), action.statusTip())
    if isinstance(widget, QLabel | QAbstractButton):
        yield widget.text()
    elif isinstance(widget, QGroupBox):
        yield widget.title()
    elif isinstance(widget, QLineEdit):
        yield widget.placeholderText()
    elif isinstance(widget, QTabBar):
        yield from map(widget.tabText, range(widget.count()))
    elif isinstance(widget, QComboBox):
        yield from map(widget.itemText, range(widget.count()))
    elif isinstance(widget, ChartView):
        yield from content_texts([widget.chart, widget.message])
    elif isinstance(widget, QAbstractItemView) and widget.model():
        yield from view_texts(widget)


def latin(texts):
    texts = {text for text in texts if isinstance(text, str)}
    assert any(re.search("[А-я]", text) for text in texts), "nothing was read"
    plain = (QTextDocumentFragment.fromHtml(t).toPlainText() if "</" in t else t for t in texts)
    return {
        text for text in plain if re.search("[A-Za-z]{2}", NAMES.sub("", text.replace("&", "")))
    }


def untranslated(root):
    """Of what is shown, and of the menus that can be opened."""
    widgets = [w for w in root.findChildren(QWidget) if w.isVisible() or own_menu(w)]
    return latin(text for widget in (root, *widgets) for text in widget_texts(widget))


def own_menu(widget):
    return isinstance(widget, QMenu) and not widget.parent().inherits("QMdiSubWindow")


def untranslated_tables(panel):
    found = set()
    for table in range(panel.tables.count()):
        panel.tables.setCurrentIndex(table)
        found |= untranslated(panel)
    return found


def open_menus(window):
    menus = [menu for menu in window.findChildren(QMenu) if own_menu(menu)]
    for menu in menus:
        menu.aboutToShow.emit()
    return menus


def test_a_word_that_misses_the_catalogue_is_noticed(speaking):
    window = speaking("pseudo").window
    QLabel("Forgotten", window).show()
    window.menuBar().addMenu(i18n._("Year")).addAction(i18n._("Never marked"))
    assert untranslated(window) == {"Forgotten", "Never marked"}


def test_the_window_and_its_menus(speaking):
    desk = speaking("pseudo")
    assert untranslated(desk.window) == set()
    desk.load(example())
    open_menus(desk.window)
    assert untranslated(desk.window) == set()


@pytest.mark.parametrize("command", ["new", "details", "find", "about"])
def test_the_dialogs(speaking, answer, command):
    desk, found = speaking("pseudo"), []
    desk.load(example())
    answer(lambda dialog: (found.append(untranslated(dialog)), dialog.reject()))
    desk.window.menus.actions[command].trigger()
    assert found == [set()]


@pytest.mark.parametrize("method", ["classic", "cd4"])
def test_every_page_of_every_step(speaking, method):
    desk, found = speaking("pseudo"), set()
    projection = desk.load(on_method(example(method), method)).projection
    for page in (page for step in STEPS for page in step.offered(projection)):
        desk.show_tab(page.id)
        found |= untranslated(desk.window.stage)
        found |= untranslated_tables(desk.panel) if page.tab else set()
    assert found == set()


@pytest.mark.parametrize("method", ["classic", "cd4"])
def test_the_displays_and_the_report(speaking, method):
    desk = speaking("pseudo")
    results = desk.load(example(method)).results
    found = latin(content_texts(full_report([results])))
    # Indicators differ only in their declared labels, so one of each group will do.
    chosen = {
        (e.kind, e.id if e.kind == "summary" else e.group): e
        for e in catalogue()
        if e.kind != "page"
    }
    for entry in chosen.values():
        name = f"{entry.group or 'display'}/{entry.kind}/{entry.id}"
        desk.window.findChild(QAction, name).trigger()
        display = desk.settle()
        found |= latin([*content_texts(display.sections()), display.windowTitle()])
        found |= untranslated(display)
        display.dismiss()
    assert found == set()


@pytest.mark.parametrize("name", MODELS)
def test_the_companion_models(speaking, name):
    desk = speaking("pseudo")
    desk.window.menus.models.start(name)
    screen = desk.window.workspace.active
    found = latin(content_texts(screen.sections()))
    for tab in range(screen.tabs.count()):
        screen.tabs.setCurrentIndex(tab)
        panel = screen.tabs.currentWidget().findChild(InputPanel)
        found |= untranslated(screen) | untranslated_tables(panel)
    assert found == set()


def clashes(labels):
    keys = {text: re.findall("&(.)", text.replace("&&", "").casefold()) for text in labels}
    pressed = [key for own in keys.values() for key in own]
    # An accented letter may take a dead key, which Alt cannot be held with.
    return [t for t, own in keys.items() for k in own if pressed.count(k) > 1 or not k.isascii()]


@pytest.mark.parametrize("language", i18n.LANGUAGES)
def test_mnemonics_are_unique_in_each_menu_and_dialog(speaking, answer, language):
    desk = speaking(language)
    document = desk.load(example())
    groups = []
    for edit in ({}, {"method": "classic"}):  # Undo and Duplicate change their words.
        document.edit(document.projection.with_values(**edit), "x")
        menus = [desk.window.menuBar(), *open_menus(desk.window)]
        groups += [[action.text() for action in menu.actions()] for menu in menus]

    def note_labels(dialog):
        widgets = dialog.findChildren(QWidget)
        groups.append([w.text() for w in widgets if isinstance(w, QLabel | QAbstractButton)])
        dialog.reject()

    for command in ("new", "details"):
        answer(note_labels)
        desk.window.menus.actions[command].trigger()
    assert all("&" in title for title in groups[0])
    assert [found for labels in groups if (found := clashes(labels))] == []


def test_the_stock_dialogs_follow_the_language(speaking):
    window = speaking("fr").window

    def stock_words():
        box = QMessageBox(window, standardButtons=QMessageBox.Yes | QMessageBox.Cancel)
        files = QFileDialog(window, options=QFileDialog.DontUseNativeDialog)
        buttons = box.buttons() + files.findChild(QDialogButtonBox).buttons()
        return {button.text().replace("&", "") for button in buttons}

    assert stock_words() == {"Oui", "Annuler", "Ouvrir"}
    assert QLocale().toString(0.5) == "0,5"
    appearance.apply_language("en")
    assert stock_words() == {"Yes", "Cancel", "Open"}

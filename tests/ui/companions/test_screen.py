import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QPushButton

from spectrum_py import scenarios
from spectrum_py.companions import MODELS
from spectrum_py.companions.files import read_assumptions
from spectrum_py.ui.app.session import Document, Session
from spectrum_py.ui.companions import screen as screen_module
from spectrum_py.ui.companions.menu import fill_models_menu
from spectrum_py.ui.companions.screen import ModelScreen

CTRL = Qt.KeyboardModifier.ControlModifier


@pytest.fixture
def session(qapp):
    session = Session()
    yield session
    for document in list(session.documents):
        session.remove(document)


@pytest.fixture
def opened(session):
    screens = []

    def open_model(name):
        screens.append(ModelScreen(session, MODELS[name].assumptions()))
        screens[-1].show()
        return screens[-1]

    yield open_model
    for screen in screens:
        screen.hide()


def click(label):
    def step(dialog):
        (button,) = (b for b in dialog.findChildren(QPushButton) if b.text() == label)
        button.click()

    return step


def type_into(qtbot, screen, name, text):
    (field,) = (p.form.fields[name] for p in screen.tabs.panels if name in p.form.fields)
    field.control.selectAll()
    qtbot.keyClicks(field.control, text)
    return field.control


def botswana(session):
    projection = scenarios.create("Botswana", 1980, 2020, "BWA")
    curve = np.interp(projection.years, (1980, 2000), (0, 25))
    return session.add(Document(projection.with_values(prevalence=curve)))


@pytest.mark.parametrize("name", MODELS)
def test_every_result_is_drawn_and_the_screen_fits_a_laptop(opened, name, tmp_path):
    screen = opened(name)
    results = screen.results
    for place, block in enumerate(results.findings.blocks):
        results.choice.setCurrentIndex(place)
        results.grab()
        assert block is results.chart_view.chart or block is results.table_view.tables[0]
    assert screen.minimumSizeHint().width() < 1000 and screen.minimumSizeHint().height() < 560
    screen.save_to(tmp_path / "all.csv")
    assert "Assumptions" in screen.sections()[1].subtitle
    assert results.findings.blocks[0].title in (tmp_path / "all.csv").read_text("utf-8-sig")
    assert screen.close()


def test_results_follow_a_dragged_slider_and_letting_go_is_one_step(qtbot, opened):
    screen = opened("three-compartment")
    slider, first = screen.tabs.sliders["transmission"], screen.results.headline.text()
    slider.setSliderDown(True)
    for place in (80, 100):
        slider.setValue(place)
    qtbot.waitUntil(lambda: "0.1500" in screen.results.headline.text())
    slider.setSliderDown(False)
    assert screen.inputs["transmission"] == 0.15 and screen.windowTitle().endswith("*")
    screen.draft.undo()
    qtbot.waitUntil(lambda: screen.results.headline.text() == first)
    assert not screen.modified
    screen.draft.apply({"transmission_entry": "product"}, "")
    assert screen.tabs.sliders["acts"].isVisible() and not slider.isVisible()


def test_impossible_input_replaces_the_figures_by_the_reason(opened):
    screen = opened("three-compartment")
    screen.draft.apply({"uninfected": 0, "latent": 0}, "")
    assert screen.sections() == []
    assert "group is empty" in screen.results.chart_view.message


def test_a_what_if_button_puts_a_second_series_beside_the_baseline(opened):
    screen = opened("modes-of-transmission")
    click("Screen all blood")(screen)
    baseline, what_if = screen.charts()[0].series
    assert baseline.values[-1] > 0 == what_if.values[-1]


def test_a_table_left_unfinished_shows_no_figures_and_is_not_saved(opened, answer):
    screen = opened("modes-of-transmission")
    screen.draft.enter({screen.model.inputs["partners"]: np.full(13, np.nan)}, "")
    assert screen.charts() == [] and "needs a number" in screen.results.chart_view.message
    answer(click("&Save"), lambda box: box.accept())
    assert not screen.close()


def test_closing_asks_and_saves_even_what_is_still_being_typed(
    qtbot, opened, answer, tmp_path, monkeypatch
):
    screen, path = opened("three-compartment"), tmp_path / "class.spectrum-model"
    type_into(qtbot, screen, "latent", "7")
    answer(click("Cancel"))
    assert not screen.close()
    for chosen, closes in ((None, False), (path, True)):
        monkeypatch.setattr(screen_module, "choose_to_save", lambda *_, chosen=chosen: chosen)
        answer(click("&Save"))
        assert screen.close() == closes
    assert read_assumptions(path)["latent"] == 7


def test_a_failed_save_keeps_the_screen_open(opened, answer, tmp_path):
    screen = opened("three-compartment")
    screen.path = tmp_path / "gone" / "class.spectrum-model"
    screen.draft.apply({"latent": 7}, "")
    answer(click("&Save"), lambda box: box.accept())
    assert not screen.close() and screen.modified


def test_undo_and_copy_keys_go_to_the_model_and_not_to_the_window(qtbot, opened):
    window, reached = QMainWindow(), []
    for keys in (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Copy):
        action = QAction(window, shortcut=QKeySequence(keys))
        action.triggered.connect(lambda: reached.append(True))
        window.addAction(action)
    screen = opened("modes-of-transmission")
    window.setCentralWidget(screen)
    window.show()
    window.activateWindow()
    qtbot.waitUntil(window.isActiveWindow)
    field = type_into(qtbot, screen, "adults", "5000\r")
    field.setFocus()
    assert screen.inputs["adults"] == 5000
    qtbot.keyClick(field, Qt.Key.Key_Z, CTRL)
    assert screen.inputs["adults"] == 1e6
    grid = screen.tabs.panels[0].grid.view
    grid.setFocus()
    grid.selectColumn(0)
    qtbot.keyClick(grid, Qt.Key.Key_C, CTRL)
    assert QApplication.clipboard().text().split()[:2] == ["2000", "1000"]
    assert not reached
    screen.setParent(None)


def test_figures_are_taken_from_the_open_projection(opened, session, answer):
    screen, told = opened("demographic-impact"), []
    answer(lambda box: (told.append(box.text()), box.accept()))
    screen.commands["take"].trigger()
    assert "No projection is open" in told[0]
    botswana(session)
    answer(lambda dialog: (dialog.year.setValue(1990), dialog.accept()))
    screen.commands["take"].trigger()
    assert screen.inputs["prevalence"] == pytest.approx(12.5)


def test_sending_incidence_to_a_projection_can_be_undone(opened, session, answer):
    document = botswana(session)
    before = document.projection
    answer(lambda dialog: dialog.accept())
    opened("test-and-treat").commands["send"].trigger()
    assert document.projection["pattern_kind"] == "incidence" and document.modified
    document.undo_stack.undo()
    assert document.projection == before


def test_a_spreadsheet_is_written_and_read_back(opened, tmp_path, monkeypatch):
    for chooser in ("choose_to_save", "choose_to_open"):
        monkeypatch.setattr(screen_module, chooser, lambda *_: tmp_path / "groups.xlsx")
    screen = opened("modes-of-transmission")
    screen.draft.apply({"size": 50}, "")
    for command, size in (("write_table", 50), ("defaults", 2000), ("read_table", 50)):
        screen.commands[command].trigger()
        assert screen.inputs["size"][0] == size


def test_the_menu_brings_an_open_model_back_and_opens_saved_ones(session, tmp_path):
    menu, shown = QMenu(), []
    models = fill_models_menu(menu, session, shown.append)
    for _twice in range(2):
        menu.actions()[2].trigger()
    assert shown[0] is shown[1] and shown[0].model.name == "three-compartment"
    shown[0].path = path = tmp_path / "class.spectrum-model"
    shown[0].draft.apply({"latent": 7}, "")
    shown[0].save()
    models.open_file(path)
    assert shown[2] is shown[0] and shown[0].close()
    models.open_file(path)
    assert shown[3] is not shown[0] and shown[3].inputs["latent"] == 7

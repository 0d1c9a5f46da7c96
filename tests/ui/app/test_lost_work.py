"""Crashes and unforeseen errors."""

import subprocess
import sys

import pytest
from PySide6.QtWidgets import QApplication

import spectrum_py
from spectrum_py.ui.app import recovery, runner
from spectrum_py.ui.dialogs.unexpected import UnexpectedErrors

#: The real program. It renames a projection, changes a model, types in an editor, and waits.
AT_WORK = """
import os, sys, threading
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from spectrum_py.ui import launch
from spectrum_py.ui.app import settings
from spectrum_py.ui.window.application import Application

def start(self, names, start=Application.start):
    start(self, names)
    document = self.session.current
    document.edit(document.projection.with_title("Renamed"), "Rename")
    self.window.menus.models.start("modes-of-transmission")
    model = self.window.workspace.active
    model.draft.apply({"adults": 5000}, "Adults")
    self.session.go_to("tuberculosis")
    grid = self.window.stage.screen_shown.page.panel.grid.view
    grid.setCurrentIndex(grid.model().index(0, 0))
    QTest.keyClick(grid, "7")
    QTest.keyClick(grid.editor, Qt.Key_Return)

    def look():
        kept = {path.suffix for path in settings.home().glob("recovery/*/*")}
        if kept >= {".spectrum", ".model"}:
            print("kept", flush=True)

    QTimer(self, interval=50, timeout=look).start()

Application.start = start
threading.Timer(60, os._exit, [1]).start()
launch.main(sys.argv[1:])
"""


def test_a_killed_process_gives_its_work_back(desk, answer, botswana, tmp_path):
    spectrum_py.save(botswana, file := tmp_path / "base.spectrum")
    with subprocess.Popen([sys.executable, "-c", AT_WORK, file], stdout=subprocess.PIPE) as process:
        try:
            assert process.stdout.readline().strip() == b"kept"
            desk.application.start([])
            assert not desk.session.documents, "a living process's work is its own"
        finally:
            process.kill()

    def recover(box):
        assert "Renamed" in box.text() and "Modes of transmission" in box.text()
        desk.press("Recover", box)

    answer(recover)
    desk.application.start([])
    (document,) = desk.session.documents
    assert (document.path, document.modified) == (file, True)
    assert document.projection["tb_incidence"][0] == 7
    assert spectrum_py.load(file) == botswana
    (model,) = desk.session.unsaved_models
    assert model.modified and model.inputs["adults"] == 5000
    assert model in desk.window.workspace.displays

    answer(desk.presses("Do not save"), desk.presses("Save"))
    desk.menu("File", "Quit")
    desk.application.recovery.release()
    assert spectrum_py.load(file).title == "Renamed"
    assert not list(recovery._root().iterdir())


@pytest.fixture
def left_behind(desk, botswana):
    """The copy of a run that ended with a projection unsaved."""
    document = desk.load(botswana)
    document.edit(botswana.with_title("Lost"), "Rename")
    other = recovery.Recovery(desk.session)
    other.release()
    desk.session.remove(document)
    (copy,) = recovery._root().glob("*/*.spectrum")
    return copy


@pytest.mark.parametrize(("choice", "stays"), [("Decide later", True), ("Discard", False)])
def test_lost_work_goes_only_when_the_user_says_so(desk, answer, left_behind, choice, stays):
    answer(desk.presses(choice))
    desk.application.start([])
    assert not desk.session.documents and left_behind.exists() == stays


def test_an_editors_work_that_the_first_release_kept_is_recovered(
    desk, answer, left_behind, botswana
):
    spectrum_py.save(
        edited := botswana.with_values(father_age_gap=7), left_behind.with_name("d.spectrum")
    )
    left_behind.with_name("d.spectrum").rename(left_behind.with_suffix(".draft"))
    answer(desk.presses("Recover"))
    desk.application.start([])
    assert desk.projection == edited


def test_a_damaged_copy_is_named(desk, answer, left_behind):
    said = []
    left_behind.write_bytes(left_behind.read_bytes()[:500])
    answer(lambda box: (said.append(box.text()), desk.press("Decide later", box)))
    desk.application.start([])
    assert "cannot be recovered" in said[0] and left_behind.exists()


def test_the_user_is_told_when_no_copy_can_be_kept(desk, botswana, home):
    (home / "recovery").write_text("a file is in the way")
    desk.load(botswana).edit(botswana.with_title("Lost"), "Rename")
    assert not desk.application.recovery.keep_now()
    desk.qtbot.waitUntil(lambda: "save often" in desk.window.statusBar().currentMessage())


def test_an_unexpected_error_is_shown_and_loses_nothing(desk, answer, botswana, monkeypatch):
    def faulty(*args, **kwargs):
        raise ZeroDivisionError("a fault")

    details, document = [], desk.load(botswana)
    errors = UnexpectedErrors(desk.application.recovery.keep_now)
    answer(lambda box: (details.append(box.detailedText()), box.accept()))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "excepthook", errors.show)
        patch.setattr(runner, "run", faulty)
        document.edit(botswana.with_title("Precious"), "Rename")
        desk.qtbot.waitUntil(lambda: bool(details) and not QApplication.activeModalWidget())
    assert "ZeroDivisionError: a fault" in details[0]
    assert desk.titles == ["Precious"] and not desk.settle().sections()
    (copy,) = recovery._root().glob("*/*.spectrum")
    assert spectrum_py.load(copy) == document.projection
    desk.menu("Edit", "Undo: Rename")
    assert desk.settle().sections()

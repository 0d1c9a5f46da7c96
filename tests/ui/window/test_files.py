import os

import pjnz_builder
import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QLabel

import spectrum_py
from spectrum_py.companions import MODELS
from spectrum_py.companions.files import write_assumptions


@pytest.fixture
def file(botswana, tmp_path):
    spectrum_py.save(botswana, path := tmp_path / "base.spectrum")
    return path


@pytest.fixture
def edited(desk, file):
    desk.window.files.open_all([file])
    document = desk.session.current
    document.edit(document.projection.with_title("Edited"), "Rename")
    return document


# Qt 6.8 has only the constructor that later versions deprecate.
pytestmark = pytest.mark.filterwarnings("ignore:.*QDragEnterEvent:DeprecationWarning")


def drop(desk, *urls):
    """Whether the window takes them."""
    data = QMimeData()
    data.setUrls(urls)
    rest = (Qt.CopyAction | Qt.MoveAction, data, Qt.LeftButton, Qt.ShiftModifier)
    QApplication.sendEvent(desk.window, enter := QDragEnterEvent(QPointF(9, 9).toPoint(), *rest))
    if enter.isAccepted():
        QApplication.sendEvent(desk.window, dropped := QDropEvent(QPointF(9, 9), *rest))
        assert dropped.dropAction() == Qt.CopyAction
    return enter.isAccepted()


@pytest.mark.parametrize("command", ["Close projection", "Quit"])
@pytest.mark.parametrize(
    ("choice", "still_open", "on_disk"),
    [("Save", [], "Edited"), ("Do not save", [], "Botswana"), ("Cancel", ["Edited"], "Botswana")],
)
def test_closing_with_changes_asks(
    desk, answer, edited, file, command, choice, still_open, on_disk
):
    answer(desk.presses(choice))
    desk.menu("File", command)
    assert desk.titles == still_open
    assert spectrum_py.load(file).title == on_disk
    assert desk.window.isVisible() == (command != "Quit" or choice == "Cancel")


def test_giving_up_the_last_save_keeps_everything_open(desk, answer, edited):
    desk.menu("Edit", "Duplicate as a scenario")
    answer(desk.presses("Do not save"), desk.presses("Save"), lambda dialog: dialog.reject())
    desk.menu("File", "Quit")
    assert desk.window.isVisible() and desk.titles == ["Edited", "Edited, scenario"]
    assert desk.window.workspace.displays


def test_a_save_that_fails_says_why_and_keeps_the_projection(desk, answer, edited, tmp_path):
    said = []
    edited.path = tmp_path / "unplugged" / "base.spectrum"
    answer(desk.presses("Save"), lambda box: (said.append(box.text()), box.accept()))
    desk.menu("File", "Close projection")
    assert "base.spectrum" in said[0]
    assert desk.titles == ["Edited"] and edited.modified


def test_a_file_changed_by_someone_else_is_not_replaced_unasked(desk, answer, edited, file):
    spectrum_py.save(edited.projection.with_title("Theirs"), file)
    os.utime(file, (1e9, 1e9))
    answer(desk.presses("Cancel"))
    desk.menu("File", "Save projection")
    assert spectrum_py.load(file).title == "Theirs"
    answer(desk.presses("Replace it"))
    desk.menu("File", "Save projection")
    assert spectrum_py.load(file).title == "Edited"


def test_a_file_that_is_open_is_not_opened_twice(desk, edited, file):
    desk.menu("Edit", "Duplicate as a scenario")
    desk.window.files.open_all([file])
    assert len(desk.titles) == 2 and desk.session.current is edited


def test_dropped_files_open_and_a_bad_one_does_not_stop_the_rest(desk, answer, file, tmp_path):
    said, bad, model = [], tmp_path / "notes.spectrum", tmp_path / "a.spectrum-model"
    bad.write_text("not a projection")
    write_assumptions(MODELS["test-and-treat"].assumptions(), model)
    answer(lambda box: (said.append(box.text()), box.accept()))
    assert drop(desk, *(QUrl.fromLocalFile(str(path)) for path in (bad, file, model)))
    desk.qtbot.waitUntil(lambda: len(desk.window.workspace.displays) == 2, timeout=60000)
    assert desk.titles == ["Botswana"] and "notes.spectrum" in said[0]
    assert desk.window.workspace.active.path == model


def test_what_is_not_a_file_cannot_be_dropped(desk):
    assert not drop(desk, QUrl("about:blank"))


def test_an_edit_is_written_back_into_a_copy(desk, answer, tmp_path):
    original = pjnz_builder.pjnz(pjnz_builder.blocks())
    (path := tmp_path / "Essai.PJNZ").write_bytes(original)
    desk.window.files.open_all([path])
    desk.document.edit(desk.projection.with_values(total_fertility=4.25), "")

    def take_the_suggestion(dialog):
        assert dialog.selectedFiles() == [path.as_posix()]
        dialog.accept()

    def read_and_accept(dialog):
        assert any("Total fertility rate" in each.text() for each in dialog.findChildren(QLabel))
        desk.press("Save the copy…", dialog)

    answer(take_the_suggestion, read_and_accept, desk.names(tmp_path / "copy.PJNZ"))
    desk.menu("File", "Write back to a Spectrum file")
    assert (spectrum_py.load(tmp_path / "copy.PJNZ")["total_fertility"] == 4.25).all()
    assert path.read_bytes() == original


def test_a_spectrum_file_is_reported_on_and_never_written(desk, answer, tmp_path):
    original = pjnz_builder.pjnz(pjnz_builder.blocks())
    (path := tmp_path / "Essai.PJNZ").write_bytes(original)
    answer(desk.names(path))
    desk.menu("File", "Open projection")
    desk.settle()
    assert desk.projection == spectrum_py.load(path)
    shown = "\n".join(label.text() for label in desk.screen.findChildren(QLabel))
    lines = (*desk.projection.report.taken, *desk.projection.report.not_taken)
    assert lines and all(line in shown for line in lines)
    _label, theirs, ours, gap = desk.screen.sections()[0].blocks[0].rows[0]
    assert theirs.value in desk.projection.stored.series["population", "both", "all"]
    assert ours.value in desk.document.results.series("population")
    assert gap.value == pytest.approx(100 * ours.value / theirs.value - 100)
    desk.press("See the results")

    def insist(dialog):
        assert dialog.selectedFiles() == [(tmp_path / "Essai.spectrum").as_posix()]
        dialog.setOption(dialog.Option.DontConfirmOverwrite)
        desk.names(path)(dialog)

    answer(insist)
    desk.menu("File", "Save projection")
    assert path.read_bytes() == original
    assert spectrum_py.load(tmp_path / "Essai.PJNZ.spectrum") == desk.projection
    desk.menu("File", "Import report")
    assert desk.window.stage.page.id == "import"

"""Save asks before it replaces what another program has written."""

import pjnz_builder as builder
import pytest

import spectrum_py
from spectrum_py.companions import MODELS
from spectrum_py.companions.files import read_assumptions, write_assumptions
from spectrum_py.ui.app import recovery


@pytest.mark.parametrize("changed", ["before the crash", "after the recovery"])
def test_a_recovered_projection(desk, answer, botswana, tmp_path, changed):
    def change():
        spectrum_py.save(botswana.with_title("Theirs, and longer"), path)

    spectrum_py.save(botswana, path := tmp_path / "a.spectrum")
    desk.window.files.open_all([path])
    document = desk.session.current
    document.edit(botswana.with_title("Mine"), "Rename")
    if changed == "before the crash":
        change()
    recovery.Recovery(desk.session).release()
    desk.session.remove(document)
    answer(desk.presses("Recover"))
    desk.application.start([])
    if changed == "after the recovery":
        change()
    answer(lambda question: question.reject())
    assert not desk.window.files.save(desk.session.current)
    assert spectrum_py.load(path).title == "Theirs, and longer"


def test_a_companion_model(desk, answer, tmp_path):
    inputs, path = MODELS["modes-of-transmission"].assumptions(), tmp_path / "m.spectrum-model"
    write_assumptions(inputs, path)
    desk.window.menus.models.open_file(path)
    screen = desk.window.workspace.active
    write_assumptions(theirs := inputs.with_values(adults=5), path)
    answer(desk.presses("Cancel"))
    assert not screen.save() and read_assumptions(path) == theirs
    answer(desk.presses("Replace it"))
    assert screen.save() and screen.save() and read_assumptions(path) == inputs


def test_each_spectrum_file_in_a_zip_opens(desk, tmp_path):
    inner = builder.pjnz(builder.blocks())
    (path := tmp_path / "regions.zip").write_bytes(
        builder.zipped({"N.PJNZ": inner, "S.PJNZ": inner})
    )
    desk.window.files.open_all([path])
    assert len(desk.session.documents) == 2

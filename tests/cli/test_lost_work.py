"""No command destroys a file, and none fails with more than one line."""

import csv
import io
import subprocess
import sys
import zipfile
from pathlib import Path

import numpy as np
import pjnz_builder as builder
import pytest

import spectrum_py
from spectrum_py import engine, memory
from spectrum_py.cli import main
from spectrum_py.companions import MODELS
from spectrum_py.companions.files import write_assumptions
from spectrum_py.errors import InputError

NEW = "new --country BEN --first-year 1980 --last-year 1990"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("LC_ALL", "C")
    Path("a.csv").write_text("Year,Prevalence\n1985,5\n")
    Path("z.zip").write_bytes(builder.pjnz(builder.blocks()))
    write_assumptions(MODELS["three-compartment"].assumptions(), "m.spectrum-model")
    spectrum_py.save(spectrum_py.new_projection("TGO", 1980, 1985), "a.spectrum")


def files():
    return {path.name: path.read_bytes() for path in Path().iterdir() if path.is_file()}


@pytest.mark.parametrize(
    ("command", "cause"),
    [
        (f"{NEW} --prevalence a.csv -o ./a.csv", "a file that is read"),
        (f"{NEW} -o a.csv", "it is a table or a text"),
        (f"{NEW} -o m.spectrum-model", "for a model's inputs"),
        ("convert z.zip -o z.zip", "a file that is read"),
        ("convert a.spectrum.bak -o a.spectrum", "a.spectrum.bak: a file that is read"),
        ("fit a.spectrum -o a.spectrum", "a file that is read"),
        ("run a.spectrum --csv m.spectrum-model", "for a model's inputs"),
        ("run botswana --csv a.spectrum.bak", "it is a projection"),
        ("run botswana --xlsx z.zip", "of another kind"),
        ("run botswana --pdf a.csv", "it is a table or a text"),
        ("run botswana --csv o --xlsx o --pdf o", "two outputs"),
        ("run botswana --csv o --xlsx none/o.xlsx", "folder does not exist"),
        ("model three-compartment m.spectrum-model --csv m.spectrum-model", "a file that is read"),
    ],
)
def test_outputs_are_refused_before_the_work(command, cause, capsys, monkeypatch):
    Path("a.spectrum.bak").write_bytes(Path("a.spectrum").read_bytes())
    before = files()
    monkeypatch.setattr(engine, "outcome", None)
    assert main(command.split()) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line and files() == before


def test_a_projection_is_not_replaced_without_its_backup():
    Path("a.spectrum.bak").mkdir()
    before = files()
    assert main(f"{NEW} -o a.spectrum".split()) == 1 and files() == before
    Path("a.spectrum.bak").rmdir()
    assert main(f"{NEW} -o a.spectrum".split()) == 0
    assert files()["a.spectrum.bak"] == before["a.spectrum"] != files()["a.spectrum"]


def test_results_replace_earlier_results():
    for _twice in range(2):
        assert main(["run", "a.spectrum", "--csv", "o", "--xlsx", "p"]) == 0


def test_saving_spares_a_file_of_another_kind():
    before = files()
    with pytest.raises(InputError, match="it is a model's inputs"):
        spectrum_py.save(spectrum_py.load("a.spectrum"), "m.spectrum-model")
    with pytest.raises(InputError, match="it is a projection"):
        write_assumptions(MODELS["three-compartment"].assumptions(), "a.spectrum")
    assert files() == before


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has /dev/full")
def test_standard_output_to_a_full_disk():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "spectrum_py", "examples"]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (done.returncode, done.stderr) == (
        1,
        "The results could not be written: the disk is full\n",
    )


def test_a_workbook_needs_no_temporary_disk(monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", "no such folder")
    assert main(["run", "a.spectrum", "--xlsx", "o.xlsx"]) == 0


def test_too_little_memory_is_said_before_the_work(monkeypatch, capsys):
    with pytest.raises(InputError, match=r"1,000,000\.0 GB of memory"):
        memory.require_memory(1e15, "")
    monkeypatch.setattr(memory, "_available", lambda size: False)
    Path("big.spectrum").write_bytes(b"[" + b"0," * 5_000_000)
    assert main(["run", "big.spectrum"]) == main(["run", "botswana", "--draws", "100000"]) == 1
    assert ["GB of memory" in line for line in capsys.readouterr().err.splitlines()] == [True] * 2


def test_each_spectrum_file_in_a_zip_opens(capsys):
    inner = Path("z.zip").read_bytes()
    Path("regions.zip").write_bytes(builder.zipped({"North.PJNZ": inner, "2024/South.pjnz": inner}))
    assert main(["run", "regions.zip", "--jobs", "1", "--csv", "-"]) == 0
    assert len({row[0] for row in csv.reader(capsys.readouterr().out.splitlines()[1:])}) == 2
    assert main(["convert", "regions.zip", "-o", "r.spectrum"]) == 0
    assert {"r-North.spectrum", "r-2024-South.spectrum"} < files().keys()
    with pytest.raises(InputError, match="contains 2 projections; name one"):
        spectrum_py.load("regions.zip")
    assert spectrum_py.load("regions.zip/North.PJNZ").years == spectrum_py.load("z.zip").years


def test_a_dp_saved_with_semicolons_gives_the_same_results():
    with zipfile.ZipFile("z.zip") as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    name = next(name for name in parts if name.upper().endswith(".DP"))
    rows = csv.reader(io.StringIO(parts[name].decode("utf-8-sig")))
    text = "\r\n".join(";".join(cell.replace(".", ",") for cell in row) for row in rows)
    Path("resaved.PJNZ").write_bytes(builder.zipped(parts | {name: text}))
    first, second = (spectrum_py.run(spectrum_py.load(file)) for file in ("z.zip", "resaved.PJNZ"))
    np.testing.assert_array_equal(first.values, second.values)


def test_a_companion_model_takes_an_example(capsys):
    assert main(["model", "demographic-impact", "botswana"]) == 0
    assert "Botswana" in capsys.readouterr().out

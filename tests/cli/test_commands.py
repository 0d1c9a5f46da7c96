import io
import subprocess
import sys

import pandas as pd
import pytest
from numpy.testing import assert_allclose

import spectrum_py
from spectrum_py.cli import main


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs in a folder with a space and an accent. Gives status, output and the error lines."""
    folder = tmp_path / "données du pays"
    folder.mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    (folder / "curve.csv").write_text("year,prevalence\n1980,0\n1990,4\n2000,9\n")

    def call(line):
        status = main(line.split())
        out, err = capsys.readouterr()
        return status, out, err.splitlines()

    assert call("new --country Bénin --last-year 2000 --prevalence curve.csv -o a.spectrum")[0] == 0
    return call


def table(text):
    return pd.read_csv(io.StringIO(text))


def test_the_csv_has_the_rows_of_to_frame(command):
    status, out, err = command("run a.spectrum --csv - --draws 4 --seed 3")
    expected = spectrum_py.run(spectrum_py.load("a.spectrum"), draws=4, seed=3).to_frame()
    assert status == 0
    assert out.startswith("projection,indicator,sex,age,year,value,lower,upper\n")
    assert table(out).iloc[:, :5].values.tolist() == expected.iloc[:, :5].values.tolist()
    assert_allclose(table(out).iloc[:, 5:], expected.iloc[:, 5:], rtol=1e-9, atol=1e-12)
    assert any("filled by interpolation" in line for line in err)


def test_with_no_output_flag_it_prints_the_summary(command):
    status, out, _ = command("run botswana")
    assert status == 0
    assert "People living with HIV" in out
    assert "CD4 method" in out


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("new --country Botswanna -o x.spectrum", "Botswana"),
        ("new --country BWA --first-year 2020 --last-year 1990 -o x.spectrum", "must come after"),
        ("new --country BWA --first-year 1800 -o x.spectrum", "1950 to 2100"),
        ("new --country BWA --prevalence-draws curve.csv -o x.spectrum", "no draws"),
        ("new --country BWA -o x.PJNZ", "name is for a Spectrum file"),
        ("new --country BWA -o nowhere/x.spectrum", "does not exist"),
        ("new --country BWA", "--output"),
        ("run missing.spectrum", "missing.spectrum"),
        ("run curve.csv", "curve.csv"),
        ("run a.spectrum --draws -1", "draws"),
        ("run a.spectrum --csv a.spectrum", "cannot be replaced"),
        ("model nothing", "three-compartment"),
        ("rnu a.spectrum", "invalid choice"),
    ],
)
def test_bad_input_gets_one_line(command, line, message):
    status, out, err = command(line)
    assert (status, out, len(err)) == (1, "", 1)
    assert message in err[0]


def test_one_bad_file_does_not_stop_the_rest_and_cores_do_not_matter(command):
    line = "run a.spectrum missing.spectrum a.spectrum --draws 6 --csv - --jobs"
    (status, alone, err), (_, together, _) = command(f"{line} 1"), command(f"{line} 2")
    assert status == 1
    assert any("missing.spectrum" in line for line in err)
    assert list(table(alone).projection.unique()) == ["Benin", "Benin (a)"]
    assert alone == together


def test_the_total(command):
    _, out, _ = command("run a.spectrum a.spectrum --total --jobs 1 --csv -")
    rows = table(out).query("indicator == 'aids_deaths'").groupby("projection").value.sum()
    assert rows["Total"] == pytest.approx(2 * rows["Benin"])
    status, out, err = command("run a.spectrum missing.spectrum --total --jobs 1 --csv -")
    assert "Total" not in out
    assert (status, any("Total: it is left out" in line for line in err)) == (1, True)


@pytest.mark.parametrize("file", ["a.spectrum", "botswana-without-aids"])
def test_the_csv_is_the_same_in_french(command, file):
    english, french = (command(f"run {file} --csv - --language {code}") for code in ("en", "fr"))
    assert english[1] == french[1]


def test_a_pdf_and_a_workbook_need_no_screen_and_no_utf8_console(command, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("PYTHONIOENCODING", "ascii")
    words = [sys.executable, "-m", "spectrum_py", "run", "a.spectrum", "--language", "fr"]
    for flags in ([], ["--pdf", "r.pdf", "--xlsx", "r.xlsx"]):
        assert subprocess.run([*words, *flags], capture_output=True).returncode == 0
    with open("r.pdf", "rb") as pdf, open("r.xlsx", "rb") as workbook:  # noqa: PTH123
        assert (pdf.read(4), workbook.read(2)) == (b"%PDF", b"PK")


@pytest.mark.parametrize(
    ("name", "lines", "word"), [("countries", 187, "BWA"), ("examples", 8, "botswana")]
)
def test_lists(command, name, lines, word):
    out = command(name)[1]
    assert len(out.splitlines()) == lines
    assert word in out


def test_every_listed_indicator_comes_from_some_method(command):
    listed = {line.split()[0] for line in command("indicators")[1].splitlines()}
    example = spectrum_py.load("botswana").with_values(
        status_known_percent=90, suppressed_percent=90
    )
    assert listed == {k[0] for m in ("classic", "cd4") for k in spectrum_py.run(example, m).keys}


def test_the_model_command(command):
    assert command("model three-compartment --csv -")[1].startswith("month,uninfected,latent,")


def test_new_keeps_the_file_that_it_replaces(command):
    edited = spectrum_py.load("a.spectrum").with_title("A week's work")
    spectrum_py.save(edited, "a.spectrum")
    for _again in range(2):
        assert command("new --country BEN -o a.spectrum")[0] == 0
        assert spectrum_py.load("a.spectrum.bak") == edited
    assert spectrum_py.load("a.spectrum").title == "Benin"

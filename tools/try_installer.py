"""Try the Windows installer under Wine, from installing to uninstalling. See docs/install.md."""

import argparse
import os
import shutil
import sys
import tempfile
import time
import tomllib
from functools import partial
from pathlib import Path

import numpy as np
import pandas
from check_wheel import ROOT, require, run
from pypdf import PdfReader
from windows.wine import LINKER, Wine, windows_path

#: Pictures of the window, the PDF and Wine's output are left here, to be looked at.
KEPT = ROOT / "dist" / "trial"
SAVED = "Côte d'Ivoire.spectrum"
PREVALENCE = {"Année": (1985, 1995, 2005, 2015), "Prévalence (%)": (0.1, 1.5, 2.0, 1.5)}
KEYS = (
    r"HKCU\Software\Classes\.spectrum",
    r"HKCU\Software\Classes\SpectrumPy.Projection",
    r"HKCU\Software\Microsoft\Windows\CurrentVersion\Uninstall\Spectrum-Py",
)


class Trial:
    def __init__(self, wine: Wine, installer: Path, original: Path) -> None:
        self.wine, self.installer, self.original = wine, installer, original
        self.program = wine.user / "AppData/Local/Programs/Spectrum-Py"
        self.settings = wine.user / "AppData/Local/Spectrum-Py/settings.ini"
        menu = wine.user / "AppData/Roaming/Microsoft/Windows/Start Menu/Programs"
        self.shortcut = menu / "Spectrum-Py.lnk"
        self.work = wine.user / "Documents"

    def install(self) -> str:
        require(self.wine.run(self.installer, "/S") == 0, "the installer failed")
        names = ("spectrum-py.ico", "licences/README.txt", "licences/Qt/LGPL-3.txt")
        for path in (self.shortcut, *(self.program / name for name in names)):
            require(path.is_file(), f"{path} is missing")
        require(self._keys() == KEYS, "a registry key is missing")
        self.wine.adapt(self.program / "python")
        shutil.copyfile(self.original, self.work / "original.PJNZ")
        return "It installs, with its Start menu entry, icon and licences."

    def compare_figures(self) -> str:
        files = ("botswana", "dominican-republic", self.work / "original.PJNZ")
        worst, count = 0.0, 0
        for method in ("cd4", "classic"):
            words = ("run", *files, "--method", method, "--csv")
            ours, theirs = (self.work / f"{method}-{system}.csv" for system in ("linux", "wine"))
            run(sys.executable, "-m", "spectrum_py", *words, ours, folder=ROOT)
            self._command(*words, theirs)
            linux, wine = (pandas.read_csv(path) for path in (ours, theirs))
            expected, found = linux.pop("value"), wine.pop("value")
            require(linux.equals(wine), f"{method}: the rows differ")
            same = np.isclose(found, expected, rtol=1e-6, atol=1e-12, equal_nan=True)
            require(same.all(), f"{method}: the figures differ\n{linux[~same]}")
            worst = max(worst, ((found - expected) / expected).abs().max())
            count += len(found)
        return f"{count:,} figures match Linux's. The largest relative difference is {worst:.0e}."

    def use_excel(self) -> str:
        table, made = self.work / "prévalence.xlsx", self.work / "Bénin.spectrum"
        pandas.DataFrame(PREVALENCE).to_excel(table, index=False)
        self._command("new", "--country", "BEN", "--prevalence", table, "-o", made)
        self._command("run", made, "--xlsx", results := self.work / "résultats.xlsx")
        require(pandas.read_excel(results, None, engine="openpyxl"), "the workbook is empty")
        return "The command reads and writes Excel workbooks."

    def fit_and_report(self) -> str:
        self._open(self.shortcut, "fit_and_report")
        self._require_done("fit_and_report")
        pages = PdfReader(self.work / "résumé.pdf").pages
        require("living with HIV" in pages[0].extract_text(), "the PDF lacks its text")
        return "From the Start menu, it opens the Spectrum file, fits, saves and writes a PDF."

    def double_click(self) -> str:
        # Windows looks for file types among the user's keys too. Wine has only the machine's.
        for key in KEYS[:2]:
            self.wine.run("reg", "copy", key, key.replace("HKCU", "HKLM"), "/s", "/f")
        self._open(self.work / SAVED, "double_click")
        deadline = time.monotonic() + 300
        while not (self.work / "open.txt").exists():
            require(time.monotonic() < deadline, "a double click did not open the file")
            time.sleep(1)
        require(self.wine.run(self.installer, "/S") == 2, "it installed over a running program")
        (self.work / "close.txt").touch()
        self._require_done("double_click")
        return "A double click opens the saved file. While it is open, the installer refuses."

    def run_tests(self, words: list[str]) -> str:
        """The checkout's tests, on the installed program."""
        project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
        needed = [name.partition(";")[0] for name in project["optional-dependencies"]["test"]]
        # pip reads markers for this system, and pytest needs colorama on Windows.
        self.wine.prepare_for_tests(self.program / "python", *needed, "colorama")
        command = (self.program / "python/python.exe", "-m", "pytest", ROOT / "tests", *words)
        status = self.wine.run(*command, QT_QPA_PLATFORM="offscreen", SPECTRUM_PY_REFERENCE="")
        require(status == 0, "a test failed")
        return "The tests pass."

    def install_again(self) -> str:
        shutil.copyfile(self.work / SAVED, self.program / SAVED)
        require(self.wine.run(self.installer, "/S") == 0, "the second installation failed")
        require(self.shortcut.is_file() and self._keys() == KEYS, "it did not install again")
        require((self.program / "python/_wmi.pyd").is_file(), "the files were not replaced")
        return "It installs over itself."

    def uninstall(self) -> str:
        work = (self.work / SAVED, self.program / SAVED, self.settings)
        before = [path.read_bytes() for path in work]
        self.wine.run(self.program / "uninstall.exe", "/S")
        self.wine.wait()
        require(before == [path.is_file() and path.read_bytes() for path in work], "work was lost")
        left = {*self.program.rglob("*"), *filter(Path.exists, [self.shortcut])} - {*work}
        require(not left and not self._keys(), f"it left {sorted(left)[:9]} {self._keys()}")
        return "It uninstalls, and leaves only the user's work and settings."

    def _command(self, *words: str | Path) -> None:
        status = self.wine.run("cmd", "/c", "call", self.program / "spectrum-py.cmd", *words)
        require(status == 0, f"spectrum-py {words[0]} failed")

    def _keys(self) -> tuple[str, ...]:
        return tuple(key for key in KEYS if self.wine.run("reg", "query", key) == 0)

    def _open(self, path: Path, task: str) -> None:
        """As Explorer does."""
        variables = {"TRIAL_TASK": task, "TRIAL_FOLDER": windows_path(self.work)}
        require(self.wine.run("start", path, **variables) == 0, f"{path} does not open")

    def _require_done(self, task: str) -> None:
        self.wine.wait()
        verdict = self.work / f"{task}.txt"
        require(verdict.is_file(), f"{task}: the window ended early")
        require((text := verdict.read_text("utf-8")) == "done", f"{task}: {text}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("installer", type=Path, help="built from this checkout, as it is now")
    parser.add_argument("pjnz", type=Path, help="a Spectrum file with EPP's surveillance data")
    parser.add_argument(
        "--tests", nargs=argparse.REMAINDER, help="run the tests instead, with these pytest flags"
    )
    options = parser.parse_args()
    for program in ("wine", LINKER):
        require(shutil.which(program), f"{program} is missing: see docs/install.md")
    require(os.environ.get("DISPLAY"), "there is no screen: start this with xvfb-run -a")
    shutil.rmtree(KEPT, ignore_errors=True)
    KEPT.mkdir(parents=True)
    with tempfile.TemporaryDirectory() as name:
        wine = Wine(Path(name), KEPT / "wine.log")
        trial = Trial(wine, options.installer.resolve(), options.pjnz)
        try:
            wine.set_up()
            steps = (
                *(trial.compare_figures, trial.use_excel, trial.fit_and_report),
                *(trial.double_click, trial.install_again, trial.uninstall),
            )
            if options.tests is not None:
                steps = (partial(trial.run_tests, options.tests),)
            for step in (trial.install, *steps):
                print(step(), flush=True)
        finally:
            wine.stop()
            for path in (*trial.work.glob("*.png"), *trial.work.glob("*.pdf")):
                shutil.copy(path, KEPT)
            print(f"Pictures, the PDF and Wine's output are in {KEPT}.")


if __name__ == "__main__":
    main()

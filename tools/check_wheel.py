"""Build the wheel, install it afresh outside the checkout, and use it as a new user would.

    python tools/check_wheel.py

It needs no screen, and leaves nothing behind. pip fetches the dependencies.
"""

import csv
import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
import venv
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PREVALENCE = "Année;Prévalence (%)\n1985;0,1\n1995;3,5\n2005;6,0\n2015;5,0\n"


def require(condition: object, fault: str) -> None:
    if not condition:
        sys.exit(f"Failed: {fault}")


def run(*command: str | Path, folder: Path) -> None:
    """Show the command's output only if it fails."""
    done = subprocess.run(command, cwd=folder, capture_output=True, timeout=900)
    output = (done.stdout + done.stderr).decode(errors="replace")
    require(done.returncode == 0 and "Traceback" not in output, f"{command}\n{output}")


def package_files() -> dict[Path, str]:
    """Each module and data file of the checkout, and the name that it must have in the wheel."""
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))
    return {
        path: "/".join((*package.split("."), *path.relative_to(ROOT / folder).parts))
        for package, folder in project["tool"]["setuptools"]["package-dir"].items()
        for path in (ROOT / folder).rglob("*")
        if path.is_file() and path.parent.name != "__pycache__" and not path.name.startswith(".")
    }


def build_wheel(folder: Path) -> Path:
    """From a copy, since setuptools litters; and by way of the source archive, to check it too."""
    wanted = package_files()
    for path in (*wanted, *(ROOT / name for name in ("pyproject.toml", "README.md", "LICENSE"))):
        copy = folder / "source" / path.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(path, copy)
    run(sys.executable, "-m", "build", "--outdir", folder, folder / "source", folder=folder)
    (wheel,) = folder.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        missing = sorted(set(wanted.values()) - set(archive.namelist()))
    require(not missing, f"the wheel lacks {missing}; see [tool.setuptools] in pyproject.toml")
    return wheel


def install(wheel: Path, folder: Path) -> Path:
    """Gives the new environment's folder of commands."""
    venv.create(folder / "environment", with_pip=True, symlinks=os.name != "nt")
    commands = folder / "environment" / ("Scripts" if os.name == "nt" else "bin")
    run(commands / "python", "-m", "pip", "install", "--no-compile", wheel, folder=folder)
    return commands


def check_main_job(commands: Path, folder: Path) -> None:
    def spectrum(*words: str) -> None:
        run(commands / "spectrum-py", *words, folder=folder)

    def check_csv(name: str, projections: int) -> None:
        with (folder / name).open(encoding="utf-8-sig", newline="") as file:
            rows = list(csv.DictReader(file))
        require(len({row["projection"] for row in rows}) == projections, f"{name}: projections")
        key = ("prevalence", "both", "15-49", "2005")
        found = next(r for r in rows if (r["indicator"], r["sex"], r["age"], r["year"]) == key)
        require(abs(float(found["value"]) - 6) < 0.1, f"{name}: 6% was entered, not {found}")

    file = "Côte d'Ivoire.spectrum"
    (folder / "prévalence.csv").write_text(PREVALENCE, "cp1252")
    years = ("--first-year", "1980", "--last-year", "2015")
    spectrum("new", "--country", "CIV", *years, "--prevalence", "prévalence.csv", "-o", file)
    spectrum("run", file, "--method", "classic", "--pdf", "résumé.pdf", "--xlsx", "résumé.xlsx")
    require((folder / "résumé.pdf").read_bytes().startswith(b"%PDF"), "the PDF")
    require(zipfile.is_zipfile(folder / "résumé.xlsx"), "the Excel workbook")
    for method in ("classic", "cd4"):
        spectrum("run", file, "botswana", "--method", method, "--jobs", "2", "--csv", "tous.csv")
        check_csv("tous.csv", projections=2)


def check_window() -> None:
    """Run by the new environment's Python: start as its launcher does, then look around."""
    from importlib.metadata import entry_points

    from PySide6.QtCore import QCoreApplication, QTimer
    from PySide6.QtGui import QImage
    from PySide6.QtWidgets import QApplication

    from spectrum_py import api, i18n
    from spectrum_py.ui.app import appearance
    from spectrum_py.ui.dialogs import help
    from spectrum_py.ui.window.main_window import MainWindow

    def look() -> None:
        (window,) = (w for w in QApplication.topLevelWidgets() if isinstance(w, MainWindow))
        require(not QApplication.activeModalWidget(), "a message came up")
        documents = window.session.documents
        require(not any(document.error for document in documents), "an example did not run")
        if len(documents) < len(api.examples()) or not all(d.results for d in documents):
            return
        require(window.isVisible() and not window.grab().isNull(), "the window is not drawn")
        require(not window.windowIcon().pixmap(32).isNull(), "the icon does not load")
        require(QApplication.instance().styleSheet(), "the style sheet does not load")
        for language in i18n.LANGUAGES:
            appearance.apply_language(language)
            guide = help.Guide(window)
            for topic in help.TOPICS:
                guide.show_topic(topic)
                require(guide.text.toPlainText().strip(), f"the help page {topic} is empty")
            for picture in help.page("start").parent.rglob("*.png"):
                require(not QImage(str(picture)).isNull(), f"{picture} does not load")
        for language, cancel, year in (
            ("fr", "Annuler", "Année"),
            ("es", "Cancelar", "Año"),
            ("pt", "Cancelar", "Ano"),
        ):
            appearance.apply_language(language)
            found = QCoreApplication.translate("QPlatformTheme", "Cancel")
            require(found == cancel, f"Qt's words in {language}")
            require(i18n._("Year") == year, f"the catalogue {language}.po")
        QApplication.exit(0)

    require(Path(api.__file__).is_relative_to(sys.prefix), "the checkout was imported")
    timer = QTimer(QApplication([]), interval=200, timeout=look)
    timer.start()
    (launcher,) = entry_points(group="gui_scripts", name="spectrum-py-window")
    sys.exit(launcher.load()(list(api.examples())))


def main() -> None:
    with tempfile.TemporaryDirectory(prefix="Spectrum à l'essai ") as name:
        folder = Path(name).resolve()
        os.environ.pop("PYTHONPATH", None)
        os.environ |= {"QT_QPA_PLATFORM": "offscreen", "SPECTRUM_PY_HOME": str(folder / "réglages")}
        wheel = build_wheel(folder)
        print(f"{wheel.name} holds all {len(package_files())} files.", flush=True)
        commands = install(wheel, folder)
        print("It installs in a new environment.", flush=True)
        check_main_job(commands, folder)
        print("Both methods run, on worker processes too, and reports are written.", flush=True)
        run(commands / "python", "-I", Path(__file__).resolve(), "--window", folder=folder)
        print("The window opens, with its examples, icon, help and translations.")


if __name__ == "__main__":
    check_window() if sys.argv[1:] == ["--window"] else main()

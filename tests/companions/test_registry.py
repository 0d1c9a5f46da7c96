import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]
DOUBLING = """
from spectrum_py.companions.model import Findings, Model, Page
from spectrum_py.content.blocks import Number, Table
from spectrum_py.projection.declaration import Input

def findings(inputs):
    twice = 2 * inputs["cases"]
    table = Table("Cases", ["When", "Cases"], [["Next year", Number(twice)]])
    return Findings(f"{twice:g} cases", [table], [("cases",), (twice,)])

page = Page("Cases", (Input("cases", "Cases", "This year.", 21.0),))
MODEL = Model("doubling", "Doubling", "Doubles.", "Nobody.", (), (page,), findings)
"""
USE = """
import sys
sys.path.insert(0, "")
from PySide6.QtWidgets import QApplication, QMenu
from spectrum_py.cli import main
from spectrum_py.companions.files import write_assumptions
from spectrum_py.ui.app.session import Session
from spectrum_py.ui.companions.menu import fill_models_menu

application, shown = QApplication([]), []
fill_models_menu(menu := QMenu(), Session(), shown.append)
next(action for action in menu.actions() if action.text() == "Doubling").trigger()
print(shown[0].results.headline.text(), flush=True)
write_assumptions(shown[0].inputs.with_values(cases=4), "saved.spectrum-model")
main(["model", "doubling", "saved.spectrum-model", "--csv", "-"])
"""


def test_one_folder_and_one_line_add_a_model_to_the_window_the_files_and_the_command(tmp_path):
    for folder in ("spectrum_py", "ui", "resources"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    companions = tmp_path / "spectrum_py" / "companions"
    (companions / "doubling").mkdir()
    (companions / "doubling" / "__init__.py").write_text(DOUBLING)
    registry = companions / "__init__.py"
    registry.write_text(registry.read_text().replace("_FOLDERS = (", '_FOLDERS = (\n"doubling",'))
    done = subprocess.run(
        [sys.executable, "-c", USE],
        cwd=tmp_path,
        capture_output=True,
        text=True,
    )
    assert done.stdout.splitlines() == ["42 cases", "cases", "8"], done.stderr

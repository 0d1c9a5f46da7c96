"""Imports in ui/ run one way. Those inside functions and under TYPE_CHECKING count too."""

import ast
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

UI = Path(__file__).parents[2] / "ui"
#: Highest first. A folder imports only from those after it.
LAYERS = (
    *("launch", "window", "scenarios", "fitting", "companions", "editors", "displays", "grid"),
    *("dialogs", "printing", "tables", "charts", "app", "widgets"),
)


@pytest.fixture(scope="module")
def imports():
    """Each module, as the parts of its name, with the modules of ui/ that it imports."""
    paths = {path.relative_to(UI).with_suffix("").parts: path for path in UI.rglob("*.py")}
    found = {module: set() for module in paths}
    for module, path in paths.items():
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if not isinstance(node, ast.ImportFrom):
                continue
            assert not (node.module or "").startswith("spectrum_py.ui"), "use a relative import"
            origin = (*module[: -node.level], *filter(None, (node.module or "").split(".")))
            for alias in node.names if node.level else ():
                names = ((*origin, alias.name), origin, (*origin, "__init__"))
                found[module].add(next(name for name in names if name in paths))
    return found


def test_no_modules_import_each_other(imports):
    assert ("window", "menus") in imports["window", "main_window"]
    TopologicalSorter(imports).prepare()  # Its CycleError names the modules.


def test_a_folder_imports_only_from_those_below_it(imports):
    upwards = [
        (module, target)
        for module, targets in imports.items()
        for target in targets
        if LAYERS.index(target[0]) < LAYERS.index(module[0])
    ]
    assert upwards == []

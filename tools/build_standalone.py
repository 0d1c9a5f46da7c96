"""Build the window as an application that needs no Python, in dist/, for macOS or Linux.

    python tools/build_standalone.py

It needs the `standalone` extra.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from check_wheel import ROOT, build_wheel, package_files
from icon import draw_icon

NAME = "Spectrum-Py"
ENTRY = "import sys\nfrom spectrum_py.ui.launch import main\nsys.exit(main())\n"
#: What the libraries would bring along if it is installed, though the window never uses it.
UNUSED = (
    *("pandas", "matplotlib", "PIL", "tkinter", "IPython", "pytest", "hypothesis"),
    *("mypy", "setuptools", "PyQt5", "PyQt6", "PySide2"),
)


def modules() -> list[str]:
    """Named in full, since some are imported late and by name."""
    names = (name.removesuffix(".py") for name in package_files().values() if name.endswith(".py"))
    return [name.removesuffix("/__init__").replace("/", ".") for name in names]


def freeze(folder: Path) -> None:
    # From the wheel: PyInstaller cannot follow an editable install's renamed folders.
    with zipfile.ZipFile(build_wheel(folder)) as wheel:
        wheel.extractall(package := folder / "package")
    (entry := folder / "start.py").write_text(ENTRY, "utf-8")
    command = [
        *(sys.executable, "-m", "PyInstaller", str(entry), f"--name={NAME}", "--windowed"),
        *("--noconfirm", "--noupx", "--log-level=WARN", f"--distpath={ROOT / 'dist'}"),
        *("--collect-data=spectrum_py", "--copy-metadata=spectrum-py"),
        *("--collect-data=qtawesome", "--hidden-import=qtawesome"),
        *(f"--hidden-import={name}" for name in modules()),
        *(f"--exclude-module={name}" for name in UNUSED),
    ]
    if sys.platform == "darwin":
        command.append(f"--icon={draw_icon(folder / 'icon.icns')}")
    subprocess.run(command, cwd=folder, env=os.environ | {"PYTHONPATH": str(package)}, check=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        freeze(Path(folder))
    built = ROOT / "dist" / NAME
    shutil.copyfile(ROOT / "LICENSE", built / "LICENSE.txt")
    size = sum(path.lstat().st_size for path in built.rglob("*"))
    print(f"{built}: {size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()

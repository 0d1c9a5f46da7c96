"""Build the Windows installer, in dist/, on Debian or Ubuntu. See docs/install.md."""

import argparse
import os
import shutil
import tempfile
from pathlib import Path, PureWindowsPath

from check_wheel import ROOT, build_wheel, require, run
from icon import draw_icon
from windows import bundle, libraries, licences

MOST_MEGABYTES = 150
#: Windows allows 260 characters. The rest is for the user's folder and Python's compiled copies.
LONGEST_PATH = 140
COMMAND = '@"%~dp0python\\python.exe" -m spectrum_py %*\n'


def assemble(folder: Path, wheel: Path, python_archive: Path | None) -> None:
    python = folder / "python"
    bundle.add_python(python, python_archive, scratch=folder.parent)
    bundle.add_packages(python / "packages", wheel, bundle.QT)
    bundle.trim(python / "packages")
    licences.gather(python, folder / "licences")
    draw_icon(folder / "spectrum-py.ico")
    (folder / "spectrum-py.cmd").write_text(COMMAND, "ascii", newline="\r\n")
    missing = libraries.missing(python)
    require(not missing, "\n".join(("neither bundled nor part of Windows 10:", *missing)))
    longest = max((str(path.relative_to(folder)) for path in folder.rglob("*")), key=len)
    require(len(longest) <= LONGEST_PATH, f"{longest} is too long a path")


def removal(folder: Path) -> str:
    """NSIS commands that delete what was installed, and what Python compiled from it."""
    lines = []
    for path in sorted(folder.rglob("*"), reverse=True):
        name = PureWindowsPath("$INSTDIR", path.relative_to(folder))
        if path.is_file():
            lines.append(f'Delete "{name}"')
        else:
            lines += [f'RMDir /r "{name / "__pycache__"}"', f'RMDir "{name}"']
    return "\n".join(lines)


def pack(folder: Path, version: str, compressor: str) -> None:
    output = ROOT / "dist" / f"Spectrum-Py-{version}-setup.exe"
    output.parent.mkdir(exist_ok=True)
    (commands := folder.with_name("removal.nsh")).write_text(removal(folder), "utf-8")
    size = sum(path.stat().st_size for path in folder.rglob("*") if path.is_file())
    values = {"VERSION": version, "BUNDLE": folder, "REMOVAL": commands, "OUTPUT": output}
    values |= {"KILOBYTES": size // 1024, "COMPRESSOR": compressor}
    defined = (f"-D{name}={value}" for name, value in values.items())
    script = ROOT / "tools" / "windows" / "installer.nsi"
    run("makensis", "-WX", "-V2", "-INPUTCHARSET", "UTF8", *defined, script, folder=folder)
    megabytes = output.stat().st_size / 1e6
    print(f"{output}: {megabytes:.0f} MB, and {size / 1e6:.0f} MB once installed.")
    require(megabytes < MOST_MEGABYTES, f"it is over {MOST_MEGABYTES} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--python", type=Path, metavar="ZIP", help="python.org's embeddable 3.13, for amd64"
    )
    parser.add_argument("--quick", action="store_true", help="compress less, for a trial")
    options = parser.parse_args()
    require(shutil.which("makensis"), "makensis is missing: install the package nsis")
    os.environ.pop("PYTHONPATH", None)
    with tempfile.TemporaryDirectory() as name:
        wheel = build_wheel(Path(name))
        assemble(folder := Path(name, "bundle"), wheel, options.python)
        print("Every DLL that is imported is bundled, or part of Windows 10.", flush=True)
        pack(folder, wheel.name.split("-")[1], "zlib" if options.quick else "lzma")


if __name__ == "__main__":
    main()

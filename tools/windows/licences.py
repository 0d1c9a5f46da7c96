"""The licences of everything in the installer, gathered in one folder."""

import re
import shutil
import sys
from importlib.metadata import distributions
from pathlib import Path

_LICENCE = re.compile(r"(LICEN[CS]E|COPYING|NOTICE|AUTHORS)(?!.*\.py$)", re.IGNORECASE)
#: Qt's wheels name these licences without containing them. Debian and Ubuntu have the texts.
_GNU = [Path("/usr/share/common-licenses", name) for name in ("LGPL-3", "GPL-3")]


def gather(python: Path, folder: Path) -> None:
    _copy(python / "LICENSE.txt", folder / "Python" / "LICENSE.txt")
    for text in _GNU:
        _copy(text, folder / "Qt" / f"{text.name}.txt")
    packages = sorted(distributions(path=[str(python / "packages")]), key=lambda p: p.name.lower())
    for package in packages:
        texts = [f for f in package.files or () if _LICENCE.match(f.name) and f.locate().is_file()]
        if not texts:
            sys.exit(f"{package.name} comes without its licence.")
        for text in texts:
            # One level of folders keeps paths short. Notepad opens a .txt file.
            name = "-".join(part for part in text.parts[1:][-3:] if part != "licenses")
            _copy(text.locate(), folder / package.name / f"{name.removesuffix('.txt')}.txt")
    notice = Path(__file__).with_name("notice.txt").read_text("utf-8")
    versions = "".join(f"  {package.name} {package.version}\n" for package in packages)
    (folder / "README.txt").write_text(notice + versions, "utf-8", newline="\r\n")


def _copy(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.copyfile(source, target)

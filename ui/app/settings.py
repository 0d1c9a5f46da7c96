"""What the application remembers between starts, and where."""

import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

_Place = QStandardPaths.StandardLocation
MOST_RECENT = 10


def home() -> Path:
    """The folder of the settings and the recovery files. SPECTRUM_PY_HOME moves it."""
    if chosen := os.environ.get("SPECTRUM_PY_HOME"):
        return Path(chosen)
    return Path(QStandardPaths.writableLocation(_Place.GenericDataLocation)) / "Spectrum-Py"


def _store() -> QSettings:
    return QSettings(str(home() / "settings.ini"), QSettings.Format.IniFormat)


def recall(key: str, default: str = "") -> str:
    value = _store().value(key)
    return value if isinstance(value, str) else default


def remember(key: str, value: str) -> None:
    _store().setValue(key, value)


def ranges_are_on() -> bool:
    return recall("ranges", "on") == "on"


def switch_ranges(on: bool) -> None:
    remember("ranges", "on" if on else "off")


def last_folder() -> Path:
    """Where file dialogs start."""
    known = (recall("folder"), QStandardPaths.writableLocation(_Place.DocumentsLocation))
    return next((Path(name) for name in known if name and os.path.isdir(name)), Path.home())  # noqa: PTH112


def recent_files() -> list[Path]:
    """Newest first. They are not looked for: a network drive that is away would stall the start."""
    return [Path(line) for line in recall("recent").split("\n") if line]


def add_recent(path: Path) -> None:
    _set_recent([path, *(other for other in recent_files() if other != path)])


def remove_recent(path: Path) -> None:
    _set_recent([other for other in recent_files() if other != path])


def _set_recent(paths: list[Path]) -> None:
    remember("recent", "\n".join(map(str, paths[:MOST_RECENT])))

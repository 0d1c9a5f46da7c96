"""Asking for files, starting from the folder that was used last."""

import re
from collections.abc import Mapping
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from spectrum_py.i18n import _

from ..app import settings
from ..widgets.messages import ask


def file_filter(label: str, *suffixes: str) -> str:
    """Both cases are listed, because some systems tell .PJNZ from .pjnz."""
    cases = (case for suffix in suffixes for case in (suffix.lower(), suffix.upper()))
    return f"{label} ({' '.join(f'*{case}' for case in cases)})"


def choose_to_open(
    parent: QWidget | None, title: str, filters: str, likely: Path | None = None
) -> Path | None:
    """`filters` are Qt's, joined by `;;`. One for all files is added. `likely` is preselected."""
    paths = _choose(parent, title, filters, QFileDialog.FileMode.ExistingFile, likely)
    return paths[0] if paths else None


def choose_many_to_open(parent: QWidget | None, title: str, filters: str) -> list[Path]:
    return _choose(parent, title, filters, QFileDialog.FileMode.ExistingFiles)


def choose_to_save(
    parent: QWidget | None, title: str, name: str | Path, kinds: Mapping[str, str]
) -> Path | None:
    """A path that ends in one of `kinds`, which maps suffixes to their labels.

    `name` is the path to suggest, or a title to make a file's name of.
    """
    filters = {f"{label} (*{suffix})": suffix for suffix, label in kinds.items()}
    if isinstance(name, str):
        stem = " ".join(re.sub(r'[\x00-\x1f<>:"/\\|?*]', " ", name).split())[:100].strip(". ")
        name = settings.last_folder() / f"{stem or _('Untitled')}{next(iter(kinds))}"
    dialog = QFileDialog(parent, title, str(name.parent), ";;".join(filters))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(next(iter(kinds)))
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(filters.get(chosen, "")))
    dialog.selectFile(name.name)
    paths = _run(dialog)
    if not paths:
        return None
    if paths[0].suffix.lower() in map(str.lower, kinds):
        return paths[0]
    # The suffix is added, never swapped: "Plan v1.2" keeps its name, and a .PJNZ is left alone.
    suffix = filters.get(dialog.selectedNameFilter(), next(iter(kinds)))
    path = paths[0].with_name(paths[0].name + suffix)
    question = _("“{file}” already exists. Replace it?").format(file=path.name)
    answers = {"replace": _("&Replace"), "cancel": _("Cancel")}
    return None if path.exists() and ask(parent, question, answers) == "cancel" else path


def spreadsheet_filter() -> str:
    from spectrum_py.formats.spreadsheets.sheets import SPREADSHEET_SUFFIXES

    return file_filter(_("Spreadsheets"), *SPREADSHEET_SUFFIXES)


def choose_spreadsheet_name(parent: QWidget, title: str, name: str) -> Path | None:
    return choose_to_save(
        parent, title, name, {".xlsx": _("Excel workbook"), ".csv": _("CSV file")}
    )


def choose_projection_name(parent: QWidget | None, name: str | Path) -> Path | None:
    kinds = {".spectrum": _("Spectrum-Py projection")}
    return choose_to_save(parent, _("Save projection as"), name, kinds)


def _choose(
    parent: QWidget | None,
    title: str,
    filters: str,
    mode: QFileDialog.FileMode,
    likely: Path | None = None,
) -> list[Path]:
    filters = f"{filters};;{_('All files')} (*)"
    dialog = QFileDialog(parent, title, str(settings.last_folder()), filters)
    dialog.setFileMode(mode)
    if likely and likely.is_file():
        dialog.setDirectory(str(likely.parent))
        dialog.selectFile(likely.name)
    return _run(dialog)


def _run(dialog: QFileDialog) -> list[Path]:
    paths = [Path(name) for name in dialog.selectedFiles()] if dialog.exec() else []
    dialog.deleteLater()
    if paths:
        settings.remember("folder", str(paths[0].parent))
    return paths

"""The files that a command writes. All are checked before it starts."""

import glob
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from spectrum_py.cli import terminal
from spectrum_py.formats.io.outputs import check_outputs
from spectrum_py.formats.io.safe_write import back_up, write_atomically
from spectrum_py.formats.pjnz.bundles import file_on_disk, projections_in
from spectrum_py.formats.projection_file import write_projection
from spectrum_py.i18n import _
from spectrum_py.projection import Projection

#: The arguments of every command that name files to read, and files to write, with their kind.
_READ = ("file", "files", "input", "data", "prevalence", "prevalence_draws", "previous", "into")
_WRITTEN = {"output": "projection", "csv": "text", "xlsx": "workbook", "pdf": "pdf", "brief": "pdf"}


def expanded(names: Sequence[str]) -> list[str]:
    """Windows leaves `*.spectrum` to the program. A zip of Spectrum files stands for each."""
    matches = (sorted(glob.glob(name)) if "*" in name else [] for name in names)  # noqa: PTH207
    files = [file for name, found in zip(names, matches, strict=True) for file in found or [name]]
    return [member for file in files for member in projections_in(file)]


def check(arguments: Namespace) -> None:
    given = {name: value for name, value in vars(arguments).items() if value}
    if given.get("csv") == "-":  # standard output
        del given["csv"]
    kinds = _WRITTEN | {"output": "pjnz"} if "into" in given else _WRITTEN
    outputs = [(given[name], kind) for name, kind in kinds.items() if name in given]
    if outputs:
        named = [given[name] for name in _READ if name in given]
        files = [file for value in named for file in ([value] if isinstance(value, str) else value)]
        check_files(outputs, expanded(files))


def check_files(outputs: list[tuple[str, str]], inputs: Sequence[str]) -> None:
    kept = ("projection", "pjnz")
    replaced = [path for path, kind in outputs if kind in kept and Path(path).is_file()]
    backups = [(_backup_of(path), "") for path in replaced]
    check_outputs([*outputs, *backups], map(file_on_disk, inputs))


def _backup_of(path: str) -> str:
    return f"{path}.bak"


def save(projection: Projection, output: str) -> None:
    """A command run a second time must not destroy the edits made to its file since."""
    if write_projection(projection, output, backup=_backup_of(output)):
        _tell_of_backup(output)


def save_bytes(data: bytes, output: str) -> None:
    kept = back_up(output, _backup_of(output), data)
    write_atomically(output, data)
    if kept:
        _tell_of_backup(output)


def _tell_of_backup(output: str) -> None:
    terminal.tell(_("The file that was there is kept as {file}.").format(file=_backup_of(output)))

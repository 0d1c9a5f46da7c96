"""A zip of Spectrum files, one for each region. Each is named as `regions.zip/North.PJNZ`."""

import re
from pathlib import Path, PurePosixPath

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import Archive, FilePath, is_zip, quoted, read_bytes
from spectrum_py.i18n import _


def _members(archive: Archive) -> dict[Path, str]:
    """Path to name in the zip. None if the zip is itself a Spectrum file."""
    paths = {
        PurePosixPath(*(part for part in re.split(r"[\\/:]", name) if part != "..")): name
        for name in sorted(archive.names)
    }
    paths = {path: name for path, name in paths.items() if not path.name.startswith("._")}
    if any(path.suffix.lower() == ".dp" for path in paths):
        return {}
    return {Path(path): name for path, name in paths.items() if path.suffix.lower() == ".pjnz"}


def file_on_disk(path: FilePath) -> str:
    """The zip that `path` is in, or else `path`."""
    try:
        return str(next((parent for parent in Path(path).parents if parent.is_file()), path))
    except OSError:
        return str(path)


def projections_in(path: FilePath) -> list[str]:
    """The Spectrum files in a zip, or else `path` alone. Errors are left for whoever opens it."""
    if Path(path).suffix.lower() != ".zip":
        return [str(path)]
    try:
        members = _members(Archive(read_bytes(path)))
    except InputError:
        members = {}
    return [str(Path(path) / member) for member in members] or [str(path)]


def open_archive(path: FilePath) -> Archive:
    """A Spectrum file's own zip, on the disk or in another zip. Raises InputError."""
    outer = file_on_disk(path)
    archive = _archive(read_bytes(outer))
    members = _members(archive)
    if outer != str(path):
        if name := members.get(Path(path).relative_to(outer)):
            return _archive(archive.read(name))
        raise InputError(_("the file or its folder does not exist"))
    if len(members) > 1:
        cause = _("it contains {count} projections; name one of them, such as “{example}”")
        example = quoted(Path(Path(path).name) / next(iter(members)), 120)
        raise InputError(cause.format(count=len(members), example=example))
    return _archive(archive.read(*members.values())) if members else archive


def _archive(data: bytes) -> Archive:
    if not is_zip(data):
        raise InputError(_("this is not a Spectrum PJNZ file"))
    return Archive(data)

"""Whether a file may be written: the disk allows it, and no other work is lost."""

import errno
import os
from collections.abc import Iterable
from pathlib import Path

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import FilePath, is_zip
from spectrum_py.formats.io.safe_write import draft_beside, not_saved
from spectrum_py.i18n import N_, _

KINDS = {
    "projection": N_("a projection"),
    "model": N_("a model's inputs"),
    "pjnz": N_("a Spectrum file"),
    "epp": N_("an EPP file"),
    "workbook": N_("a workbook"),
    "pdf": N_("a PDF document"),
    "text": N_("a table or a text"),
    "other": N_("a file of another kind"),
}
#: Names that are kept for the files that users' work is in, even before they exist.
_RESERVED = {".spectrum": "projection", ".spectrum-model": "model", ".pjnz": "pjnz"}
_SUFFIXES = _RESERVED | {".spt": "epp", ".spu": "epp", ".xlsx": "workbook", ".pdf": "pdf"}
#: When a file last changed, and its size. None if there is no file.
Stamp = tuple[int, int] | None


def stamp_of(path: FilePath) -> Stamp:
    try:
        status = Path(path).stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size


def same_file(first: FilePath, second: FilePath) -> bool:
    """Also through links, and in another case where the disk ignores case."""
    try:
        return Path(first).samefile(second)
    except (OSError, ValueError):
        return len({os.path.normcase(os.path.abspath(path)) for path in (first, second)}) == 1  # noqa: PTH100


def _kind_of(path: Path) -> str | None:
    """By its contents, and failing those by its name. None for an empty file."""
    with path.open("rb") as file:
        head = file.read(4000)
    if not head:
        return None
    if is_zip(head):
        is_workbook = b"xl/" in head or b"[Content_Types]" in head or b"docProps/" in head
        by_name = _SUFFIXES.get(path.suffix.lower(), "other" if path.suffix else "workbook")
        return by_name if is_workbook or by_name == "pjnz" else "other"
    start = head[:300].replace(b"\0", b"")
    marks = {b'"Spectrum-Py projection"': "projection", b'"Spectrum-Py model"': "model"}
    if kind := next((kind for mark, kind in marks.items() if mark in start), None):
        return kind
    if head.startswith(b"%PDF"):
        return "pdf"
    is_text = b"\0" not in head or head.startswith((b"\xff\xfe", b"\xfe\xff"))
    return _SUFFIXES.get(path.suffix.lower(), "text" if is_text else "other")


def check_kind(path: FilePath, kind: str) -> None:
    """Raises InputError if writing a file of `kind` would replace one of another kind."""
    try:
        found = _kind_of(Path(path)) if Path(path).is_file() else None
    except (OSError, ValueError) as error:
        raise not_saved(path, error) from None
    if found not in (None, kind):
        message = _("{file}: it is {found}, and is not replaced by {kind}. Choose another name.")
        raise InputError(message.format(file=path, found=_(KINDS[found]), kind=_(KINDS[kind])))


def check_outputs(outputs: Iterable[tuple[str, str]], inputs: Iterable[str]) -> None:
    """Each (path, kind), before any work is done. Raises InputError."""
    inputs, earlier = list(inputs), list[str]()
    for path, kind in outputs:
        try:
            if not _is_replaceable(Path(path)):
                continue
        except (OSError, ValueError) as error:
            raise not_saved(path, error) from None
        if any(same_file(path, file) for file in inputs if os.path.exists(file)):  # noqa: PTH110
            message = _("{file}: a file that is read cannot be replaced. Choose another name.")
            raise InputError(message.format(file=path))
        if any(same_file(path, other) for other in earlier):
            raise InputError(_("{file}: two outputs have this name").format(file=path))
        earlier.append(path)
        if kind:
            _check_name(path, kind)
            check_kind(path, kind)


def _check_name(path: str, kind: str) -> None:
    if (reserved := _RESERVED.get(Path(path).suffix.lower(), kind)) != kind:
        message = _("{file}: this name is for {found}, and not for {kind}. Choose another name.")
        raise InputError(message.format(file=path, found=_(KINDS[reserved]), kind=_(KINDS[kind])))


def _is_replaceable(path: Path) -> bool:
    """False for a pipe or a device, which is only written to. Raises OSError if neither can be."""
    if path.is_dir():
        raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
    if path.exists() and not path.is_file():
        return False
    if path.exists() and not os.access(path, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    # Not with tempfile, which on Windows tries name after name in a protected folder.
    draft = draft_beside(Path(os.path.realpath(path)))
    draft.touch(exist_ok=False)
    draft.unlink()
    return True

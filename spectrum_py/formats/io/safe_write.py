"""Writing a file so that a failure, a crash or a power cut leaves the old one whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from spectrum_py.errors import InputError
from spectrum_py.i18n import _


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    with writing_atomically(path) as stream:
        stream.write(data)


@contextmanager
def writing_atomically(path: str | os.PathLike[str]) -> Iterator[BinaryIO]:
    """Replace the file at `path`, all at once or not at all. Raises InputError.

    A symbolic link is followed, and the file keeps its permissions.
    """
    try:
        given = Path(path)
        if given.exists() and not given.is_file():
            if given.is_dir():
                raise IsADirectoryError(errno.EISDIR, os.strerror(errno.EISDIR))
            with given.open("wb") as stream:  # A pipe or a device is written to, never replaced.
                yield stream
        else:
            yield from _replace(Path(os.path.realpath(given)))
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise not_saved(path, error) from None


def not_saved(path: str | os.PathLike[str], error: OSError | ValueError) -> InputError:
    message = _("{file}: it could not be saved: {cause}")
    return InputError(message.format(file=path, cause=cause_of(error)))


def back_up(path: str | os.PathLike[str], backup: str, new: bytes) -> bool:
    """Copy the file that `new` is about to replace, unless they are the same. Raises InputError."""
    try:
        old = Path(path).read_bytes() if Path(path).is_file() else b""
    except (OSError, ValueError) as error:
        raise not_saved(path, error) from None
    if old in (b"", new):
        return False
    write_atomically(backup, old)
    return True


def cause_of(error: OSError | ValueError) -> str:
    """Why a file could not be read or written, in the user's words."""
    causes = {
        errno.ENOENT: _("the file or its folder does not exist"),
        errno.ENOTDIR: _("the file or its folder does not exist"),
        errno.EISDIR: _("it is a folder"),
        errno.EACCES: _("it is protected, or open in another program"),
        errno.EPERM: _("it is protected, or open in another program"),
        errno.EROFS: _("the disk is read-only"),
        errno.ENOSPC: _("the disk is full"),
        errno.ENAMETOOLONG: _("its name is too long"),
    }
    if not isinstance(error, OSError):
        return _("its name is not allowed")
    return causes.get(error.errno or 0) or error.strerror or str(error)


def draft_beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")


def _replace(target: Path) -> Iterator[BinaryIO]:
    # Renaming needs only the folder's permission, and would ignore a read-only file's.
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, os.strerror(errno.EACCES))
    draft = draft_beside(target)
    try:
        with draft.open("xb") as stream:
            with suppress(OSError):  # A new file, or a disk without permissions.
                shutil.copymode(target, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise
    # The new name is on the disk only once its folder is. Windows cannot open a folder.
    with suppress(OSError):
        folder = os.open(target.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)

"""The PJNZ zip: finding the .DP, the .PJN and EPP's files in it."""

import hashlib
from pathlib import PurePosixPath

from spectrum_py.errors import InputError
from spectrum_py.formats.io.reading import Archive, FilePath
from spectrum_py.formats.pjnz.bundles import open_archive
from spectrum_py.formats.pjnz.dp import DP
from spectrum_py.i18n import _


class Container:
    """A PJNZ file, read once into memory, so that the original is never held open."""

    def __init__(self, file: FilePath | Archive) -> None:
        self._archive = file if isinstance(file, Archive) else open_archive(file)
        found = self._members(".dp")
        if not found:
            raise InputError(_("this is not a Spectrum PJNZ file: it contains no .DP file"))
        if len(found) > 1 and len(found[0].parts) == len(found[1].parts):
            raise InputError(_("it contains several projections; save one by itself in Spectrum"))
        self._stem, self.comment = found[0].stem, self._archive.comment
        self.dp = DP(self.read(".dp") or b"")
        #: The same for a file that was renamed or zipped again, and not for one saved again.
        self.fingerprint = hashlib.sha256(self.dp.data).hexdigest()

    def _members(self, suffix: str) -> list[PurePosixPath]:
        """Nearest the top first. Windows may write backslashes, and macOS adds `._` files."""
        paths = [PurePosixPath(name.replace("\\", "/")) for name in self._archive.names]
        paths = [p for p in paths if p.suffix.lower() == suffix and not p.name.startswith("._")]
        return sorted(paths, key=lambda path: len(path.parts))

    def has(self, suffix: str) -> bool:
        return bool(self._members(suffix))

    def _name_of(self, suffix: str) -> str:
        """The member with this lower-case suffix; of several, the one named like the .DP."""
        chosen = min(self._members(suffix), key=lambda path: path.stem != self._stem)
        names = self._archive.names
        return next(name for name in names if PurePosixPath(name.replace("\\", "/")) == chosen)

    def read(self, suffix: str) -> bytes | None:
        return self._archive.read(self._name_of(suffix)) if self.has(suffix) else None

    def with_dp(self, data: bytes, comment: bytes) -> bytes:
        """A copy of the whole file, with another .DP."""
        return self._archive.replaced(self._name_of(".dp"), data, comment)

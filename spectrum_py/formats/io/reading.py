"""Getting bytes and text out of users' files, within stated limits. Nothing here writes."""

import codecs
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy as shallow_copy
from itertools import islice
from os import PathLike
from pathlib import Path

from spectrum_py.errors import InputError
from spectrum_py.formats.io.safe_write import cause_of
from spectrum_py.i18n import _

FilePath = str | PathLike[str]

MEGABYTE = 1_000_000
#: For a file, and for all that a zip contains. Real PJNZ files unpack to about 10 MB.
SIZE_LIMIT = 200 * MEGABYTE
MEMBER_LIMIT = 5000

_ZIP_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    ValueError,
    OverflowError,
    NotImplementedError,
)
_INVALID_BYTES = {0xDC00 + n: bytes([n]).decode("cp1252", "replace") for n in range(128, 256)}


@contextmanager
def prefix_errors(place: str) -> Iterator[None]:
    """Put `place`, such as a file's name, before any InputError raised inside."""
    try:
        yield
    except InputError as error:
        raise InputError(_("{place}: {cause}").format(place=place, cause=error)) from None


def quoted(text: object, length: int = 40) -> str:
    """A piece of a file, made short and printable for a one-line message."""
    shown = " ".join("".join(c if c.isprintable() else " " for c in str(text)[:200]).split())
    return shown if len(shown) <= length else shown[: length - 1] + "…"


def _too_large(limit: int) -> InputError:
    return InputError(
        _("the file contains more than {limit} MB, which is the limit").format(
            limit=limit // MEGABYTE
        )
    )


def read_bytes(path: FilePath, limit: int = SIZE_LIMIT) -> bytes:
    try:
        if Path(path).is_dir():
            raise InputError(_("it is a folder"))
        if Path(path).stat().st_size > limit:
            raise _too_large(limit)
        with Path(path).open("rb") as file:
            # In pieces, as a pipe or a device states no size and may never end.
            pieces = iter(lambda: file.read(MEGABYTE), b"")
            data = b"".join(islice(pieces, limit // MEGABYTE + 1))
    except InputError:
        raise
    except (OSError, ValueError) as error:
        raise InputError(cause_of(error)) from None
    if len(data) > limit:
        raise _too_large(limit)
    if not data:
        raise InputError(_("the file is empty"))
    return data


def decode(data: bytes) -> str:
    """Text in UTF-8, UTF-16 or, failing those, a code page."""
    encoding = _encoding_of(data)
    if not encoding.startswith("utf"):
        return data.removeprefix(codecs.BOM_UTF8).decode(encoding, "replace")
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(_("the file is damaged, or is not text")) from None
        text = data.decode("utf-8", "surrogateescape").translate(_INVALID_BYTES)
    return text.lstrip("\ufeff")


def encoding_warning(data: bytes) -> str | None:
    """A code page for another script can only be guessed."""
    if _encoding_of(data) != "cp1251":
        return None
    return _(
        "The file does not state its encoding, and was read as Cyrillic (Windows-1251). If names "
        "look wrong, save it as “CSV UTF-8” or .xlsx."
    )


def _encoding_of(data: bytes) -> str:
    head = data[:2000]
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    data = data.removeprefix(codecs.BOM_UTF8)
    valid = data.decode("utf-8", "ignore")
    invalid = len(data) - len(valid.encode())
    # A few invalid bytes must not change how every other accent is read.
    if not invalid or len(valid) - len(valid.encode("ascii", "ignore")) > invalid:
        return "utf-8"
    # An accented Latin letter has plain ones beside it. Words of other scripts have none.
    if re.search(rb"(?<![A-Za-z\x80-\xff])[\x80-\xff]+[\xc0-\xff](?![A-Za-z\x80-\xff])", data):
        return "cp1251"
    # Excel's three kinds of CSV. The right one shows the commonest accents.
    return max(("cp1252", "mac_roman", "cp850"), key=lambda page: _accents_in(data, page))


def _accents_in(data: bytes, page: str) -> int:
    """Only inside words: Windows' dash of 15–49 is a Mac's ñ, and its apostrophe of l’an, an í."""
    accent = b"[%s]" % "éèñóíãç".encode(page)
    in_a_word = rb"%s(?<!\b[dlDL]\x92)(?:(?=[a-z])|(?<=[A-Za-z].)(?![A-Z]))" % accent
    return sum(1 for _match in re.finditer(in_a_word, data))


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


class Archive:
    """A zip whose members are unpacked one at a time, and never beyond their stated size."""

    def __init__(self, data: bytes, limit: int = SIZE_LIMIT) -> None:
        # Counted before the directory is parsed, which takes far more memory than its bytes.
        if data.count(b"PK\x01\x02") > MEMBER_LIMIT:
            raise InputError(
                _("the file contains more than {limit} files, which is the limit").format(
                    limit=MEMBER_LIMIT
                )
            )
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(data))
        except _ZIP_DAMAGE:
            raise InputError(_("the file is incomplete or damaged; get another copy")) from None
        members = self._zip.infolist()
        if any(member.flag_bits & 1 for member in members):
            raise InputError(_("the file is protected by a password; save a copy without one"))
        if sum(member.file_size for member in members) > limit:
            raise _too_large(limit)
        # Python cannot bound the output of the other methods, and no usual program writes them.
        if any(m.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for m in members):
            raise InputError(_("the file is packed in an unusual way; save it again"))
        self.names = [member.filename for member in members if not member.filename.endswith("/")]
        self.comment = self._zip.comment

    def read(self, name: str) -> bytes:
        return b"".join(self.pieces(name))

    def replaced(self, name: str, data: bytes, comment: bytes) -> bytes:
        """A copy of the zip, with other contents for one member, and this comment."""
        copy = io.BytesIO()
        with zipfile.ZipFile(copy, "w") as written:
            written.comment = comment
            for member in self._zip.infolist():
                contents = data if member.filename == name else self.read(member.filename)
                written.writestr(shallow_copy(member), contents)
        return copy.getvalue()

    def pieces(self, name: str) -> Iterator[bytes]:
        """A member's bytes. One that is longer than its header says fails its checksum."""
        try:
            with self._zip.open(name) as member:
                yield from iter(lambda: member.read(MEGABYTE), b"")
        except _ZIP_DAMAGE:
            raise InputError(
                _("its part “{name}” is damaged; get another copy").format(name=quoted(name))
            ) from None

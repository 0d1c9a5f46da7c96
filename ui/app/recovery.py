"""Copies of unsaved work, for the next start after a crash or a power cut.

Each running instance has a folder of its own, guarded by a lock that the system lets go of when
the process dies. A folder whose lock is free has lost work. In it, a projection is `N.spectrum`,
a companion model is `N.model`, and `N.json` says which file the work belongs to. Release 0.1
also kept an open editor's work, as `N.draft`.
"""

import itertools
import json
import secrets
import shutil
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer, Signal

from spectrum_py.companions.model import Assumptions
from spectrum_py.errors import InputError
from spectrum_py.formats.io.outputs import Stamp, stamp_of
from spectrum_py.formats.io.safe_write import cause_of, write_atomically
from spectrum_py.formats.projection_file import read_projection, write_projection
from spectrum_py.i18n import _
from spectrum_py.projection import Projection

from . import settings
from .session import Session

#: Milliseconds between looks at the open projections.
INTERVAL = 1500


@dataclass(frozen=True)
class LostWork:
    inputs: Projection | Assumptions
    #: Its file, unless it had none or that file has changed since it was opened.
    path: Path | None
    #: When it was last changed, in seconds since 1970.
    time: float


class LostSessions:
    """What instances that died have left. No other instance sees it until `release`."""

    def __init__(self) -> None:
        self.work: list[LostWork] = []
        #: One message for each copy that does not open.
        self.unreadable: list[str] = []
        self._locks: dict[Path, QLockFile] = {}
        self._read: list[Path] = []
        for folder in sorted(_root().glob("*/")):
            if folder.is_dir() and (lock := _lock(folder)):
                self._locks[folder] = lock
                for copy in _copies_in(folder):
                    try:
                        self.work.append(_read(copy))
                        self._read.append(copy)
                    except InputError as error:
                        self.unreadable.append(str(error))
        self.work.sort(key=lambda work: work.time)

    def discard(self, *, unreadable_too: bool) -> None:
        everything = (copy for folder in self._locks for copy in _copies_in(folder))
        for copy in list(everything) if unreadable_too else self._read:
            _erase(copy)

    def release(self) -> None:
        for folder, lock in self._locks.items():
            _leave(folder, lock)


class Recovery(QObject):
    #: A message: the copies cannot be written.
    failed = Signal(str)

    def __init__(self, session: Session, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self._session = session
        self._folder = _root() / secrets.token_hex(6)
        self._lock: QLockFile | None = None
        self._numbers = itertools.count(1)
        self._copies: dict[QObject, Path] = {}
        #: What each copy contains. Once started, only the writing thread touches it.
        self._written: dict[Path, _State] = {}
        self._writer = ThreadPoolExecutor(1, "recovery")
        self._job: Future[bool] | None = None
        self._timer = QTimer(self, interval=INTERVAL)
        self._timer.timeout.connect(self._keep_if_idle)
        self._timer.start()

    def keep_now(self) -> bool:
        """Bring the copies up to date, and wait. False if they could not be written."""
        return self._keep().result()

    def release(self) -> None:
        """At the end of a run. Whatever is still open and unsaved stays for the next start."""
        self._timer.stop()
        wait([self._keep()])
        if self._lock:
            _leave(self._folder, self._lock)
            self._lock = None

    def _keep_if_idle(self) -> None:
        if self._job is None or self._job.done():
            self._keep()

    def _keep(self) -> Future[bool]:
        unsaved: dict[QObject, _State] = {
            document: _State(document.projection, document.path, document.stamp)
            for document in self._session.documents
            if document.modified
        }
        for screen, model in self._session.unsaved_models.items():
            unsaved[screen] = _State(model.inputs, model.path, model.stamp)
        self._copies = {
            owner: self._copies.get(owner) or self._folder / f"{next(self._numbers)}{state.suffix}"
            for owner, state in unsaved.items()
        }
        wanted = {copy: unsaved[owner] for owner, copy in self._copies.items()}
        self._job = self._writer.submit(self._write, wanted)
        return self._job

    def _write(self, wanted: dict[Path, "_State"]) -> bool:
        for copy in self._written.keys() - wanted.keys():
            _erase(copy)
            del self._written[copy]
        try:
            for copy, state in wanted.items():
                if state != self._written.get(copy):
                    self._claim_folder()
                    state.write(copy, self._written.get(copy))
                    self._written[copy] = state
        except (InputError, OSError) as error:
            cause = cause_of(error) if isinstance(error, OSError) else error
            message = _("No recovery copy could be kept, so save often. Cause: {cause}")
            self.failed.emit(message.format(cause=cause))
            return False
        return True

    def _claim_folder(self) -> None:
        # The lock comes before the folder, or another instance might take the folder for lost.
        _root().mkdir(parents=True, exist_ok=True)
        self._lock = self._lock or _lock(self._folder)
        self._folder.mkdir(exist_ok=True)


@dataclass(frozen=True)
class _State:
    inputs: Projection | Assumptions
    path: Path | None
    stamp: Stamp

    @property
    def suffix(self) -> str:
        return ".spectrum" if isinstance(self.inputs, Projection) else ".model"

    def write(self, copy: Path, before: "_State | None") -> None:
        note = {"path": self.path and str(self.path), "stamp": self.stamp}
        write_atomically(copy.with_suffix(".json"), json.dumps(note).encode())
        if isinstance(self.inputs, Assumptions):
            from spectrum_py.companions.files import write_assumptions

            write_assumptions(self.inputs, copy)
        elif before is None or before.inputs is not self.inputs:
            write_projection(self.inputs, copy)


def _root() -> Path:
    return settings.home() / "recovery"


def _copies_in(folder: Path) -> list[Path]:
    return sorted([*folder.glob("*.spectrum"), *folder.glob("*.model")])


def _lock(folder: Path) -> QLockFile | None:
    lock = QLockFile(str(folder.with_suffix(".lock")))
    # Process numbers are used again after a restart, so every lock counts as old. Qt still
    # cannot break one that a running process has.
    lock.setStaleLockTime(1)
    return lock if lock.tryLock(0) else None


def _leave(folder: Path, lock: QLockFile) -> None:
    if not _copies_in(folder):
        shutil.rmtree(folder, ignore_errors=True)
    lock.unlock()


def _erase(copy: Path) -> None:
    for suffix in (copy.suffix, ".draft", ".json"):
        with suppress(OSError):
            copy.with_suffix(suffix).unlink()


def _read(copy: Path) -> LostWork:
    from spectrum_py.companions.files import read_assumptions

    read = read_projection if copy.suffix == ".spectrum" else read_assumptions
    inputs, path = read(copy), None
    time = copy.stat().st_mtime
    with suppress(InputError):
        inputs = read_projection(copy.with_suffix(".draft"))
    with suppress(OSError, ValueError, TypeError, KeyError):
        note = copy.with_suffix(".json")
        time = note.stat().st_mtime
        noted = json.loads(note.read_bytes())
        home = Path(noted["path"])
        # Release 0.1 noted no stamp.
        if (now := stamp_of(home)) is None or (
            list(now) == noted["stamp"] if "stamp" in noted else now[0] <= time * 1e9
        ):
            path = home
    return LostWork(inputs, path, time)

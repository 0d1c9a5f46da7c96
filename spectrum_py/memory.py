"""Refusing work that would run out of memory, before it starts."""

import mmap
import os
from contextlib import suppress
from pathlib import Path

from spectrum_py.errors import InputError
from spectrum_py.i18n import _, format_number

_ALWAYS_THERE = 200_000_000
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def require_memory(size: float, advice: str) -> None:
    """Raises InputError, ending in `advice`, unless `size` bytes can be had."""
    if size > _ALWAYS_THERE and not _available(int(size)):
        message = _("this needs about {size} GB of memory, which is more than is free; {advice}")
        raise InputError(message.format(size=format_number(size / 1e9, 1), advice=advice))


def _available(size: int) -> bool:
    try:
        mmap.mmap(-1, size).close()
    except (OSError, OverflowError):
        return False
    # Linux and macOS grant more than they have, and end the program when it is used.
    limits = []
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))  # type: ignore[attr-defined,unused-ignore]
    for name in _CONTAINER_LIMITS:
        with suppress(ValueError, OSError):
            limits.append(int(Path(name).read_text()))
    return all(size < 0.8 * limit for limit in limits)

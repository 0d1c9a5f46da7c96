"""Whether a file that was opened and saved again still has all that it had."""

import json


def _lost(old, new, place):
    if isinstance(old, dict) and isinstance(new, dict):
        for key, value in old.items():
            yield from _lost(value, new.get(key), f"{place}/{key}")
    elif isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        for k, pair in enumerate(zip(old, new, strict=True)):
            yield from _lost(*pair, f"{place}/{k}")
    elif old != new:
        yield place


def lost_from(old_path, new_path):
    """The places of the entries that are missing or changed. The new file may have more."""
    old, new = (json.loads(path.read_text("utf-8")) for path in (old_path, new_path))
    del old["format_version"]
    return list(_lost(old, new, ""))

"""Bring resources/translations/*.po into line with the source, and list what is untranslated.

python tools/update_translations.py
"""

import ast
import json
import sys
from collections.abc import Iterator
from pathlib import Path

import polib

ROOT = Path(__file__).resolve().parents[1]
CATALOGUES = {path.stem: path for path in sorted(ROOT.glob("resources/translations/*.po"))}
MARKERS = ("_", "N_")
#: The words of argparse's own that a user of the command can meet.
ARGPARSE = (
    "usage: ",
    "positional arguments",
    "options",
    "%(heading)s:",
    "show this help message and exit",
    "argument %(argument_name)s: %(message)s",
    "the following arguments are required: %s",
    "unrecognized arguments: %s",
    "ignored explicit argument %r",
    "expected one argument",
    "invalid %(type)s value: %(value)r",
    "invalid choice: %(value)r (choose from %(choices)s)",
)


def source_files() -> list[Path]:
    found = [path for folder in ("spectrum_py", "ui") for path in (ROOT / folder).rglob("*.py")]
    return sorted(found, key=Path.as_posix)


def _marked(node: ast.AST) -> Iterator[str]:
    # Babel's extractor misses calls inside f-strings before Python 3.12.
    match node:
        case ast.Call(ast.Name(name), [ast.Constant(str(message))]) if name in MARKERS:
            yield message
    for child in ast.iter_child_nodes(node):
        yield from _marked(child)


def _strings() -> Iterator[tuple[str, Path]]:
    for path in source_files():
        for message in _marked(ast.parse(path.read_text("utf-8"))):
            yield message, path
    for message in ARGPARSE:
        yield message, ROOT / "spectrum_py" / "cli" / "arguments.py"
    # The examples are saved in English, and their source notes are translated as they load.
    for path in sorted((ROOT / "projections").glob("*.spectrum"), key=Path.as_posix):
        for note in json.loads(path.read_text("utf-8"))["sources"].values():
            yield note, path


def extract() -> dict[str, list[str]]:
    """Each string to translate, in the order of the source, with the files that use it."""
    places: dict[str, list[str]] = {}
    for message, path in _strings():
        name = path.relative_to(ROOT).as_posix()
        if name not in places.setdefault(message, []):
            places[message].append(name)
    return places


def merge(old: polib.POFile, places: dict[str, list[str]]) -> polib.POFile:
    """The catalogue of exactly these strings, with the translations and notes that `old` has."""
    known = {entry.msgid: entry for entry in old if not entry.obsolete}
    new = polib.POFile(wrapwidth=100)
    new.header, new.metadata = old.header, old.metadata
    for message, names in places.items():
        entry = known.get(message) or polib.POEntry(msgid=message)
        # Without line numbers, the file changes only when a string does.
        entry.occurrences = [(name, "") for name in names]
        new.append(entry)
    return new


def main() -> int:
    sys.stdout.reconfigure(errors="backslashreplace")
    places, whole = extract(), True
    for path in CATALOGUES.values():
        catalogue = merge(polib.pofile(path.read_text("utf-8")), places)
        path.write_text(str(catalogue), "utf-8", newline="\n")
        lacking = [entry for entry in catalogue if not entry.translated()]
        for entry in lacking:
            print(f"{entry.occurrences[0][0]}: {entry.msgid!r}")
        print(f"{path.name}: {len(catalogue)} strings, {len(lacking)} to translate")
        whole = whole and not lacking
    return 0 if whole else 1


if __name__ == "__main__":
    sys.exit(main())

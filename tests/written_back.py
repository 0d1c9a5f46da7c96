"""Writing a projection back, and seeing what changed, without the writer's own checks."""

import io
import re
import zipfile

import numpy as np

import spectrum_py
from spectrum_py.formats.pjnz.writing import write_back
from spectrum_py.projection import INPUTS


def members(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def changed_blocks(before, after):
    """The tags whose bytes differ. No other part of the zip may."""
    before, after = members(before), members(after)
    assert list(before) == list(after)
    changed = set()
    for name in before:
        if not name.endswith(".DP"):
            assert before[name] == after[name]
            continue
        blocks = (re.split(rb"\n(?=<)", files[name]) for files in (before, after))
        pairs = zip(*blocks, strict=True)
        changed = {re.match(rb"<(\w+)", a)[1].decode() for a, b in pairs if a != b}
    return changed


def written(projection, original, folder):
    """What the writer says, the new file as it opens, and the blocks that changed."""
    before = original.read_bytes()
    copy = write_back(projection, original)
    assert original.read_bytes() == before
    (path := folder / "copy.PJNZ").write_bytes(copy.data)
    return copy, spectrum_py.load(path), changed_blocks(before, copy.data)


def scaled(projection, since=0, **factors):
    """Yearly inputs change from the year `since`."""
    later = np.array(projection.years) >= since
    return projection.with_values(
        **{
            name: projection[name] * (np.where(later, by, 1) if INPUTS[name].yearly else by)
            for name, by in factors.items()
        }
    )


def assert_same_results(projection, reopened, within=1e-3):
    """Every year of every count, by sex and broad age. Slight figures are held to their peak's."""
    ours, theirs = spectrum_py.run(projection), spectrum_py.run(reopened)
    counts = ("population", "hiv_population", "new_infections", "aids_deaths", "on_art")
    counts += ("births", "on_pmtct", "know_status_number", "suppressed_number")
    for key in ours.keys:
        if key[0] in counts and key[2] in ("all", "0-14", "15+"):
            wanted = ours.series(*key)[: len(theirs.years)]
            slight = within * np.nan_to_num(wanted).max() / 100
            found = theirs.series(*key)[: len(wanted)]
            np.testing.assert_allclose(found, wanted, within, slight, err_msg=str(key))

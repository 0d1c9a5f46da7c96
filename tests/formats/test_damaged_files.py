"""A damaged or hostile file gives one clear line, never a traceback or a flood of memory."""

import io
import random
import struct
import tracemalloc
import zipfile
import zlib

import pjnz_builder as builder
import pytest
from grid_reading import read_grid

from spectrum_py import scenarios
from spectrum_py.errors import InputError
from spectrum_py.formats.curves.curve_files import read_curve_file
from spectrum_py.formats.curves.curve_preview import curve_chart, curve_table
from spectrum_py.formats.curves.templates import write_template
from spectrum_py.formats.pjnz import read_pjnz

CURVE = "1984,0.0,0.0,90\n1985,1.0,0.9,100\n"
TEXTS = {
    "a.spt": f"EPP 5.0\nBenin\n{CURVE}=\n1984,-1\n==\nT\\A:URBAN\nPOP 9\n{CURVE}==\n",
    "a.spu": f"EPP 5.1 3\nBenin\n{CURVE}==\nCOUNT 2.0\n{CURVE}==\nCOUNT 1.0\n{CURVE}==\n",
    "national.csv": "Titre\nAnnée;Prévalence;Incidence\n1984;0;0\n1985;1,5 %;1\n1990;4;2\nNote",
    "across.csv": ",1984,1985,1990\nprevalence,0,1.5,4\n",
    "regional.csv": "region,year,prevalence,pop\nA,1984,1,50\nA,1986,2,60\nB,1984,3,9\nB,1986,4,9",
    "workbook.csv": "year,group,size low,size high,prev low,prev high\n1985,A,900,9000,1,2\n",
}
JUNK = [b"", b"0", b"-1", b"nan", b"1e308", b"1e-320", b"9" * 30, b'"', b"\n", b",", b";", b"\0"]
JUNK += [b"\xff", b"==", b"\n<End>\n", b"1950", b"2100", b"%", b"{0}", "²".encode()]


@pytest.fixture(scope="module")
def projection():
    return scenarios.create("", 1980, 1990, "BEN")


def damaged(data, chance):
    for _ in range(chance.randint(1, 3)):
        at = chance.randrange(len(data) + 1)
        piece = chance.choice([*JUNK, data[chance.randrange(len(data) + 1) :][:40]])
        data = data[:at] + piece + data[at + chance.choice([0, 1, 1, 2, 5, 30, 10**9]) :]
    return data


def survives(read, path, data):
    """Whether the file was read. Anything but a one-line InputError fails the test."""
    path.write_bytes(data)
    try:
        read(path)
    except InputError as error:
        assert str(error).startswith(path.name) and "\n" not in str(error)
        return False
    finally:
        assert path.read_bytes() == data
    return True


@pytest.fixture
def preview(projection):
    def preview(path):
        file = read_curve_file(path, projection)
        return file.summary, file.warnings, curve_chart(file), curve_table(file), file.apply()

    return preview


@pytest.mark.parametrize("name", TEXTS)
def test_damaged_text(tmp_path, preview, name):
    chance, data = random.Random(name), TEXTS[name].encode()
    assert survives(preview, tmp_path / name, data)
    tries = 30 if name == "workbook.csv" else 150
    outcomes = {survives(preview, tmp_path / name, damaged(data, chance)) for _ in range(tries)}
    assert outcomes == {True, False}


def test_damaged_grids(tmp_path):
    def read(path):
        assert read_grid(path, ["Male", "Female"], ["1990", "1991"]).shape == (2, 2)

    chance = random.Random(1)
    for data in (b"Title\n,1990,1991\nMale,1,2\nFemale,3,4\n", b"1;2\n3;4\n"):
        outcomes = {survives(read, tmp_path / "a.csv", damaged(data, chance)) for _ in range(200)}
        assert outcomes == {True, False}


def test_damaged_excel(tmp_path, preview):
    write_template("regional", path := tmp_path / "a.xlsx")
    data, chance = path.read_bytes(), random.Random(2)
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    outcomes = []
    for name in chance.choices(["xl/worksheets/sheet1.xml", *parts], k=30):
        outcomes.append(survives(preview, path, damaged(data, chance)))
        inside = builder.zipped(parts | {name: damaged(parts[name], chance)})
        outcomes.append(survives(preview, path, inside))
    assert set(outcomes) == {True, False}


def test_damaged_pjnz(tmp_path):
    path, chance, blocks = tmp_path / "a.PJNZ", random.Random(3), builder.blocks()
    whole = builder.pjnz(blocks)
    outcomes = []
    for tag in [*blocks] * 2:
        rows = [list(row) for row in blocks[tag]]
        row = chance.choice(rows)
        row[chance.randrange(len(row))] = chance.choice(JUNK).decode("latin-1")
        outcomes.append(survives(read_pjnz, path, builder.pjnz(blocks | {tag: rows})))
        ending = whole[:-200] + damaged(whole[-200:], chance)
        outcomes.append(survives(read_pjnz, path, chance.choice([ending, damaged(whole, chance)])))
    assert set(outcomes) == {True, False}


def with_header(data, offset, form, *values):
    """Overwrite fields in the zip's directory entry for its one member."""
    data = bytearray(data)
    struct.pack_into(form, data, data.rindex(b"PK\x01\x02") + offset, *values)
    return bytes(data)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the file is empty"),
        (b"%PDF-1.7\n", "not a Spectrum PJNZ file"),
        (builder.zipped({"a.DP": "x" * 99})[:-30], "incomplete or damaged"),
        (builder.zipped({"a.txt": "x"}), "contains no .DP"),
        (builder.zipped({"a.DP": "x", "b.DP": "x"}), "several projections"),
        (builder.zipped({"a.DP": "Tag\n<General5>\n"}), "older than 5.5"),
        (with_header(builder.zipped({"a.DP": "x"}), 8, "<H", 1), "password"),
        (with_header(builder.zipped({"a.DP": "x"}), 10, "<H", 12), "unusual way"),
        (builder.zipped(dict.fromkeys(map(str, range(5001)), "")), "more than 5000 files"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_wrong_pjnz_files(tmp_path, data, message):
    (tmp_path / "a.PJNZ").write_bytes(data)
    with pytest.raises(InputError, match=f"^a.PJNZ: .*{message}"):
        read_pjnz(tmp_path / "a.PJNZ")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the file is empty"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "damaged"),
        (
            b"\xd0\xcf\x11\xe0\xa1\xb1" + "EncryptedPackage".encode("utf-16-le"),
            "protected by a password",
        ),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\0\0\0", "workbook is damaged"),
        (builder.zipped({"word/document.xml": "x"}), "not an Excel workbook"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_wrong_spreadsheets(tmp_path, preview, data, message):
    (tmp_path / "a.xlsx").write_bytes(data)
    with pytest.raises(InputError, match=f"^a.xlsx: .*{message}"):
        preview(tmp_path / "a.xlsx")


def test_a_missing_file_and_a_folder(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_pjnz(tmp_path / "none.PJNZ")
    with pytest.raises(InputError, match="folder"):
        read_pjnz(tmp_path)


@pytest.mark.parametrize("member", ["a.DP", "xl/workbook.xml"])
@pytest.mark.parametrize("lie", [None, "size", "size and checksum"])
def test_a_zip_bomb_is_refused_in_little_memory(tmp_path, preview, member, lie):
    packer = zlib.compressobj(wbits=-15)
    megabyte = packer.compress(bytes(10**6)) + packer.flush(zlib.Z_FULL_FLUSH)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr(member, megabyte * 1000 + packer.flush())
    bomb = with_header(buffer.getvalue(), 10, "<H", zipfile.ZIP_DEFLATED)
    bomb = with_header(bomb, 24, "<L", 1000 if lie else 10**9)
    if lie == "size and checksum":
        bomb = with_header(bomb, 16, "<L", zlib.crc32(bytes(1000)))
    read = read_pjnz if member == "a.DP" else preview
    write_template("national", tmp_path / "a.xlsx")  # so that imports are not measured

    tracemalloc.start()
    try:
        assert not survives(read, tmp_path / "bomb", bomb)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()

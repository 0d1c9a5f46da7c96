"""Files that earlier releases saved open whole, and run."""

import gzip

import pytest
from saved_files import lost_from

import spectrum_py
from spectrum_py.companions import MODELS, files


@pytest.fixture
def unpacked(reference, tmp_path):
    def unpack(name):
        packed = reference / "released" / f"{name}.gz"
        (tmp_path / name).write_bytes(gzip.decompress(packed.read_bytes()))
        return tmp_path / name, tmp_path / f"again-{name}"

    return unpack


@pytest.mark.parametrize("name", ["format-1", "classic", "cd4-from-pjnz"])
def test_a_projection(unpacked, name):
    old, new = unpacked(f"{name}.spectrum")
    spectrum_py.save(projection := spectrum_py.load(old), new)
    assert lost_from(old, new) == []
    assert spectrum_py.run(projection).series("hiv_population")[-1] > 0


@pytest.mark.parametrize("name", MODELS)
def test_a_models_inputs(unpacked, name):
    old, new = unpacked(f"{name}.spectrum-model")
    files.write_assumptions(inputs := files.read_assumptions(old), new)
    assert lost_from(old, new) == []
    assert inputs.findings().headline

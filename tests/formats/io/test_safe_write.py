import errno
import os
import stat
import subprocess
import sys

import pytest

from spectrum_py.errors import InputError
from spectrum_py.formats.io.safe_write import write_atomically

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX links, modes and pipes")


@pytest.fixture
def old(tmp_path):
    path = tmp_path / "Côte d'Ivoire.spectrum"
    path.write_bytes(b"old")
    return path


def test_replaces_and_leaves_nothing_behind(old):
    write_atomically(old, b"new")
    assert old.read_bytes() == b"new"
    assert list(old.parent.iterdir()) == [old]


def test_a_full_disk_leaves_the_old_file(old, monkeypatch):
    def full(_descriptor):
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(InputError, match=r"Ivoire\.spectrum: .*the disk is full"):
        write_atomically(old, b"new")
    assert old.read_bytes() == b"old"
    assert list(old.parent.iterdir()) == [old]


def test_a_process_killed_while_saving_leaves_the_old_file(old):
    script = """
import os, sys
from spectrum_py.formats.io.safe_write import write_atomically
def wait_to_be_killed(descriptor):
    print("writing", flush=True)
    sys.stdin.read()
os.fsync = wait_to_be_killed
write_atomically(sys.argv[1], b"new" * 100_000)
"""
    command = [sys.executable, "-c", script, str(old)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout.readline().strip() == b"writing"
        process.kill()
        process.wait()
    assert old.read_bytes() == b"old"
    write_atomically(old, b"next")
    assert old.read_bytes() == b"next"


def test_a_read_only_file_is_not_replaced(old, monkeypatch):
    old.chmod(stat.S_IREAD)
    if os.access(old, os.W_OK):  # The superuser may write to anything.
        monkeypatch.setattr(os, "access", lambda path, mode: False)
    with pytest.raises(InputError, match="protected"):
        write_atomically(old, b"new")
    assert old.read_bytes() == b"old"


@pytest.mark.parametrize(
    ("name", "cause"), [("absent/a.csv", "does not exist"), ("", "a folder"), ("a\0", "name")]
)
def test_an_impossible_place_gets_its_cause(tmp_path, name, cause):
    with pytest.raises(InputError, match=cause):
        write_atomically(tmp_path / name, b"new")


@posix
def test_keeps_permissions_and_follows_a_link(old):
    old.chmod(0o640)
    link = old.with_name("link")
    link.symlink_to(old.name)
    write_atomically(link, b"new")
    assert link.is_symlink()
    assert old.read_bytes() == b"new"
    assert stat.S_IMODE(old.stat().st_mode) == 0o640


@posix
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    write_atomically(pipe, b"new")
    assert os.read(reader, 10) == b"new"
    os.close(reader)
    assert pipe.is_fifo()

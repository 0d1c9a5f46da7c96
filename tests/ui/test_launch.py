"""Where the window cannot open, the user is told what to do, and Qt never aborts."""

import os
import subprocess
import sys

import pytest

from spectrum_py.ui.app import no_screen

linux = pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a screen")
MISSING = "libEGL.so.1: cannot open shared object file: No such file or directory"


def refusal(before="", **settings):
    """What a start that must fail prints. `before` is code to run first."""
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM", "XDG_SESSION_TYPE")
    environment = {name: value for name, value in os.environ.items() if name not in screens}
    done = subprocess.run(
        [sys.executable, "-Pc", f"{before}\nfrom spectrum_py.cli import main\nexit(main([]))"],
        env=environment | {"LC_ALL": "C", "PYTHONIOENCODING": "ascii"} | settings,
        capture_output=True,
        text=True,
        timeout=120,
    )
    assert (done.returncode, done.stdout) == (1, "")
    assert "Traceback" not in done.stderr and "spectrum-py run" in done.stderr
    return done.stderr


def failing_import(message):
    return (
        "import sys\n"
        "class Broken:\n"
        "    def find_spec(name, *rest):\n"
        f"        if name == 'PySide6.QtWidgets': raise ImportError({message!r})\n"
        "sys.meta_path.insert(0, Broken)"
    )


@linux
def test_no_screen():
    assert "no screen could be reached" in refusal()


@linux
def test_a_platform_that_qt_cannot_start():
    before = "from spectrum_py.ui.app import no_screen\nno_screen._plugin_failure = str"
    assert "try without it" in refusal(before, QT_QPA_PLATFORM="absent")


@pytest.mark.parametrize(
    ("message", "advice"),
    [
        (MISSING, "library libEGL.so.1 is missing.\nOn Debian or Ubuntu, run: sudo apt install"),
        ("DLL load failed", "DLL load failed\nInstall Spectrum-Py again"),
    ],
)
def test_qt_does_not_load(message, advice):
    assert advice in refusal(failing_import(message), QT_QPA_PLATFORM="offscreen")


@linux
def test_the_library_that_the_x_plugin_lacks_is_named():
    before = (
        "import ctypes, PySide6.QtWidgets, spectrum_py.cli\n"
        f"def load(name): raise OSError({MISSING.replace('EGL', 'xcb-cursor')!r})\n"
        "ctypes.CDLL = load"
    )
    assert "libxcb-cursor.so.1 is missing" in refusal(before, QT_QPA_PLATFORM="absent")


@pytest.mark.parametrize("console", [True, False])
def test_windows_without_a_console_gets_a_message_box(monkeypatch, console):
    shown = []

    class Windows:
        class user32:
            def MessageBoxW(owner, text, title, style):
                shown.append(text)

    with monkeypatch.context() as patch:
        patch.setattr(no_screen.ctypes, "windll", Windows, raising=False)
        patch.setattr(sys, "platform", "win32")
        patch.setattr(sys, "__stderr__", sys.stderr if console else None)
        no_screen.announce("No screen")
    assert shown == ([] if console else ["No screen"])

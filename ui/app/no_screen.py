"""Starting Qt, or saying what to do where it lacks a library or a screen.

A normal start pays nothing for this: the cause is looked for only once Qt has failed.
"""

from __future__ import annotations

import ctypes
import os
import re
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from spectrum_py import i18n
from spectrum_py.i18n import _

if TYPE_CHECKING:
    from PySide6.QtWidgets import QApplication

_DEBIAN = (
    "sudo apt install libegl1 libgl1 libglib2.0-0 libdbus-1-3 libfontconfig1 libxkbcommon-x11-0 "
    "libxcb-cursor0 libxcb-icccm4 libxcb-keysyms1 libxcb-shape0"
)
_FEDORA = (
    "sudo dnf install libglvnd-egl libglvnd-glx glib2 dbus-libs fontconfig libxkbcommon-x11 "
    "xcb-util-cursor xcb-util-wm xcb-util-keysyms"
)


class NoScreen(Exception):
    """The window cannot open. The message says what to do."""


def start_qt() -> QApplication:
    """The running QApplication, or a new one. Raises NoScreen, or exits if Qt would abort."""
    places = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, places)):
        raise NoScreen(_advice(""))
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise NoScreen(_advice(str(error))) from None
    if isinstance(running := QApplication.instance(), QApplication):
        return running

    def listen(kind: QtMsgType, context: object, message: str) -> None:
        if kind == QtMsgType.QtFatalMsg:
            # Qt aborts as soon as this returns.
            announce(_advice(_plugin_failure()))
            os._exit(1)

    previous = qInstallMessageHandler(listen)
    qt = QApplication(sys.argv[:1])
    qInstallMessageHandler(previous)
    return qt


def announce(text: str) -> None:
    print(text, file=sys.stderr, flush=True)
    if sys.platform == "win32" and sys.__stderr__ is None:  # started without a console
        ctypes.windll.user32.MessageBoxW(None, text, "Spectrum-Py", 0x10)


def _plugin_failure() -> str:
    """Why Qt's link to the X window system does not load, or nothing if it does."""
    from PySide6.QtCore import QLibraryInfo

    plugins = Path(QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath))
    try:
        if sys.platform == "linux":
            ctypes.CDLL(str(plugins / "platforms" / "libqxcb.so"))
    except OSError as error:
        return str(error)
    return ""


def _advice(failure: str) -> str:
    """`failure` is the loader's message, or empty if every library loaded."""
    i18n.set_language(i18n.system_language())
    if library := re.search(r"(lib[\w.+-]*\.so[.\d]*): cannot open", failure):
        cause = _("The window cannot open, because the system library {library} is missing.")
        lines = [
            cause.format(library=library[1]),
            _("On Debian or Ubuntu, run: {command}").format(command=_DEBIAN),
            _("On Fedora, run: {command}").format(command=_FEDORA),
        ]
    elif failure:
        lines = [
            _("The window cannot open, because Qt did not load: {cause}").format(cause=failure),
            _("Install Spectrum-Py again, in a new Python environment."),
        ]
    else:
        lines = [
            _("The window cannot open, because no screen could be reached."),
            _("Start Spectrum-Py from a desktop, or connect with “ssh -X”."),
        ]
        if platform := os.environ.get("QT_QPA_PLATFORM"):
            hint = _("QT_QPA_PLATFORM is set to “{platform}”: try without it.")
            lines.append(hint.format(platform=platform))
    lines.append(_("“spectrum-py run FILE” calculates a projection without a window."))
    return "\n".join(lines)

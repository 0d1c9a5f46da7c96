"""Starting the window. Qt is imported late, so that its absence can be explained."""

import gc
import os
import signal
import sys
from collections.abc import Sequence

from spectrum_py import i18n, workers

from .app import no_screen


def main(argv: Sequence[str] | None = None) -> int:
    """Open the window on the files or examples named in `argv`. Gives the exit status."""
    if getattr(sys, "frozen", False):
        import multiprocessing

        multiprocessing.freeze_support()
    # Without a console, as on Windows, there are no streams to write to.
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8"))  # noqa: SIM115, PTH123
    # The application collects garbage itself, on the interface thread: see `collect_garbage`.
    gc.disable()
    try:
        qt = no_screen.start_qt()
    except no_screen.NoScreen as problem:
        no_screen.announce(str(problem))
        return 1

    from PySide6.QtCore import QTimer

    from .app.appearance import chosen_language
    from .dialogs.unexpected import UnexpectedErrors
    from .window.application import Application, collect_garbage

    i18n.set_language(chosen_language())
    application = Application()
    sys.excepthook = UnexpectedErrors(application.recovery.keep_now).show
    # Python's own handler would wait for Qt to call back. Recovery has any unsaved work.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    collector = QTimer(qt, interval=1000)
    collector.timeout.connect(collect_garbage)
    collector.start()
    names = list(sys.argv[1:] if argv is None else argv)
    application.window.show()
    QTimer.singleShot(0, lambda: application.start(names))
    status = qt.exec()
    application.recovery.release()
    workers.stop_all()
    return status


if __name__ == "__main__":  # As the Windows installer's shortcut starts it.
    sys.exit(main())

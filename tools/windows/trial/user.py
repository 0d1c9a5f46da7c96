"""Works the installed window from inside, under Wine, and writes down how it went.

Each task is a generator, which yields the conditions that it waits for.
"""

import os
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QFileDialog,
    QLabel,
    QLineEdit,
    QMainWindow,
)

Task = Iterator[Callable[[], object]]
WORK = Path(os.environ["TRIAL_FOLDER"])
#: What to type into the next file dialogs.
_names: list[Path] = []


def fit_and_report(window: QMainWindow) -> Task:
    session = window.session
    _names.append(WORK / "original.PJNZ")
    window.files.choose_and_open()
    document = session.current
    yield lambda: document.results
    session.go_to("fit")
    _press(window, "Fit the curve")
    _press(window, "Accept the fit")
    assert document.projection.fit.converged, "the fit did not converge"
    _picture(window, "fit")
    _names.append(WORK / "Côte d'Ivoire.spectrum")
    assert window.files.save(document), "it was not saved"
    session.go_to("brief")
    yield lambda: document.results and not document.runner.awaits_ranges
    _names.append(WORK / "résumé.pdf")
    _press(window, "Save the brief as PDF…")
    yield (WORK / "résumé.pdf").exists
    _picture(window, "report")


def double_click(window: QMainWindow) -> Task:
    session = window.session
    yield lambda: session.current and session.current.results
    assert session.current.projection.fit, "the fit was not in the file"
    _picture(window, "opened")
    (WORK / "open.txt").touch()
    yield (WORK / "close.txt").exists


def start(name: str) -> None:
    # The system's own file dialogs cannot be worked from inside.
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)

    def end(verdict: str) -> None:
        (WORK / f"{name}.txt").write_text(verdict, "utf-8")
        if verdict != "done":
            os._exit(1)

    def advance(task: Task, ready: Callable[[], object]) -> None:
        try:
            if not QApplication.activeModalWidget() and ready():
                ready = next(task)
            QTimer.singleShot(200, lambda: advance(task, ready))
        except StopIteration:
            end("done")
            _window().close()
        except Exception:
            end(traceback.format_exc())

    def answer() -> None:
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QFileDialog) and _names:
            dialog.findChild(QLineEdit, "fileNameEdit").setText(str(_names.pop()))
            dialog.accept()
        elif dialog and not dialog.property("in_progress"):
            end(f"A message came up: {[label.text() for label in dialog.findChildren(QLabel)]}")

    task = {"fit_and_report": fit_and_report, "double_click": double_click}[name]
    QTimer.singleShot(0, lambda: advance(task(_window()), lambda: True))
    QTimer(QApplication.instance(), interval=200, timeout=answer).start()


def _window() -> QMainWindow:
    (window,) = (w for w in QApplication.topLevelWidgets() if isinstance(w, QMainWindow))
    return window


def _press(window: QMainWindow, text: str) -> None:
    QApplication.processEvents()
    buttons = window.stage.screen_shown.findChildren(QAbstractButton)
    (button,) = (b for b in buttons if b.text() == text and b.isVisible() and b.isEnabled())
    button.click()


def _picture(window: QMainWindow, name: str) -> None:
    QApplication.processEvents()
    window.grab().save(str(WORK / f"{name}.png"))

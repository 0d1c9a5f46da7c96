"""Time the window: from start to first chart, and from an edit to the redrawn chart.

    python benchmarks/window.py [--repeats N]

Starts are set beside that of a bare PySide6 and pyqtgraph window, in the same run. Without a
screen, set QT_QPA_PLATFORM=offscreen. Your own settings are left alone.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from statistics import median

from PySide6.QtCore import QEventLoop, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

import spectrum_py
from spectrum_py.engine import on_method
from spectrum_py.projection import Projection
from spectrum_py.ui.app.session import Document
from spectrum_py.ui.charts.chart_view import ChartView
from spectrum_py.ui.editors.dialog import EditorDialog
from spectrum_py.ui.window.application import Application

START_AIM, EDIT_AIM = 1.5, 0.1

# Each prints its processor time once its chart has been painted.
BARE = """
import os, time
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
import pyqtgraph

class Plot(pyqtgraph.PlotWidget):
    def paintEvent(self, event):
        super().paintEvent(event)
        QTimer.singleShot(0, lambda: (print(time.process_time(), flush=True), os._exit(0)))

qt = QApplication([])
plot = Plot()
plot.plot([year**2 for year in range(61)])
plot.resize(1320, 700)
plot.show()
qt.exec()
"""
OURS = """
import os, sys, time
from spectrum_py.cli import main
from spectrum_py.ui.app import no_screen

def start_qt(start_qt=no_screen.start_qt):
    qt = start_qt()
    from PySide6.QtCore import QTimer

    def look():
        views = (each for each in qt.allWidgets() if type(each).__name__ == "ChartView")
        if any(view.figure.chart for view in views):
            print(time.process_time(), flush=True)
            os._exit(0)

    QTimer(qt, interval=10, timeout=look).start()
    return qt

no_screen.start_qt = start_qt
main(sys.argv[1:])
"""

#: Seconds on the clock, and of the processor.
Times = tuple[float, float]


def start(program: str, *arguments: Path) -> Times:
    command, began = [sys.executable, "-c", program, *arguments], time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        assert process.stdout
        processor = float(process.stdout.readline())
        return time.perf_counter() - began, processor


def wait_for(condition: Callable[[], object]) -> None:
    while not condition():
        QApplication.processEvents(QEventLoop.ProcessEventsFlag.WaitForMoreEvents)


def until_painted(
    edit: Callable[[], object], ready: Callable[[], object], view: ChartView
) -> Times:
    began = time.perf_counter(), time.process_time()
    edit()
    wait_for(lambda: ready() and view.chart and view.figure.chart is view.chart)
    return time.perf_counter() - began[0], time.process_time() - began[1]


def edits(application: Application, projection: Projection, repeats: int) -> dict[str, list[Times]]:
    """A value typed in the editor, and the overview's four charts after Undo and Redo."""
    document = application.session.add(Document(projection))
    wait_for(lambda: document.results)
    editor = EditorDialog(document, "epidemiology", application.window, "prevalence")
    editor.show()
    grid, typed = editor.page.panel.grid, []
    column = projection.years.index(2000)
    for _repeat in range(repeats):
        QTest.qWait(200)
        grid.view.setCurrentIndex(grid.model.index(0, column))
        text = f"{0.998 * grid.model.cells[0, column]:.3f}"
        QTest.keyClick(grid.view, text[0])
        QTest.keyClicks(grid.view.editor, text[1:])
        typed.append(
            until_painted(
                lambda: QTest.keyClick(grid.view.editor, Qt.Key.Key_Return),
                lambda: editor.effect.results,
                editor.page.effect_chart,
            )
        )
    editor.accept()
    stack, undone = document.undo_stack, []
    for repeat in range(repeats):
        wait_for(lambda: document.results)
        QTest.qWait(200)
        step, view = stack.redo if repeat % 2 else stack.undo, application.window.workspace.active
        undone.append(until_painted(step, lambda: document.results, view.views[-1]))
    application.session.remove(document)
    return {"editor": typed, "overview": undone}


def middle(samples: list[Times]) -> Times:
    clock, processor = zip(*samples, strict=True)
    return median(clock), median(processor)


def report_starts(files: dict[str, Path], repeats: int) -> None:
    programs = {"bare window": (BARE,)} | {name: (OURS, file) for name, file in files.items()}
    # They take turns, so that a busy moment falls on all alike. The first round is a warm-up.
    rounds = [[start(*program) for program in programs.values()] for _ in range(repeats + 1)][1:]
    times = [middle(list(samples)) for samples in zip(*rounds, strict=True)]
    print(f"Start to first chart (aim: {START_AIM} times the bare window)")
    for name, (clock, processor) in zip(programs, times, strict=True):
        print(
            f"  {name:18}{clock:6.2f} s  {clock / times[0][0]:.2f} times"
            f"   processor {processor:.2f} s  {processor / times[0][1]:.2f} times"
        )


def report_edits(projections: dict[str, Projection], repeats: int) -> None:
    application = Application()
    application.window.show()
    print(f"Edit to redrawn chart (aim: {1000 * EDIT_AIM:.0f} ms)")
    for method, projection in projections.items():
        for place, samples in edits(application, projection, repeats).items():
            clock, processor = (1000 * seconds for seconds in middle(samples))
            print(f"  {f'{method}, {place}':28}{clock:6.0f} ms   processor {processor:.0f} ms")
    application.recovery.release()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--repeats", type=int, default=9)
    repeats = parser.parse_args().repeats
    example = spectrum_py.load("botswana")
    projections = {method: on_method(example, method) for method in ("classic", "cd4")}
    print(f"Botswana, {example.first_year} to {example.last_year}; medians of {repeats}")
    with tempfile.TemporaryDirectory() as home:
        os.environ["SPECTRUM_PY_HOME"] = home
        # An installed program starts from compiled files, so these starts keep theirs.
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        os.environ["PYTHONPYCACHEPREFIX"] = home
        files = {method: Path(home, f"{method}.spectrum") for method in projections}
        for method, file in files.items():
            spectrum_py.save(projections[method], file)
        report_starts(files, repeats)
        QApplication([])
        by_prevalence = projections["cd4"].with_values(cd4_driver="prevalence")
        report_edits(projections | {"cd4 by prevalence": by_prevalence}, repeats)


if __name__ == "__main__":
    main()

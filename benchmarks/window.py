"""Time the window: its start, its redrawing after an edit, and its stalls during long work.

    python benchmarks/window.py [--repeats N] [FILE.PJNZ]

Starts are set beside that of a bare PySide6 and pyqtgraph window, and edits beside one run of
leapfrog, in the same run. The fit is timed only with a file that has surveillance data. Without
a screen, set QT_QPA_PLATFORM=offscreen. Your own settings are left alone.
"""

import argparse
import gc
import itertools
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from statistics import median

from PySide6.QtCore import QEventLoop, Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
from speed import bare_engine

import spectrum_py
from spectrum_py.engine import on_method
from spectrum_py.fitting.curve import fit_curve
from spectrum_py.projection import Projection
from spectrum_py.ui.app import settings
from spectrum_py.ui.app.background import in_background
from spectrum_py.ui.app.session import Document
from spectrum_py.ui.charts.chart_view import ChartView
from spectrum_py.ui.window.application import Application, collect_garbage
from spectrum_py.workers import cores

START_AIM, EDIT_AIM, STALL_AIM = 1.5, 1.5, 0.1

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
        if any(view.figure for view in views):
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


def timed(work: Callable[[], object]) -> Times:
    began = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - began[0], time.process_time() - began[1]


def until_painted(
    edit: Callable[[], object], ready: Callable[[], object], view: ChartView
) -> Times:
    return timed(lambda: (edit(), wait_for(lambda: ready() and view.figure)))


def pause() -> None:
    """As between two of a user's commands."""
    QTest.qWait(150)
    collect_garbage()


def type_a_value(application: Application) -> Callable[[], None]:
    """Types into the curve of the editor that is shown. Gives the Enter that takes the value."""
    grid = application.window.stage.screen_shown.page.panel.grid
    column = application.session.current.projection.years.index(2000)
    grid.view.setCurrentIndex(grid.model.index(0, column))
    text = f"{0.998 * grid.model.cells[0, column]:.4f}"
    QTest.keyClick(grid.view, text[0])
    QTest.keyClicks(grid.view.editor, text[1:])
    pause()
    return lambda: QTest.keyClick(grid.view.editor, Qt.Key.Key_Return)


def edits(
    application: Application, projection: Projection, repeats: int, peer: Callable[[], object]
) -> dict[str, list[Times]]:
    """A value typed in the editor, and the overview's four charts after Undo and Redo."""
    session, stage = application.session, application.window.stage
    document = session.add(Document(projection))
    wait_for(lambda: document.results)
    times: dict[str, list[Times]] = {"leapfrog": [], "editor": [], "overview": []}
    session.go_to("prevalence")
    for _repeat in range(repeats):
        enter, view = type_a_value(application), stage.screen_shown.page.effect_chart
        times["editor"].append(until_painted(enter, lambda: document.results, view))
        times["leapfrog"].append(timed(peer))
    session.go_to("results")
    for repeat in range(repeats):
        pause()
        step = document.draft.redo if repeat % 2 else document.draft.undo
        view = stage.display.views[-1]
        times["overview"].append(until_painted(step, lambda: document.results, view))
        times["leapfrog"].append(timed(peer))
    session.remove(document)
    return times


def longest_stall(application: Application, work: Callable[[], object]) -> float:
    """The longest wait of a timer that redraws the whole window 20 times a second."""
    ticks = [time.perf_counter()]

    def tick() -> None:
        ticks.append(time.perf_counter())
        if len(ticks) % 5 == 0:
            application.window.update()

    timer = QTimer(interval=10, timeout=tick)
    timer.start()
    work()
    timer.stop()
    return max(later - earlier for earlier, later in itertools.pairwise(ticks))


def middle(samples: list[Times]) -> Times:
    clock, processor = zip(*samples, strict=True)
    return median(clock), median(processor)


def report_starts(files: dict[str, Path], repeats: int) -> None:
    programs = {"bare window": (BARE,)} | {name: (OURS, file) for name, file in files.items()}
    # They take turns, so that a busy moment falls on all alike. The first round is a warm-up.
    rounds = [[start(*program) for program in programs.values()] for _ in range(repeats + 1)][1:]
    times = [middle(list(samples)) for samples in zip(*rounds, strict=True)]
    print(f"Start to first chart (aim: {START_AIM} times the bare window)")
    for k, (name, (clock, processor)) in enumerate(zip(programs, times, strict=True)):
        # Each start is set beside the bare one of its own round, since a machine's speed drifts.
        ratios = middle([(r[k][0] / r[0][0], r[k][1] / r[0][1]) for r in rounds])
        print(
            f"  {name:18}{clock:6.2f} s  {ratios[0]:.2f} times"
            f"   processor {processor:.2f} s  {ratios[1]:.2f} times"
        )


def report_edits(
    application: Application, projections: dict[str, Projection], repeats: int
) -> None:
    print(f"Edit to redrawn chart (aim on the CD4 method: {EDIT_AIM} leapfrog runs)")
    for method, projection in projections.items():
        times = edits(application, projection, repeats, bare_engine(projections["cd4"]))
        peer = middle(times.pop("leapfrog"))
        for place, samples in times.items():
            clock, processor = middle(samples)
            print(
                f"  {f'{method}, {place}':28}{1000 * clock:5.0f} ms  {clock / peer[0]:.2f} runs"
                f"   processor {1000 * processor:.0f} ms  {processor / peer[1]:.2f} runs"
            )


def report_stalls(application: Application, projections: dict[str, Projection], file: str) -> None:
    print(f"Longest stall (aim: {1000 * STALL_AIM:.0f} ms)")
    session, stalls = application.session, {}
    settings.switch_ranges(True)
    for method, projection in projections.items():
        document = session.add(Document(projection))
        wait_for(lambda d=document: d.results)
        pause()
        ranges = partial(wait_for, lambda d=document: d.results.draws and not pause())
        stalls[f"ranges, {method}"] = longest_stall(application, ranges)
        session.remove(document)
    settings.switch_ranges(False)
    if file:
        document = session.add(Document(spectrum_py.load(file)))
        wait_for(lambda: document.results)
        pause()
        work = partial(fit_curve, document.projection, 0, workers=cores())
        stalls["fit"] = longest_stall(
            application, lambda: in_background(application.window, "", work)
        )
    for name, seconds in stalls.items():
        print(f"  {name:28}{1000 * seconds:5.0f} ms")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--repeats", type=int, default=21)
    parser.add_argument("file", nargs="?", default="")
    arguments = parser.parse_args()
    repeats = arguments.repeats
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
        gc.disable()  # As `launch` does.
        settings.switch_ranges(False)
        application = Application()
        application.window.showNormal()
        application.window.resize(1366, 700)
        by_prevalence = projections["cd4"].with_values(cd4_driver="prevalence")
        report_edits(application, projections | {"cd4 by prevalence": by_prevalence}, repeats)
        report_stalls(application, projections, arguments.file)
        application.recovery.release()


if __name__ == "__main__":
    main()

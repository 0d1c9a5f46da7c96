from concurrent.futures import ThreadPoolExecutor
from threading import current_thread, main_thread

import shiboken6
from PySide6.QtCore import QObject

from spectrum_py.ui.app.postbox import sender_to


def test_results_reach_the_living_on_the_windows_thread_and_skip_the_deleted(qtbot):
    received = []

    class Screen(QObject):
        def receive(self, name):
            received.append((name, current_thread()))

    closed, forgotten, shown = Screen(), Screen(), Screen()
    senders = [sender_to(screen.receive) for screen in (closed, forgotten, shown)]
    shiboken6.delete(closed)
    del forgotten
    with ThreadPoolExecutor(1) as worker:
        for send, name in zip(senders, ("closed", "forgotten", "shown"), strict=True):
            worker.submit(send, name).result()
    qtbot.waitUntil(lambda: bool(received))
    assert received == [("shown", main_thread())]

import numpy as np
import pytest

from spectrum_py import scenarios
from spectrum_py.ui.app.session import Document, Session


@pytest.fixture(scope="session")
def epidemic():
    projection = scenarios.create("Base", 1980, 2015, "BWA")
    rise = 20 / (1 + np.exp(-(np.array(projection.years) - 1994) / 2.5))
    return projection.with_values(prevalence=rise - rise[0])


@pytest.fixture(scope="session")
def milder(epidemic):
    return epidemic.with_title("Milder").with_values(prevalence=epidemic["prevalence"] / 2)


@pytest.fixture
def session(qapp):
    session = Session()
    yield session
    for document in session.documents:
        document.runner.cancel()


@pytest.fixture
def settle(qtbot, session):
    """Wait for every open projection's results, or its error."""
    return lambda: qtbot.waitUntil(
        lambda: all(d.results or d.error for d in session.documents), timeout=60_000
    )


@pytest.fixture
def load(session, settle):
    def load(projection):
        document = session.add(Document(projection))
        settle()
        return document

    return load

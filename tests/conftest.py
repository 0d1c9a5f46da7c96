import os

import pytest
from hypothesis import settings

from spectrum_py import i18n

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
settings.register_profile("quick", derandomize=True, deadline=None, max_examples=25, database=None)
settings.load_profile("quick")


@pytest.fixture(autouse=True)
def english():
    yield
    i18n.set_language("en")

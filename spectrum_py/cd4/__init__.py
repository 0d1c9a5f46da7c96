"""The CD4 method. Start reading at `year.py`, beside docs/methods/cd4.md. Private."""

from spectrum_py.cd4.draws import QuickDraws
from spectrum_py.cd4.preparation import borrow, prepare
from spectrum_py.cd4.simulation import simulate

__all__ = ["QuickDraws", "borrow", "prepare", "simulate"]

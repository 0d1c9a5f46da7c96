"""A companion model's results, ready to show."""

from collections.abc import Sequence
from dataclasses import dataclass

from spectrum_py.content.blocks import Chart, Table


@dataclass(frozen=True)
class Findings:
    #: The main result, in a sentence or two.
    headline: str
    blocks: Sequence[Chart | Table]
    #: The rows of `--csv`, header first. Ids and numbers, the same in any language.
    records: Sequence[Sequence[str | int | float]]
    warnings: Sequence[str] = ()

"""Writing a projection's edits into a copy of the Spectrum file that it came from. Private.

Start reading at `writer.py`. A module named like one of the readers is its inverse.
"""

from spectrum_py.formats.pjnz.writing.origin import check_has_origin
from spectrum_py.formats.pjnz.writing.writer import WrittenBack, write_back

__all__ = ["WrittenBack", "check_has_origin", "write_back"]

"""What all pictures share: their palette, and files that depend on the picture alone."""

from __future__ import annotations

import io
from pathlib import Path
from typing import TYPE_CHECKING

from chance_pareto.errors import InputError
from chance_pareto.store.atomic import is_stream, write_bytes

if TYPE_CHECKING:
    from _typeshed import StrPath
    from matplotlib.figure import Figure

# Okabe and Ito's palette, which stays distinct under the common kinds of colour blindness.
BLUE, ORANGE, GREEN, PURPLE = "#0072B2", "#E69F00", "#009E73", "#CC79A7"
SKY, VERMILION, BLACK, GREY = "#56B4E9", "#D55E00", "#000000", "#777777"

DOTS_PER_INCH = 170

# For each format, the metadata to drop so that the same figure gives the same bytes.
_UNDATED: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
    "svg": {"Date": None, "Creator": None},
}


def picture_format(path: StrPath) -> str:
    file_format = Path(path).suffix.lower().removeprefix(".")
    if not file_format and is_stream(path):  # such as /dev/stdout, whose name is not the user's
        return "png"
    if file_format not in _UNDATED:
        raise InputError(f"cannot draw {path}: a picture's name must end in .png, .pdf or .svg")
    return file_format


def save_figure(figure: Figure, path: StrPath) -> None:
    from matplotlib import rc_context

    file_format, picture = picture_format(path), io.BytesIO()
    with rc_context({"svg.hashsalt": "chance-pareto"}):  # or its ids are random
        figure.savefig(
            picture, format=file_format, dpi=DOTS_PER_INCH, metadata=_UNDATED[file_format]
        )
    write_bytes(path, picture.getvalue())

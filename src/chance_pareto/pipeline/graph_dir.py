"""Find a graph in a local folder, so that it need not be downloaded."""

import os
from pathlib import Path

from chance_pareto.errors import InputError

# In order of preference.
_FORMAT_SUFFIXES = (".txt", ".mtx", ".edges", ".edgelist", ".csv", ".tsv", ".graphml", ".gml", "")
_PACKING_SUFFIXES = ("", ".gz", ".bz2", ".xz", ".zip", ".tar.gz", ".tgz")


def find_local(graph_dir: str | os.PathLike[str], name: str) -> Path | None:
    """The file NAME.* in a folder. Among several, text comes first, and unpacked before packed."""
    try:
        files = sorted(path for path in Path(graph_dir).expanduser().iterdir() if path.is_file())
    except FileNotFoundError:
        return None
    except OSError as error:
        raise InputError(f"cannot list the folder {graph_dir}: {error.strerror}.") from error
    # SNAP's own comments spell the file CA-GrQc.txt, so another case will do.
    by_folded_name = {path.name.casefold(): path for path in files}
    by_name = {path.name: path for path in files}
    for form in _FORMAT_SUFFIXES:
        for packing in _PACKING_SUFFIXES:
            wanted = name + form + packing
            if found := by_name.get(wanted) or by_folded_name.get(wanted.casefold()):
                return found
    return None

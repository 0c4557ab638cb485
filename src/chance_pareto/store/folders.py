"""Write a folder so that a reader sees all of it or none of it."""

import os
import shutil
from collections.abc import Iterable
from pathlib import Path

from chance_pareto.errors import StorageError
from chance_pareto.store.atomic import write_text


def write_folder(path: str, files: Iterable[tuple[str, str]]) -> None:
    """`files` are paths within it, with their texts. It replaces any folder of that name."""
    partial = Path(path).with_name(f".{Path(path).name}.{os.getpid()}.partial")
    try:
        partial.mkdir(parents=True, exist_ok=True)
        for name, text in files:
            write_text(partial / name, text)
        shutil.rmtree(path, ignore_errors=True)
        partial.rename(path)
    except OSError as error:
        raise StorageError(f"cannot write {path}: {error.strerror}") from error
    finally:
        shutil.rmtree(partial, ignore_errors=True)

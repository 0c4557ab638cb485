"""Remove the files that no study needs."""

import json
import shutil
from pathlib import Path

from chance_pareto.errors import StorageError
from chance_pareto.pipeline.keys import Recipe


def run(recipe: Recipe, listing: str) -> None:
    unneeded = json.loads(Path(listing).read_bytes())
    for path in map(Path, unneeded["paths"]):
        try:
            if path.is_dir() and not path.is_symlink():
                shutil.rmtree(path)
            else:
                path.unlink(missing_ok=True)
        except OSError as error:
            raise StorageError(f"cannot remove {path}: {error.strerror}") from error
    print(f"Removed {unneeded['total']}.")

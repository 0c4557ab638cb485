from collections.abc import Callable
from pathlib import Path

import pytest


@pytest.fixture
def saved(tmp_path: Path) -> Callable[[str | bytes], Path]:
    """Saves content under a name that says nothing of its format."""

    def save(content: str | bytes) -> Path:
        path = tmp_path / "input.dat"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save

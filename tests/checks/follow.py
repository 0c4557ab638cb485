"""Follow a page of the docs in the current folder: write its files, and run its commands."""

import re
import subprocess
import sys
from pathlib import Path

for name, language, text in re.findall(
    r"(?:in `(\S+)`:\n\n)?```(\w+)\n(.*?)```", Path(sys.argv[1]).read_text(), re.S
):
    if name:
        Path(name).write_text(text)
    elif language not in ("pycon", "yaml"):  # doctest runs the first; the second is part of a file
        assert language == "sh", text
        subprocess.run(["bash", "-euc", text], check=True)

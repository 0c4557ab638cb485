"""The command's first lines. They load the rest, so that an early Ctrl-C gives no traceback."""

from collections.abc import Sequence
from importlib import import_module

from chance_pareto.errors import run_or_explain


def main(arguments: Sequence[str] | None = None) -> None:
    run_or_explain(lambda: import_module("chance_pareto.cli").main(arguments))


if __name__ == "__main__":
    main()

"""Print a benchmark's rows as Markdown, each as soon as it is measured."""

from collections.abc import Iterator

Rows = Iterator[list[object]]  # the first holds the headings


def print_table(title: str, rows: Rows) -> None:
    print(f"\n## {title}\n")
    for number, row in enumerate(rows):
        print("| " + " | ".join(map(str, row)) + " |", flush=True)
        if number == 0:
            print("| --- " * len(row) + "|")

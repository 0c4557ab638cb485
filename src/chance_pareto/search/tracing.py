"""Traces: a row for each offspring that entered the population, other than a parent's copy."""

from __future__ import annotations

from typing import TYPE_CHECKING

from chance_pareto.kernel.evolution import TRACE_COLUMNS
from chance_pareto.search.settings import Settings
from chance_pareto.store import binary

if TYPE_CHECKING:
    from _typeshed import StrPath


def save_trace(path: StrPath, rows: memoryview, settings: Settings, distribution: str) -> None:
    facts = {"settings": settings._asdict(), "distribution": distribution, "columns": TRACE_COLUMNS}
    binary.save(path, "trace", facts, {"rows": rows})

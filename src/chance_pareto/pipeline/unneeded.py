"""What the cache holds that no study of the present config and code needs."""

import json
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from chance_pareto.errors import InputError
from chance_pareto.pipeline import keys, layout
from chance_pareto.pipeline.cache import Cache
from chance_pareto.pipeline.plan import Plan
from chance_pareto.pipeline.problem_plan import READINGS
from chance_pareto.pipeline.sources import BUILDS, SCRATCH
from chance_pareto.pipeline.study import PLANS, STAGES, Study
from chance_pareto.pipeline.trials import PASSED
from chance_pareto.store.atomic import write_text

# Anything else under the cache is not ours to remove.
FOLDERS = (
    "downloads",
    "pins",
    "graphs",
    "cascades",
    "instances",
    "samples",
    "bounds",
    "runs",
    "logs",
)


def write_listing(studies: Iterable[Study], plan: Plan, cache: Cache) -> str:
    """Write what `stages.prune` is to remove. Return the file."""
    needed, studies = set(), [study for study in studies if _may_have_run(study, cache)]
    for study in studies:
        for task in study.tasks:
            needed |= {layout.record_path(task.folder, seed + 1) for seed in range(task.runs)}
        needed |= set(study.traces())
        # A download is kept even while graph_dir stands in for it.
        for name in {cell.graph for cell in study.cells}:
            if "url" in plan.config["graphs"][name]:
                needed.add(layout.pin_path(plan.download(name)))
    if plan.unreadable:
        files = " or ".join(dict.fromkeys(plan.unreadable))
        raise InputError(
            f"nothing is removed while {files} cannot be read, since its study's results would be. "
            "Run the study to see why."
        )
    needed |= {job.path for job in plan.jobs.values()}
    kept = {Path(cache.on_disk(path)).absolute() for path in needed}
    kept |= {Path(path).absolute() for path in plan.readings | plan.builds}
    kept |= {Path(study.plan_path(stage)) for study in studies for stage in STAGES}
    holding = {parent for path in kept for parent in path.parents}
    holding |= {path for path in kept if path.is_dir()}

    def within(folder: Path) -> Iterator[Path]:
        for path in sorted(folder.iterdir()) if folder.is_dir() else ():
            if path.absolute() in holding:
                yield from within(path)
            elif path.absolute() not in kept:
                yield path

    roots = [
        *(cache.on_disk(f"{layout.CACHE}/{name}") for name in FOLDERS),
        READINGS,
        PLANS,
        PASSED,
        BUILDS,
    ]
    sizes = {str(path): _sizes(path) for root in roots for path in within(Path(root))}
    every = [size for group in sizes.values() for size in group if size]  # logs are empty
    listing = {
        "paths": list(sizes),
        "lines": [
            f"{_amount(sum(group)):>9}  {path}" for path, group in sizes.items() if any(group)
        ],
        "total": f"{len(every):,} files that no study needs, of {_amount(sum(every))}",
    }
    path = os.path.abspath(
        f"{SCRATCH}/unneeded/{keys.key(cache.on_disk(layout.CACHE))}/listing.json"
    )
    write_text(path, json.dumps(listing))
    return path


def _may_have_run(study: Study, cache: Cache) -> bool:
    """A shipped study may need a package that this user has no use for."""
    try:
        return bool(study.tasks)
    except keys.MissingLibraryError:
        if cache.exists(study.folder):
            raise
        return False


def read_listing(path: str) -> str:
    listing = json.loads(Path(path).read_bytes())
    return "\n".join([f"{listing['total']}:", *listing["lines"]])


def _sizes(path: Path) -> list[int]:
    if path.is_symlink() or not path.is_dir():
        return [path.lstat().st_size]
    return [size for member in path.iterdir() for size in _sizes(member)]


def _amount(size: float) -> str:
    for unit in ("B", "kB", "MB", "GB"):
        if size < 1000 or unit == "GB":
            break
        size /= 1000
    return f"{size:.0f} B" if unit == "B" else f"{size:.1f} {unit}"

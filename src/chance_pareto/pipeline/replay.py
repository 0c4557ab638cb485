"""`chance-pareto replay`: run some of a packed study's runs again, and compare."""

import csv
import itertools
import json
import math
import random
import tempfile
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from chance_pareto.errors import ChanceParetoError, InputError, StorageError
from chance_pareto.model.budget import budget_value
from chance_pareto.pipeline import layout
from chance_pareto.pipeline.cell_runs import CellRuns, record_of
from chance_pareto.pipeline.rows import rows_of
from chance_pareto.pipeline.stages.posing import stored_problem
from chance_pareto.pipeline.standings import Record
from chance_pareto.pipeline.summaries import Task
from chance_pareto.pipeline.versions import versions
from chance_pareto.report.cells import Cell
from chance_pareto.report.names import method_name, setting_name
from chance_pareto.search.choices import Search
from chance_pareto.store.records import read_record

MOST_BYTES = 16 << 30  # unpacked
COMPARED = "selection", "value", "size", "weight", "risk", "population"
CLOSE = 1e-9  # relative; another machine's library may round a tail differently


class PackedRun(NamedTuple):
    entry: Mapping[str, Any]  # of its cell, in the manifest
    seed: int

    @property
    def cell(self) -> Cell:
        return Cell(*self.entry["cell"])

    @property
    def record(self) -> str:
        return layout.record_path(self.entry["folder"], self.seed)

    def __str__(self) -> str:
        return f"{method_name(self.cell.method)}; {setting_name(self.cell)}; seed {self.seed}"


def replay(archive: str, count: int, seed: int | None = None) -> None:
    """It prints what it finds, and raises an error unless all of it matches."""
    seed = random.randrange(10**6) if seed is None else seed
    with tempfile.TemporaryDirectory(prefix="chance-pareto-") as folder:
        study = PackedStudy(archive, Path(folder))
        faults = list(study.faults_in_records())
        print(*faults or [f"runs.csv agrees with all {len(study.runs):,} records."], sep="\n")
        for line in study.other_versions():
            print(line)
        untimed = [run for run in study.runs if "time_limit" not in run.entry["settings"]["search"]]
        if timed := len(study.runs) - len(untimed):
            print(f"{timed:,} runs had a time limit, so no other machine can replay them.")
        chosen, differing = _sample(untimed, count, random.Random(seed)), 0
        if not chosen:
            raise ChanceParetoError("no run of this study can be replayed")
        print(f"Replaying {len(chosen):,} of {len(study.runs):,} runs (--seed {seed}):")
        for run in chosen:
            differing += bool(difference := study.difference_in(run))
            print(f"DIFFERS  {run}: {difference}" if difference else f"matches  {run}", flush=True)
    if faults or differing:
        raise ChanceParetoError(
            f"the study does not match: {differing:,} of {len(chosen):,} replayed runs differ, and "
            f"{len(faults):,} faults were found in its records"
        )
    print(f"All {len(chosen):,} replayed runs match their records.")


def _sample(runs: Sequence[PackedRun], count: int, chance: random.Random) -> list[PackedRun]:
    """From each method in turn, so that few runs reach all the code."""
    by_method = defaultdict[tuple[str, str], list[PackedRun]](list)
    for run in chance.sample(runs, len(runs)):
        by_method[run.cell.method].append(run)
    turns = itertools.zip_longest(*by_method.values())
    return [run for turn in turns for run in turn if run][:count]


class PackedStudy:
    def __init__(self, archive: str, folder: Path) -> None:
        self._folder = folder
        try:
            _unpack(archive, folder)
            manifest = json.loads((folder / layout.MANIFEST).read_bytes())
            if manifest["version"] > layout.ARCHIVE_VERSION:
                raise InputError(f"{archive} is of a later format: upgrade chance-pareto")
            entries, results = manifest["cells"], f"{layout.RESULTS}/{manifest['study']}"
            self.runs = [PackedRun(own, seed + 1) for own in entries for seed in range(own["runs"])]
            provenance = json.loads(self._at(f"{results}/provenance.json").read_bytes())
            self._versions: dict[str, str] = provenance["versions"]
            self._weights = provenance["config"]["weights"]
            self._tasks = [
                Task(Cell(*own["cell"]), *(own[name] for name in Task._fields[1:]))
                for own in entries
            ]
            with self._at(f"{results}/runs.csv").open(encoding="utf-8", newline="") as table:
                self._rows = list(csv.DictReader(table))
        except InputError:
            raise
        except (OSError, ValueError, LookupError, TypeError, csv.Error) as error:
            cause = f"it lacks {Path(error.filename).name}" if isinstance(error, OSError) else error
            raise InputError(f"{archive} is no whole archive of a study: {cause}") from error

    def _at(self, name: str) -> Path:
        if not (path := (self._folder / name).resolve()).is_relative_to(self._folder.resolve()):
            raise InputError(f"the archive names {name}, which is outside it")
        return path

    def other_versions(self) -> Iterator[str]:
        for name, ours in versions().items():
            if (theirs := self._versions.get(name, ours)) != ours:
                yield f"It was made with {name} {theirs}, and this is {ours}."

    def faults_in_records(self) -> Iterator[str]:
        """Each must be whole, and runs.csv must be what they give."""

        def record_at(name: str) -> Record:
            try:
                return read_record(self._at(name))
            except StorageError:
                raise StorageError(f"{name} is missing, or has been changed.") from None

        try:
            read = [
                (
                    task,
                    [record_at(layout.record_path(task.folder, n + 1)) for n in range(task.runs)],
                )
                for task in self._tasks
            ]
            expected = list(rows_of(read, record_at, self._weights))
        except StorageError as error:
            yield str(error)
            return
        if len(self._rows) != len(expected):
            yield f"runs.csv has {len(self._rows):,} rows, for {len(expected):,} records."
            return
        for run, row, own in zip(self.runs, self._rows, expected, strict=True):
            texts = {name: "" if fact is None else str(fact) for name, fact in own.items()}
            del texts["record"]  # which another workflow's prefix may have moved
            if odd := [name for name, text in texts.items() if row.get(name) != text]:
                yield f"runs.csv differs from the record of {run}, in {', '.join(odd)}."

    def difference_in(self, run: PackedRun) -> str | None:
        settings = run.entry["settings"]
        problem, code = (
            {word: str(self._at(name)) for word, name in run.entry[part].items()}
            for part in ("problem", "code")
        )
        try:
            cell = CellRuns(Search(**settings["search"]), code, str(self._folder / "builds"), "")
            pose = partial(stored_problem, problem, settings, budget_value)
            ours, theirs = record_of(cell.solved(pose, run.seed)), read_record(self._at(run.record))
        except StorageError:
            return "its record or its problem is missing, or has been changed"
        except Exception as error:
            if not hasattr(error, "users_traceback"):
                raise
            return f"the study's own code raised {type(error).__name__}: {error}"
        odd = [name for name in COMPARED if not _same(ours[name], theirs[name])]
        return ", ".join(
            "another selection"
            if name == "selection"
            else f"{name} {ours[name]} for {theirs[name]}"
            for name in odd
        )


def _unpack(archive: str, folder: Path) -> None:
    try:
        with zipfile.ZipFile(archive) as packed:
            if sum(member.file_size for member in packed.infolist()) > MOST_BYTES:
                raise InputError(f"{archive} unpacks to more than {MOST_BYTES >> 30} GiB")
            packed.extractall(folder)
    except OSError as error:
        raise InputError(f"cannot unpack {archive}: {error.strerror}") from error
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError) as error:
        raise InputError(f"{archive} is no whole zip file: {error}") from error


def _same(ours: object, theirs: object) -> bool:
    if isinstance(ours, float) and isinstance(theirs, float):
        return math.isclose(ours, theirs, rel_tol=CLOSE)
    return ours == theirs

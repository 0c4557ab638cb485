"""Where the pipeline keeps things. docs/cache.md draws the tree."""

import os

RESULTS = "results"
CACHE = f"{RESULTS}/cache"
SPARE = ".spare"  # after the key of a second copy; see `Cache.input_for`
REDONE = "redone"  # in the mark of a batch that replaces the records that it finds

DOWNLOAD = f"{CACHE}/downloads/{{key}}.graph"
GRAPH = f"{CACHE}/graphs/{{key}}.bin"
CASCADES = f"{CACHE}/cascades/{{key}}.bin"
INSTANCE = f"{CACHE}/instances/{{key}}.bin"
SAMPLES = f"{CACHE}/samples/{{key}}.bin"
BOUND = f"{CACHE}/bounds/{{key}}.json"
CELL = f"{CACHE}/runs/{{code}}/{{key}}"
LOGS = f"{CACHE}/logs"  # empty files, unless a job fails
CONFIG, MANIFEST, README = "study.yaml", "manifest.json", "README.txt"  # in a study's archive
ARCHIVE_VERSION = 1


def cell_name(algorithm: str, evaluator: str, key: str) -> str:
    names = (name.rpartition(":")[2][:40] for name in (algorithm, evaluator))  # without any file
    return "_".join([*names, key]).replace(".", "_")


def record_path(folder: str, seed: int | str) -> str:
    return f"{folder}/seed-{seed}.json"


def trace_path(folder: str, seed: int | str) -> str:
    return f"{folder}/trace-{seed}.bin"


def batch_path(folder: str, first: int | str, last: int | str, mark: str) -> str:
    return f"{folder}/seeds-{first}-{last}.{mark}"


def pin_path(download: str) -> str:
    """It holds the fingerprint of the graph that the download's URL gave first."""
    folder, name = os.path.split(download)
    return f"{os.path.dirname(folder)}/pins/{name.partition('.')[0]}"


def made_from_path(study_folder: str, stage: str) -> str:
    """A study's files have fixed names. This one holds the key of what they were made from."""
    return f"{study_folder}/.state/{stage}.key"


def caption_path(study_folder: str, stage: str, name: str) -> str:
    return f"{study_folder}/.state/captions/{stage}-{name}.rst"

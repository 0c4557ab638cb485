import shutil

import pytest

from chance_pareto.pipeline.sources import SCRATCH

from workspace import Workspace


@pytest.fixture(scope="session", autouse=True)
def own_cache_of_builds(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def memos(tmp_path_factory):
    """They go by their content, and parsing the package afresh would take seconds in each test."""
    return tmp_path_factory.mktemp("memos")


@pytest.fixture
def empty(tmp_path, memos):
    folder = tmp_path / "a study's $folder"
    (folder / SCRATCH).mkdir(parents=True)
    (folder / SCRATCH / "memos").symlink_to(memos)
    return Workspace(folder)


@pytest.fixture(scope="session")
def finished_once(tmp_path_factory):
    workspace = Workspace(tmp_path_factory.mktemp("finished"), forks=False)
    assert workspace.run("s")["search"] == 3
    return workspace


@pytest.fixture
def finished(empty, finished_once):
    """The small study, done."""
    shutil.copytree(
        finished_once.folder,
        empty.folder,
        dirs_exist_ok=True,
        ignore=shutil.ignore_patterns("memos"),
    )
    return empty

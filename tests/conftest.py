import shutil

import pytest

from workspace import Workspace


@pytest.fixture(scope="session", autouse=True)
def own_cache_of_builds(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture
def empty(tmp_path):
    folder = tmp_path / "a study's $folder"
    folder.mkdir()
    return Workspace(folder)


@pytest.fixture(scope="session")
def finished_once(tmp_path_factory):
    workspace = Workspace(tmp_path_factory.mktemp("finished"), forks=False)
    assert workspace.run("s")["search"] == 3
    return workspace


@pytest.fixture
def finished(empty, finished_once):
    """The small study, done."""
    shutil.copytree(finished_once.folder, empty.folder, dirs_exist_ok=True)
    return empty

import os
import signal
import subprocess
import time

import pytest

from workspace import RUNS


def test_a_study_survives_sigkill_at_any_stage(empty, finished_once):
    empty.study["runs"] = 20
    moments = [("graphs/*", 1), ("seed-*.json", 2), ("seed-*.json", 12)]
    for pattern, count in moments:
        command = empty.command(RUNS)
        with subprocess.Popen(command, start_new_session=True, stderr=subprocess.DEVNULL) as run:
            while len(empty.cached(pattern)) < count and run.poll() is None:
                time.sleep(0.005)
            os.killpg(run.pid, signal.SIGKILL)
        assert run.returncode == -signal.SIGKILL
        empty.run("--unlock")
    assert empty.run(RUNS)["search"] < 20
    assert len(empty.results()) == 20
    assert empty.results()[:3].equals(finished_once.results())


@pytest.mark.parametrize(
    ("pattern", "redone"),
    [("samples/*.bin", {"draw_samples": 1, "search": 1}), ("seed-1.json", {"search": 1})],
)
def test_a_damaged_file_is_named_and_its_cure_works(finished, pattern, redone):
    before, (path,) = finished.results(), finished.cached(pattern)
    content = bytearray(path.read_bytes())
    content[len(content) // 2] ^= 1
    path.write_bytes(content)
    finished.study["runs"] = 4
    message = finished.fail(RUNS)
    assert f"{path.relative_to(finished.folder)} is damaged" in message
    assert "Delete it" in message
    path.unlink()
    assert finished.run(RUNS) == {**redone, "collect_s": 1}
    assert finished.results()[:3].equals(before)


def test_a_bad_config_starts_no_job(empty):
    empty.study["itertions"] = 5
    assert "unknown key 'itertions'. Did you mean 'iterations'?" in empty.fail("s")
    assert not (empty.folder / "results").exists()

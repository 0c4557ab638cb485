"""The PBS profile, against scripts that stand in for qsub, qstat and qdel."""

import os
import signal
import subprocess
import time
from types import SimpleNamespace

import pytest

from chance_pareto import ChanceParetoError
from chance_pareto.pipeline import pbs
from chance_pareto.pipeline.pbs import job_status

from problems import ROOT
from workspace import LONGEST_RUN, RUNS

PROFILE = ["--profile", ROOT / "workflow/profiles/pbs", "--seconds-between-status-checks=1"]
FINISHED = "qstat: 7.pbs Job has finished, use -x or -H to obtain historical job information"
FORGOTTEN = "echo qstat: Unknown Job Id $2 >&2; exit 153"


@pytest.fixture
def commands(tmp_path, monkeypatch):
    """A folder that is first on the PATH."""
    (folder := tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
    return folder


def install(folder, **scripts):
    """In a script, $here is the folder."""
    for name, text in scripts.items():
        (folder / name).write_text(f'#!/bin/bash\nhere=$(dirname "$0")\n{text}\n')
        (folder / name).chmod(0o755)


def shows(*attributes):
    return "printf '%s\\n' 'Job Id: 7.pbs' " + " ".join(f"'    {one}'" for one in attributes)


def in_history(*attributes):
    return f'[ "$1" = -x ] || {{ echo "{FINISHED}" >&2; exit 35; }}\n{shows(*attributes)}'


@pytest.mark.parametrize(
    ("qstat", "status"),
    [
        (shows("job_state = Q"), "running"),
        (shows("job_state = E", "Exit_status = 0"), "running"),
        (in_history("job_state = F", "Exit_status = 0"), "success"),
        (in_history("job_state = F", "Exit_status = -29"), "failed"),
        (in_history("job_state = F"), "failed"),
        (shows("job_state = C", "exit_status = 0"), "success"),
        (shows("job_state = C", "exit_status = 271"), "failed"),
        ("echo 'qstat: cannot connect to server pbs (errno=111)' >&2; exit 255", "running"),
    ],
    ids=[
        *("queued", "exiting", "done", "killed", "deleted in the queue"),
        *("done in Torque", "killed in Torque", "server away"),
    ],
)
def test_a_jobs_status(commands, qstat, status):
    install(commands, qstat=qstat)
    assert job_status("7.pbs") == status


@pytest.mark.parametrize(("left", "status"), [("0", "success"), ("1", "failed"), (None, "failed")])
def test_a_forgotten_job_goes_by_what_it_left(commands, tmp_path, monkeypatch, left, status):
    def sleep(seconds):
        clock.append(seconds)
        if left:  # it shows late, as on a shared file system
            note.write_text(f"{left}\n")

    note, clock = tmp_path / ".snakemake/log/7.exit", []
    note.parent.mkdir(parents=True)
    install(commands, qstat=FORGOTTEN)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(pbs, "time", SimpleNamespace(sleep=sleep, monotonic=lambda: sum(clock)))
    assert job_status("7.pbs") == status
    assert not note.exists()


def test_a_missing_qstat_is_named(commands, monkeypatch):
    monkeypatch.setenv("PATH", str(commands))
    with pytest.raises(ChanceParetoError, match="cannot run qstat"):
        job_status("7.pbs")


@pytest.fixture
def cluster(commands, finished):
    # The executor's own script lets the shell expand a $ in the path.
    finished.folder = finished.folder.rename(finished.folder.with_name("on the cluster"))
    finished.environment["PATH"] = os.environ["PATH"]
    return finished


def test_a_job_that_is_killed_is_submitted_again_with_more(cluster, commands):
    killed = shows("job_state = C", "exit_status = 271")
    install(
        commands,
        qsub="""echo "${*:1:$#-1}" >>"$here/submitted"
            number=$(wc -l <"$here/submitted")
            export PBS_JOBID=$number.pbs.cluster PBS_O_WORKDIR=$PWD
            [ $number = 1 ] || (cd / && sh "${!#}" >&2)
            echo $number.pbs""",
        qstat=f"[ $2 = 1.pbs ] || {{ {FORGOTTEN}; }}\n{killed}",
    )
    cluster.study["methods"] = [{"algorithm": "hybrid", "evaluator": "exact", "time_limit": 0.5}]
    cluster.run(RUNS, *PROFILE)
    first, second = (line.split() for line in (commands / "submitted").read_text().splitlines())
    assert first[-3:] == ["select=1:ncpus=2:mem=600mb", "-l", "walltime=120"]
    assert second[-3:] == ["select=1:ncpus=2:mem=1200mb", "-l", "walltime=240"]
    assert (cluster.folder / first[first.index("-o") + 1]).is_dir()
    assert list(cluster.results()["algorithm"]) == ["hybrid"] * 3


UNTIL_DELETED = 'for _ in {1..100}; do [ -e "$here/deleted" ] || sleep 0.1; done'


@pytest.mark.parametrize("delay", [":", UNTIL_DELETED], ids=["any time", "while qstat runs"])
def test_ctrl_c_deletes_the_queued_jobs(cluster, commands, delay):
    queued = f'touch "$here/asked"; {delay}; {shows("job_state = Q")}'
    install(commands, qsub="echo 7.pbs", qstat=queued, qdel='echo "$@" >"$here/deleted"')
    cluster.study["iterations"] += 1
    with subprocess.Popen(
        cluster.command(RUNS, *PROFILE),
        cwd=cluster.folder,
        # A shell's background job, and so its children, would ignore Ctrl-C.
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            deadline = time.monotonic() + LONGEST_RUN
            while not (commands / "asked").exists():
                assert process.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.1)
            process.send_signal(signal.SIGINT)
            process.wait(LONGEST_RUN)
        finally:
            process.kill()
    assert (commands / "deleted").read_text() == "7.pbs\n"

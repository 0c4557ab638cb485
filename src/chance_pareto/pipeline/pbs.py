"""Tell Snakemake how a PBS job stands: python -m chance_pareto.pipeline.pbs JOB_ID"""

import re
import subprocess
import sys
import time
from pathlib import Path

from chance_pareto.errors import ChanceParetoError, run_or_explain

ENDED = ("F", "C")  # the states, in PBS and in Torque
PATIENCE_SECONDS = 60  # with qstat, and with a shared file system


def job_status(job_id: str) -> str:
    """One of the three words that the cluster-generic executor takes."""
    reply = _qstat("-f", job_id)
    if "job has finished" in reply.lower():  # PBS shows it only with -x, which is XML to Torque
        reply = _qstat("-x", "-f", job_id)
    state = _attribute(reply, "job_state")
    noted = Path(".snakemake/log", f"{job_id.partition('.')[0]}.exit")  # by the profile's jobscript
    if state in ENDED:
        exit_status = _attribute(reply, "exit_status")
    elif state:
        return "running"
    elif "unknown job id" in reply.lower():
        # The server keeps no history. Outputs prove nothing: they may be an earlier run's.
        exit_status = _read_when_there(noted)
    else:
        # A busy server says nothing of the job, and a second copy must not start beside it.
        print(f"No status for job {job_id} yet: {reply.strip()}", file=sys.stderr)
        return "running"
    noted.unlink(missing_ok=True)
    return "success" if exit_status == "0" else "failed"


def _read_when_there(path: Path) -> str | None:
    """A node's file may take a while to show here. A job that was killed leaves none."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not path.exists():
        if time.monotonic() > deadline:
            return None
        time.sleep(1)
    return path.read_text().strip()


def _qstat(*arguments: str) -> str:
    """All that it prints. Its exit codes differ between the kinds of PBS."""
    try:
        done = subprocess.run(["qstat", *arguments], capture_output=True, timeout=PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        return "qstat did not answer"
    except OSError as error:
        raise ChanceParetoError(f"cannot run qstat: {error.strerror}") from error
    return (done.stdout + done.stderr).decode(errors="replace")


def _attribute(reply: str, name: str) -> str | None:
    found = re.search(rf"^ +{name} = (\S+)", reply, re.MULTILINE | re.IGNORECASE)
    return found[1] if found else None


if __name__ == "__main__":
    print(run_or_explain(lambda: job_status(sys.argv[1])))

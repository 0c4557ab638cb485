# All that is asked of Snakemake without a public way to ask it. Where a release of Snakemake has
# changed one of these, the default in its decorator applies: slower or noisier, and never wrong.

import functools
import logging
import time


def or_else(default):
    def decorate(function):
        @functools.wraps(function)
        def guarded(*arguments):
            try:
                return function(*arguments)
            except (AttributeError, ImportError, KeyError, TypeError, WorkflowError):
                return default

        return guarded

    return decorate


@or_else(os.getcwd())
def launch_folder():
    """Where the user was, before --directory."""
    return str(workflow.rundir)


@or_else(None)
def default_storage_provider():
    return workflow.storage_settings.default_storage_provider


@or_else(None)
def seeds_per_job_resource():
    """The profile of release 0.1, which users have copied, gives it as a resource."""
    return int(
        workflow.resource_settings.overwrite_resources["search_batch"]["seeds_per_job"].value
    )


@or_else(False)
def is_forced(name):
    """Without this, forced runs are redone one to a job. A module's rules may have been renamed."""
    settings = workflow.dag_settings
    return settings.forceall or getattr(rules, name).rule.name in settings.forcerun


@or_else(False)
def is_singled_out(name):
    """Whether an option selects the rule, or gives it resources, a group or priority."""
    dag, resources = workflow.dag_settings, workflow.resource_settings
    named = (
        *(dag.until, dag.omit_from, dag.allowed_rules or ()),
        *(resources.overwrite_resources, resources.overwrite_threads),
        *(workflow.group_settings.overwrite_groups, workflow.scheduling_settings.prioritytargets),
    )
    return any(getattr(rules, name).rule.name in names for names in named)


@or_else(False)
def only_brings_up_to_date():
    """Then a finished job need not be in the DAG: nothing lists, deletes, forces or selects it."""
    dag = workflow.dag_settings
    is_selective = dag.forceall or dag.forcetargets or dag.forcerun or dag.until or dag.omit_from
    compares_inputs = any(trigger.name == "INPUT" for trigger in dag.rerun_triggers)
    executes = workflow.execution_settings is not None
    return executes and not (is_selective or dag.batch or compares_inputs)


@or_else(None)
def tune_for_many_jobs():
    # The limit on submissions protects a cluster. Locally it only starts a thread for each job.
    if workflow.local_exec:
        workflow.scheduler.job_rate_limiter = None
    settings = workflow.output_settings
    if not (settings.printshellcmds or settings.verbose or settings.log_handler_settings):
        logger.addFilter(ProgressOnly())


@or_else(None)
def keep_jobs_cancellable():
    """Snakemake takes jobs off its list while it asks for their status, and Ctrl-C misses them."""
    executor = workflow.scheduler._executor
    check, cancel, asked_about = executor.check_active_jobs, executor.cancel_jobs, []

    async def check_and_remember(jobs):
        asked_about[:], active = jobs, []
        async for job in check(jobs):
            active.append(job)
            yield job
        asked_about[:] = active

    def cancel_all(jobs):
        cancel(list({id(job): job for job in [*jobs, *asked_about]}.values()))

    executor.check_active_jobs, executor.cancel_jobs = check_and_remember, cancel_all


class ProgressOnly(logging.Filter):
    """Drops the notes on each job, and spaces out the progress lines. All else passes.

    `--quiet rules` would hide which job failed, too.
    """

    ROUTINE_EVENTS = {"job_info", "job_started", "job_finished"}
    ROUTINE_MESSAGES = ("Select jobs to execute", "Removing temporary output")
    SECONDS_BETWEEN_LINES = 5

    last_line = 0

    def filter(self, record):
        event = str(getattr(record, "event", ""))
        if event == "progress" and getattr(record, "done", 0) != getattr(record, "total", 0):
            if time.monotonic() < self.last_line + self.SECONDS_BETWEEN_LINES:
                return False
            self.last_line = time.monotonic()
        routine = event in self.ROUTINE_EVENTS or str(record.msg).startswith(self.ROUTINE_MESSAGES)
        return not routine

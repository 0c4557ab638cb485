# Keep the terminal readable through thousands of jobs.

import logging
import time

from snakemake_interface_logger_plugins.common import LogEvent


class ProgressOnly(logging.Filter):
    """Drops the notes on each job, and spaces out the progress lines. Errors all pass.

    `--quiet rules` would hide which job failed, too.
    """

    ROUTINE_EVENTS = {LogEvent.JOB_INFO, LogEvent.JOB_STARTED, LogEvent.JOB_FINISHED}
    ROUTINE_MESSAGES = ("Select jobs to execute", "Removing temporary output", "Touching output")
    SECONDS_BETWEEN_LINES = 5

    last_line = 0

    def filter(self, record):
        event = getattr(record, "event", None)
        if event == LogEvent.PROGRESS and record.done < record.total:
            if time.monotonic() < self.last_line + self.SECONDS_BETWEEN_LINES:
                return False
            self.last_line = time.monotonic()
        routine = event in self.ROUTINE_EVENTS or str(record.msg).startswith(self.ROUTINE_MESSAGES)
        return not routine


def shorten_console_output():
    """Unless -p, --verbose or a logger plugin asks for every job."""
    settings = workflow.output_settings
    if not (settings.printshellcmds or settings.verbose or settings.log_handler_settings):
        logger.addFilter(ProgressOnly())

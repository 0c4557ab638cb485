#!/bin/sh
# properties = {properties}
( {exec_job} )
status=$?
# For the status command, since a server that keeps no history forgets a job as it ends.
echo $status >"$PBS_O_WORKDIR/.snakemake/log/${{PBS_JOBID%%.*}}.exit"
exit $status

#!/bin/bash
#SBATCH --job-name=nanoflow-scan
#SBATCH --array=1-8
#SBATCH --cpus-per-task=4
#SBATCH --time=08:00:00
#SBATCH --signal=B:TERM@120
#SBATCH --requeue
#
# A scan as a Slurm job array. Give it the arguments of `nanoflow scan`:
#
#     sbatch --array=1-16 slurm-scan.sh nozzle.xml --vary "speed=10:160:10 m/s" --replicas 4
#
# Each task does one shard, all in one folder, and the last to end leaves the complete tables. Two
# minutes before the time limit, the runs write checkpoints; submit the same command to go on.
set -eu

first=${SLURM_ARRAY_TASK_MIN:?submit this with sbatch, as a job array}
shards=$SLURM_ARRAY_TASK_COUNT
if ((SLURM_ARRAY_TASK_MAX - first + 1 != shards)); then
    echo "the array must have no gaps, as in --array=1-$shards" >&2
    exit 2
fi

# With exec, Slurm's signal reaches nanoflow itself.
export OMP_NUM_THREADS=${SLURM_CPUS_PER_TASK:-1}
exec "${NANOFLOW:-nanoflow}" scan --resume \
    --shard "$((SLURM_ARRAY_TASK_ID - first + 1))/$shards" "$@"

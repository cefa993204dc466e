#!/bin/sh
# Makes one stimulus set on a Slurm cluster: `sbatch examples/stimuli.sbatch`.
# Each task of the array draws a quarter of the pictures. After a failure, submit the job again: finished pictures are kept.
#SBATCH --job-name=stimuli
#SBATCH --array=1-4
#SBATCH --cpus-per-task=2
#SBATCH --time=0:30:00

exec player batch data --each emotions --vary identity=1:8:1 --size 512x512 -o stimuli \
  --shard "$SLURM_ARRAY_TASK_ID/$SLURM_ARRAY_TASK_COUNT" --skip-existing

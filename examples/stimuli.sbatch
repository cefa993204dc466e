#!/bin/sh
# Makes one stimulus set on a Slurm cluster: `sbatch examples/stimuli.sbatch`.
# Each task of the array draws a quarter of the pictures. After a failure, submit the job again: finished pictures are kept.
# To run only the third task again, add `--array=3` to the command.
#SBATCH --job-name=stimuli
#SBATCH --array=1-4
#SBATCH --cpus-per-task=2
#SBATCH --time=0:30:00

# The last number of --array above. Slurm's own count is that of the tasks which were submitted this time.
shards=4

exec player batch data --each emotions --vary identity=1:8:1 --size 512x512 -o stimuli \
  --shard "$SLURM_ARRAY_TASK_ID/$shards" --skip-existing

#!/bin/sh
# Makes one stimulus set with GNU parallel. After a failure, run it again: finished pictures are kept.
# Add `--sshloginfile HOSTS --workdir .` to spread it over machines that share this folder.
parallel player batch data --each emotions --vary identity=1:8:1 --size 512x512 -o stimuli --shard {}/4 --skip-existing ::: 1 2 3 4

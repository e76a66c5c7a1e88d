# snakemake --workflow-profile profiles/slurm
# It takes the place of profiles/default. Each rule declares its own memory and run time.
executor: slurm
jobs: 200
local-cores: 2
rerun-incomplete: true
nolock: true
keep-going: true
show-failed-logs: true
scheduler: greedy
# A file written on one node can take this many seconds to show on another.
latency-wait: 60
# Where your site asks for them:
# default-resources:
#   slurm_account: NAME
#   slurm_partition: NAME

# Snakemake reads this by itself. It lets the plain command resume after a crash.
cores: all
rerun-incomplete: true
# Snakemake's lock outlives a killed run; workflow/engine/run.py takes one that cannot.
nolock: true
keep-going: true
show-failed-logs: true
scheduler: greedy
# Jobs at once are limited by the memory that they declare, as well as by --cores.
resources:
  mem_mb: 3500

# The same rules in about a minute: snakemake --cores 8 --configfile workflow/config.small.yaml
# Keys that are not given here keep their values from config.yaml.
replications:
  line: 2000
  circle: 3000
  slow: 200
chunk_size: 2000
level_samples: 20
thorough_checks: false

#import "../helpers.typ": *
#import "../study.typ": config

= Limits <sec:limits>

The levels here are measured at one or a few true distributions for each model, and at a few sample sizes. They are evidence
about those settings, and no proof, and a pooled level can hide a setting that is further off. Far tails are measured only for fully specified nulls and groups.
The comparison of power has only continuous data, at one level, and a mean power weighs its cases as their authors happened to list them. The real data sets were chosen to show what the orders do, and are no
sample of what users meet.

This paper was built with the replication, by `snakemake --cores 8` from the seed #str(config.seed). It reads every computed
number from a file under `results/` or from the stored audit, and each figure and table names the script that made it.

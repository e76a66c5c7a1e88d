#import "../helpers.typ": *
#import "../study.typ": config

= Limits <sec:limits>

The levels here are measured at one true law for each model, and at a few sample sizes. They are evidence
about those settings, and no proof. For fitted counts, censored data, residuals and series, and for far tails and findings, this paper measures nothing;
that is left to the audit. The contest has only continuous data, at one level, and a mean power weighs its cases as their authors happened to list them. The real data sets were chosen to show what the orders do, and are no
sample of what users meet.

This paper was built with the replication, by `snakemake --cores 8` from the seed #str(config.seed). It reads every computed
number from a file under `results/`, and each figure and table names the script that made it.

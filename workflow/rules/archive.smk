# `snakemake archive`: one file with the source, the results and the paper.
# `snakemake offline_archive`: the same with every wheel, for this kind of machine and Python.

from workflow.archive.contents import source_files
from workflow.engine.sources import fingerprint

SOURCE = source_files(ROOT)


rule archive:
    input:
        rules.verify_results.output,
        source=SOURCE,
        results=PUBLISHED,
    output:
        f"results/gengof-{VERSIONS['gengof']}.zip",
    log:
        "results/logs/archive.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=5,
    params:
        source=lambda _: fingerprint(SOURCE),
        config=config,
    script:
        "../scripts/pack_archive.py"


rule wheels:
    input:
        pins="workflow/envs/requirements.txt",
    output:
        directory("results/wheels"),
    log:
        "results/logs/wheels.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=400,
        runtime=30,
    params:
        pins=lambda _, input: fingerprint(input),
        python=VERSIONS["python"],
    script:
        "../scripts/collect_wheels.py"


use rule archive as offline_archive with:
    input:
        rules.verify_results.output,
        source=SOURCE,
        results=PUBLISHED,
        wheels=rules.wheels.output,
    output:
        f"results/gengof-{VERSIONS['gengof']}-offline.zip",
    log:
        "results/logs/offline_archive.log",

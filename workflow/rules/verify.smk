# Compares the fresh results with the release's, which `snakemake expected` records.

from workflow.engine.sources import fingerprint

EXPECTED = sorted(
    path.as_posix() for path in Path("data/expected").rglob("[!.]*") if path.is_file()
)


rule verify_results:
    input:
        code("workflow/scripts/verify_results.py"),
        list(VERIFIED),
        EXPECTED,
    output:
        "results/verification.txt",
    log:
        "results/logs/verify_results.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=100,
        runtime=2,
    params:
        code=digest("workflow/scripts/verify_results.py"),
        expected=fingerprint(EXPECTED),
        files=VERIFIED,
        run={"config": config, **VERSIONS},
    script:
        "../scripts/verify_results.py"


# It declares no output. If it did, the default run would replace what it is to be compared with.
rule expected:
    input:
        list(VERIFIED),
    log:
        "results/logs/expected.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=100,
        runtime=2,
    params:
        run={"config": config, **VERSIONS},
    script:
        "../scripts/record_expected.py"

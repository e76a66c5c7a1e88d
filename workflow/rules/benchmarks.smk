# gengof beside SciPy and R. Not part of the default run: it needs a quiet machine.


rule benchmarks:
    input:
        code("workflow/scripts/run_benchmarks.py"),
    output:
        numbers="results/benchmarks.json",
        tables="results/benchmarks.md",
    log:
        "results/logs/benchmarks.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=3500,  # all that the default profile allows, so that no other job runs beside it
        runtime=30,
    params:
        code=digest("workflow/scripts/run_benchmarks.py"),
        families=[name for name in FAMILIES if name not in PLUGINS],
        seed=config["seed"],
    script:
        "../scripts/run_benchmarks.py"

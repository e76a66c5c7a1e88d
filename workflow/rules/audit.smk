# What the default call does with true nulls and known alternatives. Not part of the default run.

AUDIT_TOPICS = sorted(
    path.stem for path in Path("workflow/assessment/audit/topics").glob("[!_]*.py")
)
AUDIT_CHUNKS = 4
AUDIT_EFFORT = config["level_samples"] / 4000


rule audit_chunk:
    input:
        lambda wildcards: code(*audit_sources(wildcards)),
    output:
        "results/audit/{topic}-{chunk}.json",
    log:
        "results/logs/audit/{topic}-{chunk}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=1700,
        runtime=10 + math.ceil(60 * AUDIT_EFFORT),
    params:
        code=lambda wildcards: digest(*audit_sources(wildcards)),
        chunks=AUDIT_CHUNKS,
        effort=AUDIT_EFFORT,
        seed=config["seed"],
    script:
        "../scripts/run_audit.py"


rule audit_table:
    input:
        code("workflow/scripts/tabulate_audit.py"),
        chunks=expand(
            rules.audit_chunk.output, topic=AUDIT_TOPICS, chunk=range(AUDIT_CHUNKS)
        ),
    output:
        "results/audit.csv",
    log:
        "results/logs/audit_table.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=200,
        runtime=2,
    script:
        "../scripts/tabulate_audit.py"


# A rule of its own, so that the table outlives a failure.
rule audit:
    input:
        code("workflow/scripts/judge_audit.py"),
        table=rules.audit_table.output[0],
    output:
        "results/audit.txt",
    log:
        "results/logs/audit.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=200,
        runtime=2,
    script:
        "../scripts/judge_audit.py"

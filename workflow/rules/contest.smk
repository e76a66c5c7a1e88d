# The power of order="auto" beside competing tests, on the same samples and at the same true level.

# For each case: a hundredth of those of the power study, whose samples are far cheaper to test.
CONTEST_REPLICATIONS = max(20, config["replications"]["line"] // 100)


rule contest:
    input:
        code("workflow/scripts/run_contest.py"),
    output:
        table="results/contest.csv",
        summary="results/contest.json",
    log:
        "results/logs/contest.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=600 + CONTEST_REPLICATIONS // 20,
        runtime=5 + CONTEST_REPLICATIONS // 100,
    params:
        code=digest("workflow/scripts/run_contest.py"),
        replications=CONTEST_REPLICATIONS,
        seed=config["seed"],
    script:
        "../scripts/run_contest.py"


rule contest_figures:
    input:
        code("workflow/scripts/draw_contest.py"),
        table=rules.contest.output.table,
    output:
        published="results/figures/contest.svg",
        held_out="results/figures/contest-held-out.svg",
    log:
        "results/logs/contest_figures.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=5,
    params:
        code=digest("workflow/scripts/draw_contest.py"),
    script:
        "../scripts/draw_contest.py"


# The summary follows from the same samples as the table. Rounding may move one or two of them across
# a critical value.
publish(rules.contest.output, rules.contest_figures.output)
verify(rules.contest.output.table, settings=["seed", "replications"], absolute=2.5e-3)

# The three documents, each as PDF and HTML from one Typst source. None sees a file but its inputs.

# What paper/study.typ reads.
STUDY = [
    "results/claims.json",
    "results/critical_values.csv",
    "results/families.json",
    "results/power.csv",
]


rule paper:
    input:
        code("workflow/scripts/typeset_paper.py"),
        text=text_of("paper/main.typ", "paper/sections"),
        results=[
            *STUDY,
            "results/checks.json",
            "results/environment.json",
            *expand("results/families/{family}/conformance.json", family=PLUGINS),
            *FIGURES,
        ],
    output:
        pdf="results/paper.pdf",
        html="results/paper.html",
    log:
        "results/logs/paper.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=digest_of_text,
        config={
            key: config[key]
            for key in ("seed", "sample_size", "level", "alternatives")
        },
    script:
        "../scripts/typeset_paper.py"


use rule paper as supplement with:
    input:
        code("workflow/scripts/typeset_paper.py"),
        text=text_of("paper/supplement.typ", "paper/supplement"),
        results=[*STUDY, *rules.checks.output],
    output:
        pdf="results/supplement.pdf",
        html="results/supplement.html",
    log:
        "results/logs/supplement.log",


use rule paper as methods with:
    input:
        code("workflow/scripts/typeset_paper.py"),
        text=text_of("paper/methods.typ", "paper/methods"),
        results=[
            *STUDY,
            rules.claims.output.shortfalls,
            *rules.examples.output,
            *rules.model_examples.output,
            *rules.power_figures.output.combined,
            *rules.contest.output,
            *rules.contest_figures.output,
            "data/expected/audit.csv",  # it takes too long to make in each run
        ],
    output:
        pdf="results/methods.pdf",
        html="results/methods.html",
    log:
        "results/logs/methods.log",


DOCUMENTS = [*rules.paper.output, *rules.supplement.output, *rules.methods.output]
publish(DOCUMENTS)

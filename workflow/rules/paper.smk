# The paper, as PDF and HTML from one Typst source. It sees no file but its inputs.

PAPER_TEXT = sorted(
    path.as_posix()
    for pattern in ("[!.]*.typ", "[!.]*.css", "[!.]*.yml")
    for path in Path("paper").rglob(pattern)
)


rule paper:
    input:
        code("workflow/scripts/typeset_paper.py"),
        text=PAPER_TEXT,
        results=[
            "results/checks.json",
            "results/coverage.json",
            "results/critical_values.csv",
            "results/environment.json",
            "results/families.json",
            "results/power.csv",
            *expand("results/families/{family}/conformance.json", family=PLUGINS),
            *rules.claims.output,
            *rules.examples.output,
            *LEVELS,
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
        code=digest("workflow/scripts/typeset_paper.py", *PAPER_TEXT),
        config={
            key: config[key]
            for key in ("seed", "sample_size", "level", "alternatives")
        },
    script:
        "../scripts/typeset_paper.py"


publish(rules.paper.output)

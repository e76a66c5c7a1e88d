# What the paper concludes from the power study, and its real-data examples.

# The built-in families of the power study.
STUDIED = {name: f for name, f in FAMILIES.items() if f["power"] and not f["plugin"]}


rule claims:
    input:
        code("workflow/scripts/judge_claims.py"),
        power="results/power.csv",
        combined="results/combined_power.csv",
    output:
        claims="results/claims.json",
        shortfalls="results/shortfalls.json",
    log:
        "results/logs/claims.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=150,
        runtime=2,
    params:
        code=digest("workflow/scripts/judge_claims.py"),
        level=config["level"],
        null_replications={name: f["null_replications"] for name, f in STUDIED.items()},
    script:
        "../scripts/judge_claims.py"


rule examples:
    input:
        code("workflow/scripts/run_examples.py"),
        expand(
            "data/{name}.csv",
            name=[
                "turtles",
                "icu_arrivals",
                "penguins",
                "gravity",
                "air_conditioning",
            ],
        ),
    output:
        examples="results/examples.json",
        circle="results/figures/data-circle.svg",
        line="results/figures/data-line.svg",
    log:
        "results/logs/examples.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=450,
        runtime=5,
    params:
        code=digest("workflow/scripts/run_examples.py"),
    script:
        "../scripts/run_examples.py"


rule model_examples:
    input:
        code("workflow/scripts/run_model_examples.py"),
        expand(
            "data/{name}.csv",
            name=["doctor_visits", "senators", "air_conditioning", "engel", "el_nino"],
        ),
    output:
        "results/model_examples.json",
    log:
        "results/logs/model_examples.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=5,
    params:
        code=digest("workflow/scripts/run_model_examples.py"),
    script:
        "../scripts/run_model_examples.py"


# These two follow from the power tables, which are verified themselves.
publish(rules.claims.output)
publish(rules.examples.output)
verify("results/examples.json", relative=1e-5)
# Rounding may move one of 999 resamples past the data.
verify("results/model_examples.json", relative=1e-4, absolute=1.5e-3)

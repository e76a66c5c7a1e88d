# Critical values and power, by simulation. No job but the last knows of more than one family, so a
# new plugin, or an edit to one kernel, leaves the other families' simulations as they are.


rule calibrate:
    input:
        family_code("workflow/scripts/calibrate.py"),
    output:
        points="results/simulation/{family}/calibration.json",
        reference="results/simulation/{family}/reference.npy",
    log:
        "results/logs/calibrate/{family}.log",
    priority: 1  # the long chunks wait for it
    conda:
        ENVIRONMENT
    resources:
        mem_mb=450,
        runtime=lambda w: minutes(w.family, FAMILIES[w.family]["null_replications"]),
    params:
        code=family_digest("workflow/scripts/calibrate.py"),
        family=family_with("orders", "null_replications"),
        study={
            "seed": config["seed"],
            "sample_size": config["sample_size"],
            "level": config["level"],
            "levels": config["critical_levels"],
        },
    script:
        "../scripts/calibrate.py"


rule power_chunk:
    input:
        family_code("workflow/scripts/simulate_power.py"),
        points=rules.calibrate.output.points,
        reference=rules.calibrate.output.reference,
    output:
        "results/simulation/{family}/chunk-{chunk}.json",
    log:
        "results/logs/power_chunk/{family}-{chunk}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=450,
        runtime=lambda w: minutes(w.family, samples_in_chunk(w)),
    params:
        code=family_digest("workflow/scripts/simulate_power.py"),
        family=family_with("orders"),
        grids=lambda w: grids_of(w.family),
        seed=config["seed"],
        sample_size=config["sample_size"],
        replications=chunk_bounds,
    script:
        "../scripts/simulate_power.py"


CHUNKS = {
    name: expand(rules.power_chunk.output, family=[name], chunk=chunk_numbers(name))
    for name, family in FAMILIES.items()
    if family["power"]
}


rule study_tables:
    input:
        code("workflow/scripts/tabulate_study.py", families=FAMILIES),
        flatten(list(CHUNKS.values())),
        calibrations=expand(rules.calibrate.output.points, family=FAMILIES),
    output:
        critical="results/critical_values.csv",
        power="results/power.csv",
        combined="results/combined_power.csv",
        families="results/families.json",
    log:
        "results/logs/study_tables.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=450 + 100 * len(PLUGINS),
        runtime=5 + 2 * len(PLUGINS),
    params:
        code=digest("workflow/scripts/tabulate_study.py", families=FAMILIES),
        families=list(FAMILIES.values()),
        left_out=LEFT_OUT,
        chunks=CHUNKS,
        alternatives=config["alternatives"],
        sample_size=config["sample_size"],
    script:
        "../scripts/tabulate_study.py"


NULL_SETTINGS = ["seed", "sample_size", "orders", "replications"]

publish(rules.study_tables.output)
verify("results/critical_values.csv", settings=[*NULL_SETTINGS, "critical_levels"])

# Rounding can move a sample across a critical value; this allows for a few in each cell.
for path in ("results/power.csv", "results/combined_power.csv"):
    verify(
        path,
        settings=[*NULL_SETTINGS, "level", "families", "alternatives"],
        absolute=5e-5,
    )

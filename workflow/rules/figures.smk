# The paper's figures, as SVG.

CLASSES = ["ad", "watson-truncated", "cvm-truncated"]

# Each power figure, as its family and the parameter along its horizontal axis.
CURVES = [
    (name, kind)
    for name, family in STUDIED.items()
    for kind in (["kappa"] if family["circular"] else ["mu", "sigma", "alpha"])
]

# The combined test is drawn for the first family on the line, and the first on the circle.
COMPARED = {
    f["circular"]: name for name, f in reversed(STUDIED.items()) if len(f["orders"]) > 1
}


rule theory_figures:
    input:
        code("workflow/scripts/draw_theory.py"),
    output:
        templates=expand("results/figures/templates-{name}.svg", name=CLASSES),
        densities="results/figures/densities.svg",
        paths="results/figures/paths.svg",
    log:
        "results/logs/theory_figures.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=350,
        runtime=5,
    params:
        code=digest("workflow/scripts/draw_theory.py"),
        families=CLASSES,
        seed=config["seed"],
    script:
        "../scripts/draw_theory.py"


rule power_figures:
    input:
        code("workflow/scripts/draw_power.py"),
        power="results/power.csv",
        combined="results/combined_power.csv",
    output:
        curves=[f"results/figures/power-{name}-{kind}.svg" for name, kind in CURVES],
        combined=["results/figures/combined.svg"] if COMPARED else [],
    log:
        "results/logs/power_figures.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=300,
        runtime=5,
    params:
        code=digest("workflow/scripts/draw_power.py"),
        figures=CURVES,
        compared=COMPARED,
        alternatives=config["alternatives"],
        level=config["level"],
    script:
        "../scripts/draw_power.py"


rule plugin_figures:
    input:
        family_code("workflow/scripts/draw_plugin.py"),
        power="results/power.csv",
    output:
        templates="results/figures/plugin-{family}-templates.svg",
        power="results/figures/plugin-{family}-power.svg",
    log:
        "results/logs/plugin_figures/{family}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=350,
        runtime=5,
    params:
        code=family_digest("workflow/scripts/draw_plugin.py"),
        family=family_with("orders", "circular"),
        alternatives=config["alternatives"],
        level=config["level"],
    script:
        "../scripts/draw_plugin.py"


FIGURES = [
    *rules.theory_figures.output,
    *rules.power_figures.output,
    *expand(rules.plugin_figures.output, family=PLUGINS),
]
publish(FIGURES)

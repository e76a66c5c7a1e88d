# The tutorial, and a notebook for each class of statistics, each executed to a web page.

NOTEBOOKS = ["tutorial", "anderson_darling", "watson", "cramer_von_mises"]
NOTEBOOK_FILES = expand("workflow/notebooks/{name}.py", name=NOTEBOOKS)


rule notebooks:
    input:
        code("workflow/scripts/run_notebooks.py", *NOTEBOOK_FILES),
        "paper/style.css",
        "data/penguins.csv",
        "data/turtles.csv",
        notebooks=NOTEBOOK_FILES,
    output:
        expand("results/notebooks/{name}.html", name=NOTEBOOKS),
    log:
        "results/logs/notebooks.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=550,
        runtime=10,
    params:
        code=digest("workflow/scripts/run_notebooks.py", *NOTEBOOK_FILES),
    script:
        "../scripts/run_notebooks.py"


publish(rules.notebooks.output)

# Each plugin's conformance checks, and the versions that the colophon states.

from workflow.engine.versions import versions

VERSIONS = versions(FAMILIES.values())


rule conformance:
    input:
        family_code("workflow/scripts/examine_plugin.py"),
    output:
        "results/families/{family}/conformance.json",
    log:
        "results/logs/conformance/{family}.log",
    conda:
        ENVIRONMENT
    resources:
        mem_mb=500,
        runtime=15,
    params:
        code=family_digest("workflow/scripts/examine_plugin.py"),
        family=family_with("orders"),
    script:
        "../scripts/examine_plugin.py"


rule environment:
    input:
        code("workflow/scripts/describe_environment.py"),
    output:
        "results/environment.json",
    log:
        "results/logs/environment.log",
    localrule: True
    conda:
        ENVIRONMENT
    resources:
        mem_mb=100,
        runtime=1,
    params:
        versions=VERSIONS,
    script:
        "../scripts/describe_environment.py"


publish(rules.environment.output, expand(rules.conformance.output, family=PLUGINS))

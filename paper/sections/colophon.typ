#import "../helpers.typ": *
#import "../study.typ": config, roster

= Colophon <sec:colophon>

#let environment = result("environment.json")

This paper was built by gengof #environment.gengof with the command `snakemake --cores 8`, from the
seed #str(config.seed). The PDF and the HTML come from one Typst source, which reads every computed
number from a file under `results/`. Each figure and table names the script that made it. The same
run builds the supplement and the methods paper, and executes a notebook for each of the three classes, into `results/notebooks/`.

The results do not depend on the number of cores, the folder or the day. For that reason the paper
has no date: the time, the machine and the commit of a run are in its provenance file. The run ends by
comparing its numbers with those of the release, which are never an input to this paper.

The code and the text are under the BSD 3-Clause licence.

The run used Python #environment.python, #listing(environment.packages.pairs().map(((name, version)) => [#name~#version])).
#for plugin in environment.plugins [The family #raw(plugin.name) is from #raw(plugin.package) #plugin.version. ]

#if roster.left_out != () [
  These plugins are installed, but could not be used:
  #for plugin in roster.left_out [
    - #raw(plugin.name), from #raw(plugin.package) #plugin.version: #plugin.error
  ]
]

# Optional, for `snakemake --sdm conda`. Snakemake reads a copy of this file two folders down.
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  - pip:
      - -r ../../workflow/envs/requirements.txt
      - -e ../..

# The families of the run.

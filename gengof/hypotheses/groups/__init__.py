"""Two or more samples from one distribution."""

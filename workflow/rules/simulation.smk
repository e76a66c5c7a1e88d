# Critical values and power, by simulation.

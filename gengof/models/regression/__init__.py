"""Models that give each observation a distribution of its own."""

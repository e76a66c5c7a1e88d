"""The two tests that the tables and the figure single out, by their names there."""

OURS = "gengof"
COMBINATION = "Rolke's combination"

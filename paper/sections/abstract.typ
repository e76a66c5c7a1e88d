#import "../helpers.typ": *
#import "../checks.typ": checks, graded
#import "../study.typ": claims, departures, sensitivity, verdict-counts
Hwang and Kuriki extend the Anderson–Darling, Watson and Cramér–von Mises statistics to any order
by integrating the empirical measure repeatedly, and solve for their asymptotic distributions. We implemented
the three classes from their definitions, made #checks.len() checks of the formulas against independent
computations, and repeated the power study#if departures == () [ at its full size] else [, here with
  settings other than the original's]. The construction replicates. We correct
#graded("result").len() misprinted formulas, none of which changes a conclusion, and #graded("proof").len() slips in steps of
proofs. Of the #claims.len() claims on power, as we read them, #verdict-counts. #sensitivity We never saw the
original's figures, and compare with its words alone. This work was written by an AI model, and one
command rebuilds every number and figure in it.

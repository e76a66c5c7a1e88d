#import "../helpers.typ": *
#import "checks.typ": checks, checks-script, markup, number-of, report

#let misprints(in-proof) = checks.filter(row => (
  row.verdict == "misprint" and row.correction.in_proof == in-proof
))

// The orders at which the print is wrong, in words.
#let wrong-at(row) = {
  let (wrong, tried) = (row.correction.wrong_at_orders, row.orders)
  if wrong == () [–] else if wrong == tried [all] else if wrong == tried.filter(m => m >= wrong.first()) {
    $>= #wrong.first()$
  } else { wrong.map(str).join(", ") }
}

#let misprint-table(in-proof, caption) = data-table(
  ([Check], [Place and subject], [Printed], [Corrected], [Orders]),
  misprints(in-proof).map(row => (
    str(row.number),
    [#upper(row.place.first())#row.place.slice(1). #markup(row.claim)],
    markup(row.correction.printed),
    markup(row.correction.corrected),
    wrong-at(row),
  )),
  align: "rlllc",
  columns: (auto, 1fr, 1fr, 1.1fr, auto),
  caption: caption,
  script: checks-script,
  long: true,
)

= Corrections to the original <sec:corrections>

Every theorem of the original passes its checks once its misprints are mended. Of the misprints,
#count(misprints(false).len()) are in stated results (@tab:misprints-results), and most of those would mislead anyone who programs
the formulas. The other #count(misprints(true).len()) are in steps of proofs, and leave the conclusions intact
(@tab:misprints-proofs). In this section and in @sec:coverage, the notation and the numbers of equations, theorems and sections are those of
#cite(<hwang2024>, form: "prose"): so $lambda_k$ is the reciprocal of an eigenvalue, and $and$ and $or$ are the minimum and maximum.

#misprint-table(false)[
  Misprints in stated results. The last column gives the orders, among those checked, at which the
  printed form is wrong; a dash marks a formula in which the order does not vary.
] <tab:misprints-results>

In two proofs, the slips cancel. The proof of Lemma 2.6 applies the biorthogonality
(25) to degrees below $m$, where it does not hold, and so loses some terms of an inner integral. It
then ignores a sum that is not zero, and that those terms would have cancelled (checks
#number-of("ad-eigenequation-inner") and #number-of("ad-eigenequation-outer")). In the proof of Theorem 2.2 the values of two
integrals have changed places, and only their sum is used (check #number-of("three-gaussian-integrals")).

#misprint-table(true)[Misprints in proofs. The result of each proof is right.] <tab:misprints-proofs>

#lead[Notation and wording] These slips leave nothing to compute. We read them as follows.

- In Section 1 the $m$-fold integral of the empirical measure has $dif x_1$ twice. In (76) $dif t$ is $dif x$.
  In (73), and in its counterpart in Section 4.3, one integral sign stands for two.
- After (21), orthonormality is for $k, l >= m$. In Section 2.4, $integral P_k dif B = integral P_k dif W$ needs $k >= 1$.
  In Section 3.2, $psi_0^([m])$ is not defined; we take it to be 1.
- The error $O(1)$ after (39) is true but says nothing, since the three means are of that order too.
  The error vanishes as $N$ grows, apart from the rounding of the constants (check #number-of("local-means")).
- In Section 2.6 "one-sided" means one-sample. After (47), $eta$ has a stray parenthesis. In (94), $g$ is $g_m$.
- In Section 3.4 the "cycle" $2 m pi$ is an angular frequency. The numbers of modes in the table of
  mixtures are reached only when $kappa$ is large enough:
  #listing(("I+II", "I+III", "I'+II").map(model => [about #plain(report.mode_thresholds.at(model)) for model #model.replace("'", "′")])).
- The captions of Figures 4.2 to 4.4 name $omega_N^([m])$, and the text the truncated $omega_N^(*[m])$. We follow the
  text. Its $A_N^(*[m])$ is $A_N^([m])$.

#import "../helpers.typ": *
#import "../checks.typ": errata-table, error-number, graded

= Corrections to the original <sec:corrections>

Every theorem of the original passes its checks once its misprints are mended. We count an error once,
however many places repeat it and however many checks find it, and grade it by what it does to a reader
who takes the text as printed.

/ R: A stated formula is misprinted, and gives a wrong number. There are #graded("result").len()
  (@tab:errors-results). None changes a conclusion of the original.
/ P: It makes a step of a proof wrong, but what the proof leads to is right. There are
  #graded("proof").len() (@tab:errors-proofs).
/ N: It is a matter of notation: the text has only one sensible reading, or the slip is in a remark that no proof uses.
  #companion("supplement")[The supplement] gives our reading of the #graded("notation").len() that we noticed.

In the tables, the numbers of equations, theorems and sections are the original's, and $and$ and $or$ are the
minimum and maximum.

#errata-table("result")[
  Misprinted formulas. The last column gives the orders, among those checked, at which the
  printed form is wrong; a dash marks a formula in which the order does not vary.
] <tab:errors-results>

#let numbers(..names) = listing(names.pos().map(error-number))
Five of these would mislead a reader who programs from the text:
#numbers("ad-sample-2-linear", "smirnov-slepian", "cvm-truncated-variance", "cvm-truncated-sample-formula", "cvm-mgf-3").
For six the original prints the right form elsewhere:
#numbers("watson-eigenvalues-abstract", "ad-sample-formula", "r-legendre", "ad-kernel-2", "ad-mgf-eigenvalues", "watson-process").
#error-number("watson-order-statistics") is Watson's classical formula.

#error-number("ad-mgf-branch") is a convention for a branch, and does no harm for real $s$ below the first singularity. It matters to one who inverts the generating function along a contour,
since beyond that singularity the principal root can have the wrong sign, even close to the real axis. The other formulas with such a root
name no branch, so we count no error in them; but a program's principal root changes their sign too, and in
(46) and (47) it does so already for negative $s$.

Two of the errors in proofs undo themselves. The proof of Lemma 2.6 applies the biorthogonality (25) to
degrees below $m$, where it does not hold, and so loses some terms. It then drops a sum that is rightly
printed, and that those terms would have cancelled (#error-number("ad-eigenequation-inner")). In the proof of Theorem 2.2 the values of two
integrals have changed places, and only their sum is used (#error-number("three-gaussian-integrals")).

#errata-table("proof")[Errors in steps of proofs. The result of each proof is right.] <tab:errors-proofs>

#import "../checks.typ": errata-table

= Slips of notation <sec:notation>

The replication lists the misprinted formulas (R1, R2, …) and those in steps of proofs (P1, P2, …).
The slips of @tab:notation change nothing, since each has only one sensible reading, or is in a remark that no proof uses. We list them so that
a reader can see how we read them. Most were mended before they were checked.

#errata-table("notation")[Slips of notation and wording, and how we read them.] <tab:notation>

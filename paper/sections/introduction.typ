#import "../helpers.typ": *
#import "../study.typ": departures, plugins

= Introduction <sec:introduction>

The Cramér–von Mises, Anderson–Darling and Watson tests all measure a squared distance between the
empirical distribution function and the one under test. Each is in effect a weighted sum of squared
components @durbin1972, whose weights fall quickly. The first component has half of the total weight
for Anderson–Darling, and $6 \/ pi^2 = 0.61$ of it for Cramér–von Mises; for Watson, the sine and cosine
of the first harmonic share that 0.61. So these tests are best at seeing that data are shifted, or on a
circle that they lean one way, and are weaker against other departures.

#cite(<hwang2024>, form: "prose"), which we call _the original_, give each test an order $m$. They
integrate the empirical measure $m$ times, and centre it in such a way that the eigenvalues stay
explicit. That gives them, at every order, the covariance kernel, the Karhunen–Loève expansion, a
formula in terms of the sample, and the moment generating function of the asymptotic distribution as a finite
product. By simulation they then show that different orders detect different departures.

This paper is a replication. It asks three questions.

+ Can the statistics and their distributions be rebuilt from the text alone? @sec:definitions and @sec:laws
  state what we built.
+ Do the formulas hold as they are printed? @sec:checks describes our checks, and @sec:corrections
  gives what must be corrected.
+ Does the power study come out as it is described? @sec:power repeats it, and @sec:claims gives a
  verdict on each claim that the original draws from it. We redraw all ten of its figures from their
  captions, but cannot lay our curves over theirs.

#if plugins != () [Each family that a plugin adds has a section of its own after that.]
#companion("supplement")[A supplement] lists every check, and the cells behind each verdict. What we add to the
original, such as tests for fitted distributions and their use on real data, is in
#companion("methods")[a separate methods paper]. All computing is done by _gengof_, a Python library written
for this replication (@sec:colophon).

#if departures != () {
  notice[
    *This copy is not the full replication.* Its power study differs from the original's in
    #listing(departures). All numbers and verdicts are those of this run.
  ]
}

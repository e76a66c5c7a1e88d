#import "../helpers.typ": *
#import "../study.typ": departures, plugins

= Introduction <sec:introduction>

The Cramér–von Mises, Anderson–Darling and Watson tests all measure a squared distance between the
empirical distribution function and the one under test. Each is in effect a weighted sum of squared
components, and most of the weight falls on the first @durbin1972. So they are good at seeing that
data are shifted, or on a circle that they have one mode, and poor at seeing much else.

#cite(<hwang2024>, form: "prose"), which we call _the original_, give each test an order $m$. They
integrate the empirical measure $m$ times, and centre it in such a way that the eigenvalues stay
explicit. That gives them, at every order, the covariance kernel, the Karhunen–Loève expansion, a
formula in terms of the sample, and the moment generating function of the limit law as a finite
product. By simulation they then show that different orders detect different departures.

This paper is a replication, and is not by the original's authors. It asks three questions.

+ Can the statistics and their laws be rebuilt from the text alone? @sec:definitions and @sec:laws
  state what we built, and @sec:examples applies it to real data.
+ Do the formulas hold as they are printed? @sec:checks describes our checks, @sec:corrections
  gives what must be corrected, and @sec:coverage goes through the numbered results one by one.
+ Does the power study come out as it is described? @sec:power repeats it, and @sec:claims gives a
  verdict on each claim that the original draws from it.

@sec:beyond goes beyond the original, to the settings that real data call for.
#if plugins != () [Each family that a plugin adds has a section of its own after that.]

#lead[What we had] We worked from the original's LaTeX source, and used none of its authors' code.
Our copy has the captions and the layout of the ten figures, but not the images. We redraw all ten,
but cannot lay our curves over theirs: what we compare with is what the text says about them. All
computing is done by _gengof_, a Python library written for this replication (@sec:colophon).

#if departures != () {
  notice[
    *This copy is not the full replication.* Its power study differs from the original's in
    #listing(departures). All numbers and verdicts are those of this run.
  ]
}

# Hwang and Kuriki is the only one of these that we read. The others are quoted from its
# bibliography.
hwang2024:
  type: article
  title: Integrated empirical measures and generalizations of classical goodness-of-fit statistics
  author: ["Hwang, Hsien-Kuei", "Kuriki, Satoshi"]
  date: 2024
  parent: {type: periodical, title: "{arXiv:2404.06040}"}
anderson1952:
  type: article
  title: Asymptotic theory of certain “goodness of fit” criteria based on stochastic processes
  author: ["Anderson, T. W.", "Darling, D. A."]
  date: 1952
  page-range: 193-212
  parent: {type: periodical, title: Ann. Math. Statistics, volume: 23}
azzalini1985:
  type: article
  title: A class of distributions which includes the normal ones
  author: ["Azzalini, A."]
  date: 1985
  page-range: 171-178
  parent: {type: periodical, title: Scand. J. Statist., volume: 12}
cramer1928:
  type: article
  title: "On the composition of elementary errors. Second paper: Statistical applications"
  author: ["Cramér, Harald"]
  date: 1928
  page-range: 141-180
  parent: {type: periodical, title: Skand. Aktuarietidskr., volume: 11}
pettitt1976:
  type: article
  title: A two-sample {Anderson-Darling} rank statistic
  author: ["Pettitt, A. N."]
  date: 1976
  page-range: 161-168
  parent: {type: periodical, title: Biometrika, volume: 63}
slepian1958:
  type: article
  title: Fluctuations of random noise power
  author: ["Slepian, D."]
  date: 1958
  page-range: 163-184
  parent: {type: periodical, title: Bell System Tech. J., volume: 37}
smirnov1937:
  type: article
  title: On the distribution of the ω²-criterion of {von Mises}
  author: ["Smirnov, N. V."]
  date: 1937
  page-range: 973-993
  parent: {type: periodical, title: Math. Sbornik, volume: 2}
watson1961:
  type: article
  title: Goodness-of-fit tests on a circle
  author: ["Watson, George S."]
  date: 1961
  page-range: 109-114
  parent: {type: periodical, title: Biometrika, volume: 48}
durbin1972:
  type: article
  title: Components of {Cramér-von Mises} statistics. {I}
  author: ["Durbin, James", "Knott, M."]
  date: 1972
  page-range: 290-307
  parent: {type: periodical, title: J. Roy. Statist. Soc. Ser. B, volume: 34}

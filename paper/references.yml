# Hwang and Kuriki is the only one of these that we read whole. Those that follow it are quoted from its
# bibliography. Each document lists only the works that it cites.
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
henze2003:
  type: article
  title: Two-sample tests based on the integrated empirical process
  author: ["Henze, Norbert", "Nikitin, Ya. Yu."]
  date: 2003
  page-range: 1767-1788
  parent: {type: periodical, title: Comm. Statist. Theory Methods, volume: 32}
durbin1973:
  type: book
  title: Distribution theory for tests based on the sample distribution function
  author: ["Durbin, James"]
  date: 1973
  publisher: {name: Society for Industrial and Applied Mathematics, location: Philadelphia}

# Quoted from SciPy's documentation.
csorgo1996:
  type: article
  title: The exact and asymptotic distributions of {Cramér-von Mises} statistics
  author: ["Csörgő, S.", "Faraway, J. J."]
  date: 1996
  page-range: 221-234
  parent: {type: periodical, title: J. Roy. Statist. Soc. Ser. B, volume: 58}
stephens1976:
  type: article
  title: Asymptotic results for goodness-of-fit statistics with unknown parameters
  author: ["Stephens, M. A."]
  date: 1976
  page-range: 357-369
  parent: {type: periodical, title: Ann. Statist., volume: 4}
stute1993:
  type: article
  title: Bootstrap based goodness-of-fit-tests
  author: ["Stute, W.", "Manteiga, W. G.", "Quindimil, M. P."]
  date: 1993
  page-range: 243-256
  parent: {type: periodical, title: Metrika, volume: 40}
scholz1987:
  type: article
  title: "{K}-sample {Anderson-Darling} tests"
  author: ["Scholz, F. W.", "Stephens, M. A."]
  date: 1987
  page-range: 918-924
  parent: {type: periodical, title: J. Amer. Statist. Assoc., volume: 82}

# Quoted from the documentation of R packages: methods, and then data.
choulakian1994:
  type: article
  title: "{Cramér-von Mises} statistics for discrete distributions"
  author: ["Choulakian, V.", "Lockhart, R. A.", "Stephens, M. A."]
  date: 1994
  page-range: 125-137
  parent: {type: periodical, title: Canad. J. Statist., volume: 22}
wilson2019:
  type: article
  title: The harmonic mean p-value for combining dependent tests
  author: ["Wilson, D. J."]
  date: 2019
  page-range: 1195-1200
  parent: {type: periodical, title: Proc. Natl. Acad. Sci. USA, volume: 116}
stephens1969:
  type: book
  title: Techniques for directional data
  author: ["Stephens, M. A."]
  date: 1969
  publisher: "Technical Report 150, Department of Statistics, Stanford University"
cox1966:
  type: book
  title: The statistical analysis of series of events
  author: ["Cox, D. R.", "Lewis, P. A. W."]
  date: 1966
  publisher: {name: Methuen, location: London}
gorman2014:
  type: article
  title: Ecological sexual dimorphism and environmental variability within a community of {Antarctic} penguins (genus {Pygoscelis})
  author: ["Gorman, K. B.", "Williams, T. D.", "Fraser, W. R."]
  date: 2014
  page-range: e90081
  parent: {type: periodical, title: PLoS ONE, volume: 9}
cressie1982:
  type: article
  title: Playing safe with misweighted means
  author: ["Cressie, N."]
  date: 1982
  page-range: 754-759
  parent: {type: periodical, title: J. Amer. Statist. Assoc., volume: 77}
proschan1963:
  type: article
  title: Theoretical explanation of observed decreasing failure rate
  author: ["Proschan, F."]
  date: 1963
  page-range: 375-383
  parent: {type: periodical, title: Technometrics, volume: 5}

# We read its opening.
rolke2025:
  type: article
  title: "{Rgof} and {R2sample}: Testing and benchmarking for the univariate goodness-of-fit and two-sample problems"
  author: ["Rolke, Wolfgang"]
  date: 2025
  parent: {type: periodical, title: "{The R Journal, RJ-2025-027}"}

# Quoted from the documentation of other software.
besag1991:
  type: article
  title: "Sequential {Monte Carlo} p-values"
  author: ["Besag, J.", "Clifford, P."]
  date: 1991
  page-range: 301-304
  parent: {type: periodical, title: Biometrika, volume: 78}
au2001:
  type: article
  title: "Estimation of small failure probabilities in high dimensions by subset simulation"
  author: ["Au, S.-K.", "Beck, J. L."]
  date: 2001
  page-range: 263-277
  parent: {type: periodical, title: Probabilistic Engineering Mechanics, volume: 16}
zhang2002:
  type: article
  title: "Powerful goodness-of-fit tests based on the likelihood ratio"
  author: ["Zhang, J."]
  date: 2002
  page-range: 281-294
  parent: {type: periodical, title: J. Roy. Statist. Soc. Ser. B, volume: 64}
turnbull1976:
  type: article
  title: "The empirical distribution function with arbitrarily grouped, censored and truncated data"
  author: ["Turnbull, B. W."]
  date: 1976
  page-range: 290-295
  parent: {type: periodical, title: J. Roy. Statist. Soc. Ser. B, volume: 38}
cheng1983:
  type: article
  title: "Estimating parameters in continuous univariate distributions with a shifted origin"
  author: ["Cheng, R. C. H.", "Amin, N. A. K."]
  date: 1983
  page-range: 394-403
  parent: {type: periodical, title: J. Roy. Statist. Soc. Ser. B, volume: 45}
dunn1996:
  type: article
  title: "Randomized quantile residuals"
  author: ["Dunn, P. K.", "Smyth, G. K."]
  date: 1996
  page-range: 236-244
  parent: {type: periodical, title: J. Comput. Graph. Statist., volume: 5}
hosking1990:
  type: article
  title: "{L}-moments: Analysis and estimation of distributions using linear combinations of order statistics"
  author: ["Hosking, J. R. M."]
  date: 1990
  page-range: 105-124
  parent: {type: periodical, title: J. Roy. Statist. Soc. Ser. B, volume: 52}
muller2015:
  type: report
  title: "Low-frequency econometrics"
  author: ["Müller, U. K.", "Watson, M. W."]
  date: 2015
  publisher: National Bureau of Economic Research
  serial-number: w21564
neyman1937:
  type: article
  title: "“{Smooth} test” for goodness of fit"
  author: ["Neyman, J."]
  date: 1937
  page-range: 149-199
  parent: {type: periodical, title: Skand. Aktuarietidskr., volume: 20}
ledwina1994:
  type: article
  title: "Data-driven version of {Neyman's} smooth test of fit"
  author: ["Ledwina, T."]
  date: 1994
  page-range: 1000-1005
  parent: {type: periodical, title: J. Amer. Statist. Assoc., volume: 89}
hermans1985:
  type: article
  title: "A new {Sobolev} test for uniformity on the circle"
  author: ["Hermans, M.", "Rasson, J."]
  date: 1985
  page-range: 698-702
  parent: {type: periodical, title: Biometrika, volume: 72}
hall1980:
  type: article
  title: "Confidence bands for a survival curve from censored data"
  author: ["Hall, W. J.", "Wellner, J. A."]
  date: 1980
  page-range: 133-143
  parent: {type: periodical, title: Biometrika, volume: 67}
dvoretzky1956:
  type: article
  title: "Asymptotic minimax character of the sample distribution function and of the classical multinomial estimator"
  author: ["Dvoretzky, A.", "Kiefer, J.", "Wolfowitz, J."]
  date: 1956
  page-range: 642-669
  parent: {type: periodical, title: Ann. Math. Statist., volume: 27}
engen1997:
  type: article
  title: "Stochastic simulations conditioned on sufficient statistics"
  author: ["Engen, S.", "Lillegård, M."]
  date: 1997
  page-range: 235-240
  parent: {type: periodical, title: Biometrika, volume: 84}
lambert1992:
  type: article
  title: "Zero-inflated {Poisson} regression, with an application to defects in manufacturing"
  author: ["Lambert, D."]
  date: 1992
  page-range: 1-14
  parent: {type: periodical, title: Technometrics, volume: 34}
hamill2001:
  type: article
  title: "Interpretation of rank histograms for verifying ensemble forecasts"
  author: ["Hamill, T. M."]
  date: 2001
  page-range: 550-560
  parent: {type: periodical, title: Mon. Wea. Rev., volume: 129}
koenker1982:
  type: article
  title: "Robust tests of heteroscedasticity based on regression quantiles"
  author: ["Koenker, R.", "Bassett, G."]
  date: 1982
  page-range: 43-61
  parent: {type: periodical, title: Econometrica, volume: 50}
cameron2005:
  type: book
  title: "Microeconometrics: Methods and applications"
  author: ["Cameron, A. C.", "Trivedi, P. K."]
  date: 2005
  publisher: {name: Cambridge University Press, location: New York}

// Package cohort fits the Bayesian cohort Gompertz model of McCarthy and Wang (2023), "Mortality
// postponement and compression at older ages in human cohorts", PLoS ONE 18(3): e0281752.
//
// The death rate of the cohort born in year c, at t years past the first fitted age, follows
//
//	ln m = λ(c) + δ(c)·t + g(t) + ε,   var ε = τ² + 1/deaths,   g(t) ~ N(0, σ²).
//
// The age effects g are independent, and shared by all cohorts. Cohorts that have nearly died out give a
// [Prior] for how (λ, δ) changes from one cohort to the next. Given τ and σ, the posterior of the lines and g
// is Gaussian, and its precision is a band with a narrow border, so [Fit] finds it exactly, in time linear in
// the number of cohorts. τ and σ are the likeliest values given the modal lines.
//
// A [Sample] turns the lines into the Gompertzian maximum age, life expectancy, its split into
// compression and postponement, and the age of the last survivor. [Model.Rates] gives period rates
// for life tables and projections, and [Outlive] the chance that a record falls.
//
// As in the paper, the rate at age x is read as the hazard at exactly x, so ages and life
// expectancies are about half a year low. Intervals take τ, σ and the prior as known, and on real data they
// are far too narrow for cohorts still alive: see [Backtest].
package cohort

// Package infer measures uncertainty: maximum likelihood with its intervals and tests, the
// bootstrap, Metropolis sampling, and summaries of simulated paths.
//
// A [Problem] is named parameters and a log-likelihood. [Maximise] turns it into a [Fit], and
// [Metropolis] into a [Posterior]. A search that fails is an error. A maximum on a boundary, or one
// that leaves a parameter undetermined, is returned with a warning and without that standard error.
//
// An estimate and its interval are one value, an [Estimate]. Random work draws from [Rand], so that
// a seed gives the same numbers on any number of processors.
package infer

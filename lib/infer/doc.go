// Package infer measures uncertainty: maximum likelihood with its intervals and tests, the
// bootstrap, Metropolis sampling, and summaries of simulated paths.
//
// An estimate and its interval are one value, an [Estimate]. Random work draws from [Rand], so that
// a seed gives the same numbers on any number of processors.
package infer

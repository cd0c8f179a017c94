// Package lifetimes fits laws of mortality to the ages at death of individuals.
//
// Lists of the very old are seldom followed to extinction. They hold those who died between two
// dates, so each person could have been seen to die only at certain ages, and a fit that forgets
// this is biased. A [Record] therefore carries its own windows of age, and everything here
// conditions on them: estimates, tests, the bootstrap, posteriors and diagnostic plots.
//
// Ages are in years from birth, and a year between dates is 365.25 days. A fitted law describes
// those who reach a threshold, which is its origin.
package lifetimes

// Package synthesis does what none of the five papers does: it backtests their forecasts, and puts their
// answers to one question side by side.
package synthesis

package centenarian

// The method's constants, all on the logit scale. They were chosen for CRPS and coverage in backtests
// on ten countries, and then frozen before nine others were scored: see docs/backtests.md. Changing one
// makes those nine development data too.
const (
	window    = 40  // years behind the trend
	memory    = 0.7 // the weight of a year in the level, relative to the year after it
	shrinkage = 0.8 // the weight of the common trend; a country's own says little about its future

	ageSD   = 0.05  // how far one age may lie from the level's curve
	levelSD = 0.015 // the error of the level, beyond sampling
	trendSD = 0.002 // the error of the trend, per year, beyond sampling
	walkSD  = 0.02  // a year's lasting change
)

// commonTrend is the yearly change of logit q at 90, and how that alters with ten more years of age.
var commonTrend = []float64{-0.008, 0.006}

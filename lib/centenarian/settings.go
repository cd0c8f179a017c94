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

// The revision of the newest counts, in logarithms. These come from a regression of the revisions of the
// same ten countries on their apparent fall in mortality, and its errors with each country left out.
const (
	revisionIntercept = 0.045
	revisionSlope     = 1.24
	greatestFall      = -0.17 // the regression is not carried beyond its data: from this fall to none
	usualRevision     = -0.03 // where the past is too short to show a fall
	usualRevisionSD   = 0.057

	revisionSD    = 0.035 // common to all ages from 90
	youngerShare  = 0.2   // the part of that which reaches the ages 85-89
	youngerOwnSD  = 0.025 // of those ages alone
	centenarianSD = 0.03  // of the ages from 100 alone
)

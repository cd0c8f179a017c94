package mccarthy

import "slices"

// A printedRow is a country's line in the paper's Tables 1 and 2.
type printedRow struct {
	country                      string
	start, end                   int // the years of data
	firstCohort                  int
	lastExtinct, lastPriorCohort int
	male, female                 printedCriteria
}

// printedCriteria are AIC with a constant and a variable slope, then BIC likewise.
type printedCriteria [4]float64

var printedTables = []printedRow{
	{"AUS", 1921, 2017, 1871, 1917, 1927,
		printedCriteria{-14448, -14796, -13827, -13579}, printedCriteria{-14424, -14520, -13803, -13303}},
	{"AUT", 1947, 2018, 1897, 1918, 1928,
		printedCriteria{-9168, -9928, -8734, -9083}, printedCriteria{-9520, -9618, -9086, -8774}},
	{"BEL", 1841, 2017, 1791, 1917, 1927,
		printedCriteria{-29044, -29784, -27799, -27323}, printedCriteria{-26869, -30204, -25624, -27742}},
	{"CAN", 1921, 2017, 1871, 1917, 1927,
		printedCriteria{-17222, -18000, -16601, -16784}, printedCriteria{-14789, -17497, -14168, -16280}},
	{"DNK", 1835, 2019, 1785, 1919, 1929,
		printedCriteria{-26109, -29494, -24792, -26888}, printedCriteria{-28076, -32015, -26758, -29408}},
	{"FIN", 1878, 2019, 1828, 1919, 1929,
		printedCriteria{-19356, -20235, -18387, -18324}, printedCriteria{-19335, -20685, -18365, -18771}},
	{"FRATNP", 1816, 2017, 1766, 1917, 1927,
		printedCriteria{-32791, -35427, -31334, -32541}, printedCriteria{-30019, -33769, -28561, -30883}},
	{"IRL", 1950, 2016, 1900, 1916, 1926,
		printedCriteria{-7602, -8818, -7205, -8047}, printedCriteria{-8353, -8450, -7956, -7679}},
	{"ITA", 1872, 2017, 1822, 1917, 1927,
		printedCriteria{-22652, -23630, -21650, -21652}, printedCriteria{-19733, -22175, -18731, -20197}},
	{"JPN", 1947, 2018, 1897, 1918, 1928,
		printedCriteria{-10456, -12811, -10023, -11967}, printedCriteria{-9517, -11105, -9083, -10261}},
	{"NLD", 1850, 2018, 1800, 1918, 1928,
		printedCriteria{-23370, -26309, -22192, -23979}, printedCriteria{-21722, -27637, -20543, -25306}},
	{"NZL_NP", 1948, 2012, 1898, 1912, 1922,
		printedCriteria{-7080, -7729, -6698, -6987}, printedCriteria{-7305, -7541, -6923, -6799}},
	{"NOR", 1846, 2019, 1796, 1919, 1929,
		printedCriteria{-25500, -27785, -24272, -25358}, printedCriteria{-23539, -29961, -22312, -27533}},
	{"PRT", 1940, 2019, 1890, 1919, 1929,
		printedCriteria{-10733, -11549, -10240, -10587}, printedCriteria{-9959, -10765, -9466, -9802}},
	{"ESP", 1908, 2017, 1858, 1917, 1927,
		printedCriteria{-11915, -14302, -11194, -12887}, printedCriteria{-9609, -12806, -8889, -11391}},
	{"SWE", 1751, 2018, 1709, 1918, 1928,
		printedCriteria{-33316, -40311, -31306, -36320}, printedCriteria{-32313, -40588, -30301, -36593}},
	{"CHE", 1876, 2017, 1826, 1917, 1927,
		printedCriteria{-22705, -24075, -21734, -22161}, printedCriteria{-17909, -21350, -16939, -19435}},
	{"GBR_NP", 1922, 2017, 1872, 1917, 1927,
		printedCriteria{-16230, -17525, -15617, -16323}, printedCriteria{-16236, -18319, -15623, -17118}},
	{"USA", 1933, 2018, 1883, 1918, 1928,
		printedCriteria{-15463, -16048, -14925, -14997}, printedCriteria{-13035, -15896, -12497, -14844}},
}

// Countries are the HMD codes of the paper's nineteen countries, in its order.
func Countries() []string {
	codes := make([]string, len(printedTables))
	for i, row := range printedTables {
		codes[i] = row.country
	}
	return codes
}

func printed(country string) (printedRow, bool) {
	if i := slices.Index(Countries(), country); i >= 0 {
		return printedTables[i], true
	}
	return printedRow{}, false
}

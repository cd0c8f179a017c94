package wpp

// Codes maps the HMD code of each national population of the Human Mortality Database to its UN code.
func Codes() map[string]int {
	return map[string]int{
		"AUS": 36, "AUT": 40, "BEL": 56, "BGR": 100, "BLR": 112, "CAN": 124, "CHE": 756, "CHL": 152, "CZE": 203,
		"DEUTNP": 276, "DNK": 208, "ESP": 724, "EST": 233, "FIN": 246, "FRATNP": 250, "GBR_NP": 826, "GRC": 300,
		"HKG": 344, "HRV": 191, "HUN": 348, "IRL": 372, "ISL": 352, "ISR": 376, "ITA": 380, "JPN": 392, "KOR": 410,
		"LTU": 440, "LUX": 442, "LVA": 428, "NLD": 528, "NOR": 578, "NZL_NP": 554, "POL": 616, "PRT": 620,
		"RUS": 643, "SVK": 703, "SVN": 705, "SWE": 752, "TWN": 158, "UKR": 804, "USA": 840,
	}
}

// HIVEpidemic reports whether l is one of the 21 countries whose HIV/AIDS epidemics keep them
// out of the UN's model of life expectancy, as the R package bayesLife fits it to the 2019 revision.
func (l Location) HIVEpidemic() bool {
	switch l.Code {
	case 72, 120, 140, 178, 226, 266, 384, 404, 426, 454, 508, 516, 624, 646, 710, 716, 748, 768, 800, 834, 894:
		return true
	}
	return false
}

package read

import (
	"strings"

	"github.com/lexis/lexis/lib/surface"
)

// A meaning is our name for a column. Of two columns with one meaning, the lower rank is taken.
type meaning struct {
	name string
	rank int
}

// A vocabulary gives the meanings of column names, spelt as table.Key spells them.
type vocabulary map[string]meaning

func newVocabulary(synonyms map[string]string) vocabulary {
	v := vocabulary{}
	for name, words := range synonyms {
		for rank, word := range strings.Fields(words) {
			v[word] = meaning{name, rank + 1}
		}
	}
	return v
}

const (
	countrySynonyms = "country countryname popname cntry nation location region area geo geography " +
		"state province entity pays land pais paese countrycode iso3"
	sexSynonyms       = "sex gender sexe geschlecht sexo sesso geslacht kon kjonn"
	birthYearSynonyms = "birthyear yearofbirth yob cohort birthcohort"
)

// measures are the columns of numbers in a table of counts, in the order of our frames.
var measures = []string{"deaths", "exposure", "population", "mx", "qx", "ax", "lx", "dx", "Lx", "Tx", "ex"}

var countWords = newVocabulary(map[string]string{
	"country":    countrySynonyms,
	"sex":        sexSynonyms,
	"year":       "year calendaryear yr years yearofdeath deathyear period timeperiod time annee jahr ano anno jaar",
	"year_width": "yearwidth",
	"cohort":     birthYearSynonyms,
	"age": "age ageyears ageinyears agex ages ageatdeath agelastbirthday agestart agefrom startage agegrpstart agegroup agegroups " +
		"agegrp ageband ageclass agerange ageinterval ageyear alter edad eta leeftijd alder x",
	"age_end":   "ageend ageto endage",
	"age_width": "agewidth agegrpspan agespan",
	"deaths": "deaths death deathcount deathcounts numberofdeaths noofdeaths nodeaths ndeaths numdeaths totaldeaths " +
		"observeddeaths dth dths dxt d died deces sterbefalle gestorbene todesfalle defunciones muertes decessi obitos",
	"exposure": "exposure exposures personyears exposuretorisk exposedtorisk centralexposure exposurepersonyears " +
		"exposureyears personyrs personyearsatrisk personyearslived populationatrisk atrisk pyears pyrs py expo expos exp etr ext e exposition",
	"population": "population pop midyearpopulation populationsize populationcount popn bevolkerung poblacion popolazione",
	"mx":         "mx nmx mxt deathrate deathrates centraldeathrate mortalityrate mortalityrates asdr rate rates hazard",
	"qx":         "qx nqx qxt probabilityofdeath probabilityofdying deathprobability deathprobabilities",
	"ax":         "ax nax",
	"lx":         "lx",
	"dx":         "dx ndx",
	"Lx":         "nlx",
	"Tx":         "tx",
	"ex":         "ex lifeexpectancy",
	unnamed:      "value values obsvalue count",
})

// unnamed is the meaning of a column of numbers whose header does not say what they measure.
const unnamed = "value"

var peopleWords = newVocabulary(map[string]string{
	"id":      "id personid idnumber",
	"country": "country countryofdeath deathcountry dcountry deathc " + strings.TrimPrefix(countrySynonyms, "country "),
	"sex":     sexSynonyms + " s",
	"birth": "birth birthdate dateofbirth dob born bdate birthday dateborn datebirth datedenaissance datenaissance " +
		"naissance geburtsdatum geboren fechadenacimiento datadinascita geboortedatum " + birthYearSynonyms,
	"death": "death deathdate dateofdeath dod died ddate datedied datedeath datededeces datedeces deces sterbedatum " +
		"todesdatum gestorben fechadedefuncion datadimorte deathyear yearofdeath yod",
	"age":  "age exactage " + strings.Join(agesAtDeath, " ") + " ageyears ageinyears",
	"days": "ndays agedays ageindays totaldays",
})

// agesAtDeath are the names that show an age to be that of someone who has died.
var agesAtDeath = []string{"ageatdeath", "deathage", "lifespan"}

// sexWords has no letter or number that means one sex here and the other there, except M, which is
// checked against the H of hombre.
var sexWords = func() map[string]surface.Sex {
	words := map[string]surface.Sex{}
	for sex, names := range map[surface.Sex]string{
		surface.Female: "female females f w fem woman women girls femme femmes feminin weiblich frau frauen mujer mujeres " +
			"femenino femmina femmine donne vrouw vrouwen kvinnor kvinder kvinner mulheres 女 女性",
		surface.Male: "male males m h man men boys homme hommes masculin mannlich mann manner hombre hombres " +
			"masculino maschio maschi uomini mannen menn homens 男 男性",
		surface.Total: "total t b both bothsexes all persons ensemble insgesamt gesamt totale totaal ambossexos",
		"":            "u unknown unk notstated",
	} {
		for _, name := range strings.Fields(names) {
			words[name] = sex
		}
	}
	return words
}()

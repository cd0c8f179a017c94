package matsukura

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/reproductions/paper"
)

func worldClaims() (paper.Claims, error) {
	world := WorldShare("JPN")
	years, err := world.Floats("year")
	shares, _ := world.Floats("share")
	japan, _ := world.Floats("population")
	worldOld, _ := world.Floats("world")
	if err != nil {
		return nil, err
	}
	// between interpolates the UN's fifth years.
	between := func(values []float64, year float64) float64 {
		i, part := math.Modf((year - years[0]) / 5)
		return (1-part)*values[int(i)] + part*values[int(i)+1]
	}
	overtaken, rivals := math.Inf(1), []string{"USA", "Brazil", "China", "India"} // no other comes near
	if world.Notes.Simulated() {
		rivals = rivals[:1] // the stand-in lacks the others
	}
	for _, rival := range rivals {
		counts, err := bothSexes(UN(rival)).Floats("population")
		if err != nil {
			return nil, err
		}
		for year := 2047.0; year < 2100; year++ {
			if between(counts, year) > between(japan, year) {
				overtaken = min(overtaken, year)
			}
		}
	}
	share := func(year int, published string) paper.Claim {
		text := fmt.Sprintf("Japan's share of the world's centenarians in %d (Figure 4)", year)
		return onUN(paper.Number(fmt.Sprint("world-share-", year), text, published, between(shares, float64(year))), world)
	}
	misprint := fmt.Sprintf("As printed, 10%% of all people would be centenarians, but the UN expects only %.0f million; "+
		"we read it as Japan's share", between(worldOld, 2084)/1e6)
	lead := paper.Number("world-lead", "The last year in which Japan has more centenarians than any other country", "2084", overtaken-1).
		Remark("Against Brazil, China, India and the USA, between the UN's fifth years")
	return paper.Claims{share(1990, "3%"), share(2010, "12%"), share(2047, "21%"), share(2084, "10%").Remark(misprint),
		onUN(lead, world)}, nil
}

func arithmeticClaims() paper.Claims {
	return paper.Claims{
		paper.Number("oldest-age", "Age in 2013 of the cohort aged 80 in 1950", "143", splice+Origin+1-FirstYear).Analytic(),
		paper.Number("cohort-age", "Age in 2015 of the cohort aged 80 in 2000", "114", splice+2015-2000).Analytic().
			DueTo(paper.InPaper, "Those aged 114 in 2015 were 80 in 1981, the year in which another passage starts the simulation of r"),
		paper.Number("per-hundred", "Centenarians per 100 people, if there are 1.39 million among 128 million",
			"1.1", 100*1.39/128).Analytic(),
	}.As(paper.Input)
}

func recordClaims() (paper.Claims, error) {
	titleholders, err := datasets.Titleholders()
	then := titleholders.Until("2014-11-26")
	if err := cmp.Or(err, then.Check()); err != nil {
		return nil, err
	}
	return paper.Claims{
		paper.Number("oldest-2014-female", "Age of the oldest woman alive on 26 November 2014", "116",
			math.Floor(then.Reigns[len(then.Reigns)-1].EndAge)),
		paper.Number("record", "The longest human life, in completed years", "122", math.Floor(then.Record().EndAge)),
	}.On(titleholders.Notes), nil
}

// quotedClaims are what the paper takes from sources that we lack.
func quotedClaims() paper.Claims {
	const quoted = "Quoted from national statistics that we lack"
	government := paper.Missing("government", "The government's projection lies low within the 95% band (Figures 8-9)",
		"inside, and low", "We lack the government's projection")
	return append(paper.Claims{government}, paper.Claims{
		paper.Missing("census", "The census count of 2010, its growth, and natural decrease from 2005 (introduction)",
			"128,057,352; 0.2%", quoted),
		paper.Missing("fertility", "Total fertility in 2005 and 2013 (introduction)", "1.26; 1.43", quoted),
		paper.Missing("official-totals", "The official projection for 2030 and 2060 (introduction)", "115.22 and 86.74 million", quoted),
		paper.Missing("oldest-2014-male", "Age of the oldest man alive on 26 November 2014", "111",
			"Quoted from the Gerontology Research Group's list of that day, which we lack"),
	}.As(paper.Input)...)
}

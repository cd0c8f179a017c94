package datasets

import (
	"sync"

	"github.com/lexis/lexis/datasets/hmd"
	"github.com/lexis/lexis/datasets/internal/standin"
	"github.com/lexis/lexis/internal/memo"
)

// hmdStandInSeed is fixed, so that every cell and every run sees the same simulated people.
const hmdStandInSeed = 0

var hmdHistories sync.Map // country code → func() (standin.History, error)

// standIn replaces all the files by simulated ones, since real deaths and simulated exposures
// would give rates that are neither.
func (h *hmdFiles) standIn(absent error) (*hmdFiles, error) {
	if !standin.Has(h.country) {
		return nil, absent
	}
	notes, err := hmdData.StandIn(h.country, absent)
	if err != nil {
		return nil, err
	}
	if len(h.notes.Sources) > 0 {
		notes = notes.Warn("%s is not used, because its companion file is absent", h.notes.Data())
	}
	simulate, _ := hmdHistories.LoadOrStore(h.country, sync.OnceValues(func() (standin.History, error) {
		return memo.Always("standin.Simulate", func() (standin.History, error) { return simulateHMD(h.country) }, h.country)
	}))
	history, err := simulate.(func() (standin.History, error))()
	if err != nil {
		return nil, err
	}
	byKind := map[hmd.Kind]hmdColumns{hmd.Deaths: history.Deaths, hmd.Exposures: history.Exposures, hmd.Population: history.Population}
	simulated := &hmdFiles{country: h.country, tables: h.tables, notes: notes}
	for _, table := range h.tables {
		simulated.files = append(simulated.files, byKind[table.kind])
	}
	return simulated, nil
}

func simulateHMD(country string) (standin.History, error) {
	model, err := standin.Load(country)
	if err != nil {
		return standin.History{}, err
	}
	return model.Simulate(hmdStandInSeed), nil
}

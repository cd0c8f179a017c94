package lifetimes

import (
	"math"
	"testing"
	"time"
)

func TestUntilClosesTheWindows(t *testing.T) {
	person := func(born, died int) Record {
		return Record{Age: float64(died - born), Birth: time.Date(born, 1, 1, 0, 0, 0, 0, time.UTC), Death: time.Date(died, 1, 1, 0, 0, 0, 0, time.UTC),
			Windows: []Window{{110, 114}, {115, 125}, {126, 130}}}
	}
	all := Records{People: []Record{person(1880, 1991), person(1890, 2001)}}
	known := all.Until(1999)
	if known.Len() != 1 || len(known.People[0].Windows) != 2 || math.Abs(known.People[0].Windows[1].To-120) > 0.01 || all.People[0].Windows[1].To != 125 {
		t.Errorf("got %+v from %+v", known.People, all.People)
	}
	if FromAges(111).Until(1999).Check() == nil {
		t.Error("a record without dates was placed in time")
	}
}

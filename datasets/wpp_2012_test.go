package datasets_test

import (
	"errors"
	"testing"

	"github.com/lexis/lexis/datasets"
	"github.com/lexis/lexis/internal/testenv"
	"github.com/lexis/lexis/internal/verify"
)

func TestWPP2012AndScale(t *testing.T) {
	testenv.RealData(t)
	women := verify.Must(datasets.WPP2012Population("JPN")).Where("sex", "female").Where("age", 100).Where("year", 2010)
	verify.Near(t, "centenarians", verify.Must(women.Value("population")), 35873, 0)
	verify.Near(t, "scale", verify.Must(verify.Must(datasets.WPPScale()).Where("ex", 999).Value("scale")), 0.285239, 1e-6)
}

func TestWPP2012AndScaleHaveNoStandIn(t *testing.T) {
	testenv.StandIns(t)
	_, err2012 := datasets.WPP2012Population("JPN")
	if _, err := datasets.WPPScale(); !errors.Is(err, datasets.ErrAbsent) || !errors.Is(err2012, datasets.ErrAbsent) {
		t.Error(err, err2012)
	}
}

package unpack

import (
	"bytes"
	"compress/gzip"
	"errors"
	"testing"
)

func TestTheLimitHoldsForWhatAFileUnpacksTo(t *testing.T) {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write(make([]byte, 10_000))
	_ = w.Close()
	if data, compression, err := within(bytes.NewReader(packed.Bytes()), 10_000); len(data) != 10_000 || compression != "gzip" {
		t.Errorf("at the limit: got %d bytes, %q, %v", len(data), compression, err)
	}
	if _, _, err := within(&packed, 9_999); !errors.Is(err, ErrTooLarge) {
		t.Errorf("past the limit: got %v", err)
	}
}

func TestExtent(t *testing.T) {
	for _, size := range [][2]int{{MaxRows + 1, 1}, {1, MaxColumns + 1}, {MaxRows, 6}} {
		if CheckExtent(size[0], size[1]) == nil {
			t.Errorf("%v was accepted", size)
		}
	}
	if err := CheckExtent(MaxRows, 5); err != nil {
		t.Error(err)
	}
}

package rdata_test

import (
	"encoding/binary"
	"math"
	"slices"
)

// These functions write R's serialisation format, so that tests can build any file.

const naInteger = math.MinInt32

func words(values ...int) (out []byte) {
	for _, v := range values {
		out = binary.BigEndian.AppendUint32(out, uint32(v))
	}
	return out
}

var null = words(254)

func chars(s string) []byte {
	if s == "<NA>" {
		return words(9, -1)
	}
	return append(words(9, len(s)), s...)
}

func symbol(name string) []byte { return slices.Concat(words(1), chars(name)) }

type pair struct {
	tag   string
	value []byte
}

func pairlist(pairs ...pair) (out []byte) {
	for _, p := range pairs {
		out = slices.Concat(out, words(2|1<<10), symbol(p.tag), p.value)
	}
	return slices.Concat(out, null)
}

// with gives a vector attributes.
func with(vector []byte, attributes ...pair) []byte {
	out := slices.Concat(vector, pairlist(attributes...))
	out[2] |= 2
	return out
}

func class(names ...string) pair { return pair{"class", texts(names...)} }

func integers(values ...int) []byte { return slices.Concat(words(13, len(values)), words(values...)) }

func logicals(values ...int) []byte { return slices.Concat(words(10, len(values)), words(values...)) }

func doubles(values ...float64) []byte {
	out := words(14, len(values))
	for _, v := range values {
		out = binary.BigEndian.AppendUint64(out, math.Float64bits(v))
	}
	return out
}

func texts(values ...string) []byte {
	out := words(16, len(values))
	for _, v := range values {
		out = append(out, chars(v)...)
	}
	return out
}

func list(items ...[]byte) []byte {
	return slices.Concat(words(19, len(items)), slices.Concat(items...))
}

func compact(name string, state []byte) []byte {
	return slices.Concat(words(238, 2), symbol(name), null, state, null)
}

func dataFrame(columns ...pair) []byte {
	var names []string
	var values [][]byte
	for _, c := range columns {
		names, values = append(names, c.tag), append(values, c.value)
	}
	selfReference := slices.Concat(words(22), null, null)
	return with(list(values...), pair{"names", texts(names...)}, class("data.table", "data.frame"),
		pair{".internal.selfref", selfReference})
}

func rds(top []byte) []byte {
	return slices.Concat([]byte("X\n"), words(3, 0x40400, 0x30500, 5), []byte("UTF-8"), top)
}

func rda(objects ...pair) []byte { return slices.Concat([]byte("RDX3\n"), rds(pairlist(objects...))) }

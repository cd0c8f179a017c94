package chart

import (
	"cmp"
	"encoding/binary"
	"image"
	"image/color"
	"maps"
	"slices"
)

// paletted reduces an opaque picture to 256 colours, which makes its PNG about a third of the size.
// The commonest colours stay exact.
func paletted(rgba *image.RGBA) *image.Paletted {
	counts := map[uint32]int{}
	runs := runsOf(rgba.Pix)
	for _, r := range runs {
		counts[r.pixel] += int(r.length)
	}
	pixels := slices.SortedFunc(maps.Keys(counts), func(a, b uint32) int {
		return cmp.Or(cmp.Compare(counts[b], counts[a]), cmp.Compare(a, b))
	})
	var kept []uint32
	for apart := 12; kept == nil; apart *= 2 {
		kept = spreadOut(pixels, apart)
	}
	out := image.NewPaletted(rgba.Rect, nil)
	for _, pixel := range kept {
		out.Palette = append(out.Palette, color.RGBA(rgb(pixel>>8)))
	}
	index := make(map[uint32]uint8, len(pixels))
	for _, pixel := range pixels {
		index[pixel] = uint8(nearest(kept, pixel))
	}
	rest := out.Pix
	for _, r := range runs {
		if entry := index[r.pixel]; entry != 0 { // 0, the commonest colour, is there already
			for i := range r.length {
				rest[i] = entry
			}
		}
		rest = rest[r.length:]
	}
	return out
}

// A run is some equal pixels in a row.
type run struct{ pixel, length uint32 }

func runsOf(pix []uint8) (runs []run) {
	for from, to := 0, 0; from < len(pix); from = to {
		pixel := binary.BigEndian.Uint32(pix[from:])
		for pair := uint64(pixel)<<32 | uint64(pixel); to+8 <= len(pix) && binary.BigEndian.Uint64(pix[to:]) == pair; {
			to += 8
		}
		if to < len(pix) && binary.BigEndian.Uint32(pix[to:]) == pixel {
			to += 4
		}
		runs = append(runs, run{pixel, uint32(to-from) / 4})
	}
	return runs
}

const exactColours = 96 // enough for a heat map's steps

// spreadOut keeps the first pixels, and each other that is far enough from those kept before it; nil if they are too many.
func spreadOut(pixels []uint32, apart int) []uint32 {
	var kept []uint32
	for i, pixel := range pixels {
		if i < exactColours || !slices.ContainsFunc(kept, func(k uint32) bool { return distance(k, pixel) < apart }) {
			if kept = append(kept, pixel); len(kept) > 256 {
				return nil
			}
		}
	}
	return kept
}

// nearest is the place of the closest of the pixels.
func nearest(pixels []uint32, to uint32) (index int) {
	least := 1 << 30
	for i, p := range pixels {
		if d := distance(p, to); d < least {
			index, least = i, d
		}
	}
	return index
}

// distance is the squared distance between two pixels' colours.
func distance(p, q uint32) int {
	r, g, b := int(p>>24)-int(q>>24), int(p>>16&255)-int(q>>16&255), int(p>>8&255)-int(q>>8&255)
	return r*r + g*g + b*b
}

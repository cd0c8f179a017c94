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
	eachRun(rgba.Pix, func(pixel uint32, from, to int) { counts[pixel] += to - from })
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
		i, _ := nearest(kept, pixel)
		index[pixel] = uint8(i)
	}
	eachRun(rgba.Pix, func(pixel uint32, from, to int) {
		for i, entry := from, index[pixel]; i < to; i++ {
			out.Pix[i] = entry
		}
	})
	return out
}

// eachRun visits the runs of equal pixels.
func eachRun(pix []uint8, visit func(pixel uint32, from, to int)) {
	for from, to, n := 0, 0, len(pix)/4; from < n; from = to {
		pixel := binary.BigEndian.Uint32(pix[4*from:])
		for to < n && binary.BigEndian.Uint32(pix[4*to:]) == pixel {
			to++
		}
		visit(pixel, from, to)
	}
}

const exactColours = 96 // enough for a heat map's steps

// spreadOut keeps the first pixels, and each other that is far enough from those kept before it; nil if they are too many.
func spreadOut(pixels []uint32, apart int) []uint32 {
	var kept []uint32
	for i, pixel := range pixels {
		if _, distance := nearest(kept, pixel); distance >= apart || i < exactColours {
			if kept = append(kept, pixel); len(kept) > 256 {
				return nil
			}
		}
	}
	return kept
}

// nearest finds the closest of the pixels, and its squared distance.
func nearest(pixels []uint32, to uint32) (index, distance int) {
	distance = 1 << 30
	for i, p := range pixels {
		r, g, b := int(p>>24)-int(to>>24), int(p>>16&255)-int(to>>16&255), int(p>>8&255)-int(to>>8&255)
		if d := r*r + g*g + b*b; d < distance {
			index, distance = i, d
		}
	}
	return index, distance
}

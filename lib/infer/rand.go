package infer

import "math/rand/v2"

// Rand returns the random numbers of one stream of a seed. Give each path or replicate the stream
// of its own index: results then do not depend on the order in which the work is done.
func Rand(seed uint64, stream int) *rand.Rand {
	first := scramble(scramble(seed) + uint64(stream))
	return rand.New(rand.NewPCG(first, scramble(first^seed)))
}

// scramble is the SplitMix64 output function, which sends neighbouring numbers far apart.
func scramble(x uint64) uint64 {
	x += 0x9e3779b97f4a7c15
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

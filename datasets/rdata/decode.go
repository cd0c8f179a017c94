package rdata

import (
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/lexis/lexis/datasets/internal/unpack"
)

// A kind is the low byte of an item's flags. The layout of each is given in the manual
// "R Internals", under "Serialization Formats".
type kind byte

const (
	symbolKind      kind = 1
	pairlistKind    kind = 2
	functionKind    kind = 3
	environmentKind kind = 4
	promiseKind     kind = 5
	callKind        kind = 6
	specialKind     kind = 7
	builtinKind     kind = 8
	charKind        kind = 9
	logicalKind     kind = 10
	integerKind     kind = 13
	doubleKind      kind = 14
	complexKind     kind = 15
	stringKind      kind = 16
	dotsKind        kind = 17
	listKind        kind = 19
	expressionKind  kind = 20
	bytecodeKind    kind = 21
	pointerKind     kind = 22
	weakKind        kind = 23
	rawKind         kind = 24
	s4Kind          kind = 25
	compactKind     kind = 238 // ALTREP
	baseEnvKind     kind = 241
	emptyEnvKind    kind = 242
	persistentKind  kind = 247
	packageKind     kind = 248
	namespaceKind   kind = 249
	baseSpaceKind   kind = 250
	missingKind     kind = 251
	unboundKind     kind = 252
	globalEnvKind   kind = 253
	nullKind        kind = 254
	referenceKind   kind = 255
)

const (
	hasAttributes = 1 << 9
	hasTag        = 1 << 10
	isLatin1      = 1 << 14

	maxDepth   = 200
	maxObjects = 1_000_000
)

var errDamaged = errors.New("it is damaged or cut short; copy or save the file again")

// A decoder reads big-endian (XDR) items. After its first error it returns only zero values.
type decoder struct {
	rest            []byte
	seen            []*object // what later items may refer back to
	depth           int
	objects, values int // made so far, to hold memory within the limits
	err             error
}

func decode(data []byte) (*object, error) {
	d := &decoder{rest: data}
	if string(d.take(2)) != "X\n" {
		return nil, errors.New("it is in R's text or native format; save it again with R's defaults (ascii = FALSE)")
	}
	version := d.int()
	d.take(8) // the versions of R that wrote it and can read it
	if version == 3 {
		d.take(d.int()) // the writer's encoding
	} else if version != 2 {
		d.fail(fmt.Errorf("its format is version %d; save it again with version = 3", version))
	}
	top := d.item()
	return top, d.err
}

func (d *decoder) fail(err error) {
	if d.err == nil {
		d.err, d.rest = err, nil
	}
}

func (d *decoder) take(n int) []byte {
	if n < 0 || n > len(d.rest) {
		d.fail(errDamaged)
		return nil
	}
	taken := d.rest[:n]
	d.rest = d.rest[n:]
	return taken
}

func (d *decoder) int() int {
	if b := d.take(4); len(b) == 4 {
		return int(int32(binary.BigEndian.Uint32(b)))
	}
	return 0
}

// length reads a vector's length, and believes it only if that many values of this size remain.
func (d *decoder) length(size int) int {
	n := d.int()
	if n < 0 || n > len(d.rest)/size {
		d.fail(errDamaged)
		return 0
	}
	return d.allow(n)
}

// allow returns n if that many more values are within the limits, and else 0.
func (d *decoder) allow(n int) int {
	if d.values += n; d.values > unpack.MaxCells {
		d.fail(fmt.Errorf("it is over the limit of %d values; save the data frame alone, or split it", unpack.MaxCells))
		return 0
	}
	return n
}

func (d *decoder) item() *object { return d.itemAfter(d.int()) }

func (d *decoder) itemAfter(flags int) *object {
	defer d.descend()()
	if d.err != nil {
		return &object{kind: nullKind}
	}
	o := &object{kind: kind(flags & 0xff)}
	switch o.kind {
	case nullKind, baseEnvKind, emptyEnvKind, baseSpaceKind, missingKind, unboundKind, globalEnvKind:
	case referenceKind:
		return d.reference(flags >> 8)
	case symbolKind:
		o.texts = []string{d.text()}
		d.seen = append(d.seen, o)
	case pairlistKind, callKind, functionKind, promiseKind, dotsKind:
		d.pairs(o, flags)
	case persistentKind, packageKind, namespaceKind:
		d.int()
		for n := d.length(8); n > 0; n-- {
			d.text()
		}
		d.seen = append(d.seen, o)
	case environmentKind:
		d.seen = append(d.seen, o)
		d.int()
		d.skip(4) // parent, variables, hash table, attributes
	case compactKind:
		return d.expand(d.item(), d.item(), d.item())
	default:
		d.contents(o)
		if flags&hasAttributes != 0 {
			o.attributes = d.item()
		}
	}
	return o
}

// descend counts an object and its depth, and returns the way back up.
func (d *decoder) descend() func() {
	d.depth++
	if d.objects++; d.depth > maxDepth || d.objects > maxObjects {
		d.fail(errors.New("it holds too many objects, or nests them too deeply; save the data frame alone with saveRDS"))
	}
	return func() { d.depth-- }
}

func (d *decoder) skip(items int) {
	for range items {
		d.item()
	}
}

func (d *decoder) reference(index int) *object {
	if index == 0 {
		index = d.int()
	}
	if index < 1 || index > len(d.seen) {
		d.fail(errDamaged)
		return &object{kind: nullKind}
	}
	return d.seen[index-1]
}

// pairs flattens a linked list into o's tags and items. A last link other than NULL is an item too.
func (d *decoder) pairs(o *object, flags int) {
	for d.err == nil {
		if flags&hasAttributes != 0 {
			o.attributes = d.item()
		}
		tag := ""
		if flags&hasTag != 0 {
			tag = d.item().first()
		}
		o.tags, o.items = append(o.tags, tag), append(o.items, d.item())
		if flags = d.int(); kind(flags&0xff) != pairlistKind {
			break
		}
	}
	if last := d.itemAfter(flags); last.kind != nullKind {
		o.tags, o.items = append(o.tags, ""), append(o.items, last)
	}
}

// contents reads the kinds whose attributes follow their values.
func (d *decoder) contents(o *object) {
	switch o.kind {
	case logicalKind, integerKind:
		o.numbers = make([]float64, d.length(4))
		for i := range o.numbers {
			if o.numbers[i] = float64(d.int()); o.numbers[i] == math.MinInt32 {
				o.numbers[i] = math.NaN()
			}
		}
	case doubleKind:
		o.numbers = make([]float64, d.length(8))
		for i := range o.numbers {
			o.numbers[i] = math.Float64frombits(binary.BigEndian.Uint64(d.take(8)))
		}
	case stringKind:
		o.texts = make([]string, d.length(8))
		for i := range o.texts {
			o.texts[i] = d.text()
		}
	case listKind, expressionKind:
		for n := d.length(4); n > 0 && d.err == nil; n-- {
			o.items = append(o.items, d.item())
		}
	case rawKind:
		d.take(d.int())
	case complexKind:
		d.take(16 * d.length(16))
	case pointerKind: // data.table and readr leave one among a frame's attributes
		d.seen = append(d.seen, o)
		d.skip(2)
	case specialKind, builtinKind:
		d.take(d.int())
	case bytecodeKind:
		d.int() // how many calls its constants share
		d.skipBytecode()
	case weakKind:
		d.seen = append(d.seen, o)
	case s4Kind:
	default:
		d.fail(fmt.Errorf("it holds %s, which is not data; save the data frame alone with saveRDS", o.describe()))
	}
}

// text reads one string. NA is empty. Text that is not UTF-8 comes from an older R on Windows.
func (d *decoder) text() string {
	flags, n := d.int(), d.int()
	if kind(flags&0xff) != charKind {
		d.fail(errDamaged)
	}
	if n == -1 {
		return ""
	}
	b := d.take(n)
	if flags&isLatin1 != 0 || !utf8.Valid(b) {
		b, _ = charmap.Windows1252.NewDecoder().Bytes(b) // every byte has a meaning, so it cannot fail
	}
	return string(b)
}

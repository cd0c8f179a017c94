package rdata

// The marks of calls among a compiled function's constants, which may share their parts.
const (
	attributedPairs = 239
	attributedCall  = 240
	sharedAgain     = 243
	sharedFirst     = 244
)

// skipBytecode passes over a compiled function, such as a fitted model carries: its instructions, then
// its constants, each after a mark of its kind.
func (d *decoder) skipBytecode() {
	defer d.descend()()
	d.item()
	for n := d.length(4); n > 0 && d.err == nil; n-- {
		if mark := d.int(); mark == int(bytecodeKind) {
			d.skipBytecode()
		} else {
			d.skipConstant(mark)
		}
	}
}

// skipConstant passes over a call, link by link, or over any other item.
func (d *decoder) skipConstant(mark int) {
	defer d.descend()()
	for ; d.err == nil; mark = d.int() {
		if mark == sharedFirst {
			d.int()
			mark = d.int()
		}
		switch mark {
		case sharedAgain:
			d.int()
			return
		case attributedPairs, attributedCall:
			d.skip(2) // attributes and tag
		case int(pairlistKind), int(callKind):
			d.item()
		default:
			d.item()
			return
		}
		d.skipConstant(d.int())
	}
}

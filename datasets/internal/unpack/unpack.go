// Package unpack reads a whole file into memory within stated limits, undoing its compression.
package unpack

import (
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"fmt"
	"io"
	"io/fs"

	"github.com/ulikunitz/xz"
)

// The limits of every reader. The largest files of this field are about a tenth of each.
const (
	MaxBytes   = 512 << 20 // of a file, and of what it unpacks to
	MaxRows    = 10_000_000
	MaxColumns = 2_000
	MaxCells   = 50_000_000
)

// ErrTooLarge refuses a file that is, or unpacks to, more than [MaxBytes].
var ErrTooLarge = fmt.Errorf("it holds more than %d MiB, which is the limit; split it, by country for instance",
	MaxBytes>>20)

// CheckExtent refuses a table with too many rows, columns or cells.
func CheckExtent(rows, columns int) error {
	switch {
	case rows > MaxRows:
		return fmt.Errorf("the table is over the limit of %d rows; split it", MaxRows)
	case columns > MaxColumns:
		return fmt.Errorf("the table is over the limit of %d columns; remove some, or save it in long form", MaxColumns)
	case rows*columns > MaxCells:
		return fmt.Errorf("the table is over the limit of %d cells; remove columns, or split it", MaxCells)
	}
	return nil
}

// All returns r's bytes, unpacked if they are gzip, bzip2 or xz, and the name of that compression.
func All(r io.Reader) (data []byte, compression string, err error) { return within(r, MaxBytes) }

func within(r io.Reader, limit int64) (data []byte, compression string, err error) {
	if data, err = slurp(r, limit); err != nil {
		return nil, "", err
	}
	compression, plain, err := open(data)
	if compression == "" {
		return data, "", nil
	}
	if err == nil {
		data, err = slurp(plain, limit)
	}
	if err != nil && err != ErrTooLarge { //nolint:errorlint // slurp returns it bare
		err = fmt.Errorf("its %s data are damaged or cut short (%w); copy or save the file again", compression, err)
	}
	return data, compression, err
}

func open(data []byte) (compression string, plain io.Reader, err error) {
	packed := bytes.NewReader(data)
	switch {
	case bytes.HasPrefix(data, []byte("\x1f\x8b")):
		plain, err = gzip.NewReader(packed)
		return "gzip", plain, err
	case bytes.HasPrefix(data, []byte("BZh")) && len(data) > 10 && string(data[4:10]) == "1AY&SY":
		return "bzip2", bzip2.NewReader(packed), nil
	case bytes.HasPrefix(data, []byte("\xfd7zXZ\x00")):
		plain, err = xz.NewReader(packed)
		return "xz", plain, err
	}
	return "", nil, nil
}

// slurp reads r to its end. A file's size is known, so one past the limit is refused unread.
func slurp(r io.Reader, limit int64) ([]byte, error) {
	var buffer bytes.Buffer
	if file, ok := r.(fs.File); ok {
		if info, err := file.Stat(); err == nil {
			if info.Size() > limit {
				return nil, ErrTooLarge
			}
			buffer.Grow(int(info.Size()) + bytes.MinRead)
		}
	}
	if held, ok := r.(*bytes.Reader); ok {
		buffer.Grow(int(min(int64(held.Len()), limit)) + bytes.MinRead)
	}
	n, err := buffer.ReadFrom(io.LimitReader(r, limit+1))
	if n > limit {
		return nil, ErrTooLarge
	}
	return buffer.Bytes(), err
}

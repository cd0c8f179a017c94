// Package frame is the edge between Lexis and gota dataframes.
//
// A [Frame] is a gota dataframe that also knows where its numbers came from. Its own methods check
// column names, keep groups in order and never round a float. As in gota, a step that fails
// yields a frame whose Err is set, and later steps pass that error along.
//
// Columns carry demographers' names: country, sex, year, cohort, age, deaths, exposure, mx, qx, ex.
// Where ages may be grouped, age is the group's first age and age_width its width, +Inf if open.
// A missing number is NaN.
package frame

import (
	"errors"
	"fmt"
	"maps"

	"github.com/go-gota/gota/dataframe"
	"github.com/go-gota/gota/series"

	"github.com/lexis/lexis/lib/meta"
)

// A Frame is a tidy table with its notes. Gota's own methods work on it, and those not redefined
// here return a bare dataframe. Their twins keep the notes: [Frame.Sort] for Arrange, [Frame.With] for
// Mutate, [Frame.By] for GroupBy, [Frame.Rows] for Subset, [Bind] for RBind, and [Frame.Join],
// [Frame.JoinLeft] and [Frame.JoinFull] for the joins.
type Frame struct {
	dataframe.DataFrame
	Notes meta.Notes

	title  string
	shown  int
	labels map[string]string
}

// A Table is a [Frame] or a bare gota dataframe. Models accept either.
type Table interface {
	Names() []string
	Col(name string) series.Series
}

// A Framer is a result that has a tidy form. Every model's result is one.
type Framer interface {
	Frame() Frame
}

// Frame returns f itself, so that a frame can go wherever a result can.
func (f Frame) Frame() Frame { return f }

// New makes a frame from columns of equal length.
func New(columns ...series.Series) Frame {
	seen := map[string]bool{}
	for _, c := range columns {
		switch {
		case seen[c.Name]:
			return Failed(fmt.Errorf("frame: two columns are named %q; rename one", c.Name))
		case c.Len() != columns[0].Len():
			return Failed(fmt.Errorf("frame: column %q has %d rows but %q has %d; they must match",
				c.Name, c.Len(), columns[0].Name, columns[0].Len()))
		}
		seen[c.Name] = true
	}
	if len(columns) == 0 {
		return Failed(errors.New("frame: a frame needs at least one column"))
	}
	return Frame{DataFrame: dataframe.New(columns...)}
}

// Column makes a named column for [New] or [Frame.With].
func Column[T float64 | int | string | bool](name string, values []T) series.Series {
	if values == nil {
		values = []T{}
	}
	kind := series.Float
	switch any(values).(type) {
	case []int:
		kind = series.Int
	case []string:
		kind = series.String
	case []bool:
		kind = series.Bool
	}
	return series.New(values, kind, name)
}

// From returns t as a Frame.
func From(t Table) Frame {
	switch t := t.(type) {
	case nil:
		return Failed(errors.New("frame: no table was given"))
	case Frame:
		return t
	case dataframe.DataFrame:
		return Frame{DataFrame: t}
	}
	var columns []series.Series
	for _, name := range t.Names() {
		columns = append(columns, t.Col(name))
	}
	return New(columns...)
}

// Failed returns a frame that holds only an error.
func Failed(err error) Frame { return Frame{DataFrame: dataframe.DataFrame{Err: err}} }

// Noted returns f with further notes.
func (f Frame) Noted(notes ...meta.Notes) Frame {
	f.Notes = f.Notes.With(notes...)
	return f
}

// Titled returns f with a title to print above it.
func (f Frame) Titled(title string) Frame {
	f.title = title
	return f
}

// Showing returns f set to print up to rows rows before it is shortened. The default is 24.
func (f Frame) Showing(rows int) Frame {
	f.shown = rows
	return f
}

// Labelled returns f with an axis label, units included, for a column.
func (f Frame) Labelled(column, label string) Frame {
	labels := map[string]string{}
	maps.Copy(labels, f.labels)
	labels[column] = label
	f.labels = labels
	return f
}

// Label is a column's axis label: the one given to [Frame.Labelled], the usual one for a
// demographer's column, or else its name.
func (f Frame) Label(column string) string {
	if label, ok := f.labels[column]; ok {
		return label
	}
	if label, ok := usualLabels[column]; ok {
		return label
	}
	return column
}

var usualLabels = map[string]string{
	"year": "Year", "cohort": "Year of birth", "age": "Age (years)", "country": "Country", "sex": "Sex",
	"deaths": "Deaths", "exposure": "Exposure (person-years)", "population": "People",
	"mx": "Death rate (per year)", "hazard": "Hazard (per year)", "qx": "Probability of dying",
	"lx": "Survivors of 100,000", "dx": "Life-table deaths of 100,000", "ex": "Remaining life expectancy (years)",
	"probability": "Probability", "density": "Probability density", "survival": "Probability of surviving",
	"loglik": "Log-likelihood", "horizon": "Horizon (years)", "percentile": "Percentile",
}

// holding returns other's cells with f's notes and labels.
func (f Frame) holding(other dataframe.DataFrame) Frame {
	f.DataFrame = other
	return f
}

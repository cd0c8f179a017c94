package cells

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
)

// A remedy is for a message, on a line, that match its patterns. Its texts may use the groups of the line's
// pattern, or of the message's if it has none for the line.
type remedy struct {
	message, line *regexp.Regexp
	sentence      string // in place of the message, if that would mislead
	advice        string
}

func when(message, line, sentence, advice string) remedy {
	return remedy{regexp.MustCompile(message), regexp.MustCompile(line), sentence, advice}
}

const syntax = `^(expected|missing|illegal|syntax error|` + unfinished + `)`

// remedies are tried in order.
var remedies = []remedy{
	// Habits from R.
	when(`^undefined|cannot send|non-channel|`+syntax, `^\s*([\pL_][\w.]*)\s*<<?-\s*(.*)`,
		"Go does not assign with <-", "Write $1 := $2"),
	when(`rune literal`, `'([^']*)'`, "text takes double quotes", `Write "$1".`),
	when(`U\+0023`, ``, "# does not start a comment in Go", "Use // instead."),
	when(`U\+0024`, ``, "Go has no $$", `For a field, use a dot: fit.AIC. For a column of a frame, use a method: nb.Must(table.Floats("ex")).`),
	when(`U\+201[89CD]|curly quotation`, ``, "", `Use plain double quotes: ".`),
	when(syntax, `%>%|\|>`, "Go has no pipe", "Chain methods with a dot: table.Where(...).Select(...)."),
	when(syntax, `%in%`, "Go has no %in%", "Write slices.Contains(list, x)."),
	when(syntax, `^\s*\.\pL`, "a line cannot start with a dot", "Put the dot at the end of the line before."),
	when(syntax, `^\s*else\b`, "a line cannot start with else", "Put it after the closing brace: } else {"),
	when(syntax, `\bfor\s*\(?\s*(\w+) in\b`, "Go writes its loops differently",
		"Write for _, $1 := range list { ... }, or for $1 := 1; $1 <= 10; $1++ { ... }."),
	when(syntax+`|^undefined: function`, `\bfunction\s*\(`, "Go writes its functions differently",
		"Give the types, as in func square(x float64) float64 { return x * x }."),
	when(syntax, `^\s*func \w+\(`, "", "A named function cannot stand after %% or within another. Move it up, or write name := func(...) { ... }."),
	when(syntax, `^\s*import\b`, "", "Move the import above the %%, or leave it out: most imports are automatic."),
	when(syntax, `[(,]\s*\w+\s*=[^=]`, "arguments have no names in Go", "Give them in order. Options go together, as in &leecarter.ForecastOptions{Paths: 500}."),
	when(syntax, `[(,=]\s*(\d+):(\d+)`, "Go has no ranges such as $1:$2", "Give the first and the last, as in Years($1, $2)."),
	when(`^undefined: c$`, `\bc\(`, "", `For a list, write []float64{1, 2, 3} or []string{"a", "b"}.`),
	when(`^undefined: (library|require)$`, ``, "", "Leave it out: packages are imported as you use them."),
	when(`^undefined: (TRUE|FALSE|T|F)$`, ``, "", "Write true or false."),
	when(`^undefined: (NULL|NA|NaN|Inf)$`, ``, "", "Write nil for no value, math.NaN() for a missing number and math.Inf(1) for infinity."),
	when(`^undefined: (exp|sqrt|abs|floor|round|pi)$|^use of package log`, ``, "", "Mathematics is in a package: math.Log, math.Exp, math.Sqrt, math.Abs, math.Round, math.Pi."),
	when(`^undefined: length$`, ``, "", "Write len(x)."),
	when(`^undefined: (mean|sum|sd)$`, ``, "", "Write stat.Mean(x, nil), floats.Sum(x) or stat.StdDev(x, nil)."),
	when(`^undefined: (ls|rm)$`, ``, "", "%ls lists what is remembered, and %rm NAME forgets a name."),
	when(`operator \^ not defined|cannot indirect \d`, ``, "Go has no operator for powers", "Write math.Pow(x, y)."),

	// Go's own rules.
	when(`^no new variables`, ``, "", ":= makes a variable, once in a cell. Use = to change it, or give the new value a new name."),
	when(`^assignment mismatch: 1 variable but|^multiple-value`, ``, "", "The function also returns an error. Wrap the call in nb.Must(...)."),
	when(`^assignment mismatch`, ``, "", "Put one name on the left for each value."),
	when(`^not enough arguments in call to nb.Must`, ``, "", "This call cannot fail, or returns only an error. Leave nb.Must out, or use nb.Check."),
	when(`(?s)^not enough arguments.*have \(.*, error\)`, ``, "", "The inner call also returns an error. Wrap it in nb.Must(...)."),
	when(`(?s)^not enough arguments.*Options\)`, ``, "", "Options cannot be left out. Add nil for the defaults."),
	when(`^(not enough|too many) arguments`, ``, "", "Give exactly the arguments that it wants. Shift-Tab on its name shows them."),
	when(`mismatched types (untyped )?(int and (untyped )?float|float\d* and int)|\b(type int|int constant.*)\) as float64 value`, ``, "",
		"Whole and real numbers do not mix. Wrap the whole one, as in float64(age)."),
	when(`\b(type float64|float constant.*)\) (as int value|truncated to int)`, ``, "",
		"A whole number is wanted here. Convert with int(x), or make the other number real with float64(n)."),
	when(`^cannot use (\S+) \(value of struct type (\S+)\) as \*`, ``, "", "Put & before it."),
	when(`is not used$`, ``, "", "Only a cell's last line shows itself. Wrap this one in nb.Show(...)."),
	when(`^cannot assign to (\w+) \(neither addressable`, ``, "", "$1 is a constant. Edit its definition, or redefine it with $1 := ..."),
	when(`^initialization cycle`, ``, "", "A name stands for its definition, so it cannot rest on something that rests on it. Give the new value a new name."),
	when(`^missing ',' before newline`, ``, "", "Close the bracket, or end the line with a comma if the list goes on."),
	when(`^`+unfinished, ``, "", "Look for a bracket that is not closed."),
	when(`^`+besideMain, ``, "", "Move this into main, or take main away."),
	when(`^(\w+)`+hidesPackage, ``, "", "Choose another name than $1."),
	when(`has no field or method`, ``, "", "Press Tab after the dot to see what it has."),
	when(`(?:provides|providing) package ([^\s;:]+)`, ``, "", "Check the spelling, or run go get $1 in the lab's folder."),

	// Panics.
	when(`index out of range|slice bounds out of range`, ``, "", "Lists count from 0, so the last item is x[len(x)-1]."),
	when(`nil pointer dereference`, ``, "", "Something here has no value. If it came with an error, wrap that call in nb.Must(...) to see why."),
	when(`assignment to entry in nil map`, ``, "", "Make the map first, as in m := map[string]float64{}."),
	when(`integer divide by zero`, ``, "", "Test the divisor first, or divide real numbers."),
}

var (
	undefined = regexp.MustCompile(`^(?:undefined: |use of package )([\pL\w]+)(\.\w+| without selector)?`)
	noMember  = regexp.MustCompile(`^(\w+)\.\w+ undefined`)
)

// advise returns the sentence and the remedy for a problem.
func (pl *plan) advise(p problem) (sentence, advice string) {
	name, member := "", ""
	if match := undefined.FindStringSubmatch(p.message); match != nil {
		name, member = match[1], match[2]
	}
	line := pl.line(p.at)
	assigned := regexp.MustCompile(`^\s*` + name + `\s*(=[^=]|<-)`).MatchString(line)
	if q := pl.names[name]; pl.late[q] && pl.before.ended[name].advice == "" {
		return p.message, name + " depends on the statements above it, so functions and other cells' definitions cannot use it.\n" +
			"Pass it as an argument, or do the steps that make it in a function."
	}
	if reason := pl.before.ended[name].advice; reason != "" && !strings.Contains(line, "<-") && !strings.HasPrefix(member, ".") {
		if assigned {
			reason += fmt.Sprintf("\nTo start afresh, write %s := ...", name)
		}
		return p.message, reason
	}
	if match := noMember.FindStringSubmatch(p.message); match != nil && pl.names[match[1]] != nil && pl.importPath(match[1]) != "" {
		return p.message, fmt.Sprintf("Your %s hides the package of that name. To use the package, rename yours and run %%rm %[1]s.", match[1])
	}
	for _, r := range remedies {
		pattern, text := r.line, line
		if !r.message.MatchString(p.message) || !r.line.MatchString(line) {
			continue
		}
		if r.line.String() == "" {
			pattern, text = r.message, p.message
		}
		expand := func(template string) string {
			return string(pattern.ExpandString(nil, template, text, pattern.FindStringSubmatchIndex(text)))
		}
		if r.sentence == "" {
			return p.message, expand(r.advice)
		}
		return expand(r.sentence), expand(r.advice)
	}
	switch similar := pl.similar(name); {
	case name == "":
		return p.message, ""
	case member != "":
		return p.message, fmt.Sprintf("Press Tab after %q to see what the package has.", name+".")
	case assigned:
		return p.message, fmt.Sprintf("A new name is made with :=, as in %s := ...", name)
	case similar != "":
		return p.message, fmt.Sprintf("Did you mean %s?", similar)
	}
	return p.message, "Check the spelling, or run the cell that defines it. After a restart, run the cells from the top."
}

// similar is a known name that differs from this one only in case, or by a slip of one key; or "".
func (m *Memory) similar(name string) string {
	for _, known := range slices.Concat(m.remembered(), slices.Sorted(maps.Keys(m.packages))) {
		a, b := strings.ToLower(name), strings.ToLower(known)
		for a != "" && b != "" && a[0] == b[0] {
			a, b = a[1:], b[1:]
		}
		for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
			a, b = a[:len(a)-1], b[:len(b)-1]
		}
		swapped := len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
		if known != name && (a == b || len(name) > 3 && (swapped || len(a) <= 1 && len(b) <= 1)) {
			return known
		}
	}
	return ""
}

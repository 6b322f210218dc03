package format

import (
	"math"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A Style is wrap-and-sort's options.
type Style struct {
	WrapAlways, ShortIndent, TrailingComma, SortBinaries bool
	// KeepFirst keeps the first binary package, debhelper's main one, out of SortBinaries.
	// wrap-and-sort has it on unless told --no-keep-first.
	KeepFirst bool
	// MaxLineLength is 79 if 0.
	MaxLineLength int
}

const defaultLineLength = 79

// StyleOf returns the style that a file's X-Style names, or else the one nearest to how it
// is written. That style never sorts binary packages.
func StyleOf(file *deb822.File, kind control.Kind) Style {
	if whyNotFormatted(file, kind) != "" {
		return Style{KeepFirst: true}
	}
	var samples []sample
	for _, s := range readStanzas(file, kind) {
		for _, f := range s.fields {
			if s.Role == control.Source && strings.EqualFold(f.Name, "X-Style") && f.Value == "black" {
				return Style{WrapAlways: true, ShortIndent: true, TrailingComma: true, KeepFirst: true}
			}
			if f.list != nil && f.list.shape != architectures {
				text := s.Text[f.Start:f.End]
				samples = append(samples, sample{f.list, text, looksOf(text)})
			}
		}
	}
	return prevailing(samples)
}

// A sample is a list as it is written.
type sample struct {
	*list
	text  string
	looks looks
}

func prevailing(samples []sample) Style {
	best, least := Style{}, math.MaxInt
	for _, style := range candidates() {
		total := 0
		for _, s := range samples {
			total += s.looks.distance(looksOf(s.layOut(style)))
		}
		if total < least {
			best, least = style, total
		}
	}
	if least > 0 {
		if style, found := withOtherLineLength(samples); found {
			return style
		}
	}
	return best
}

// candidates lists the plainer styles first, so that they win a tie.
func candidates() []Style {
	styles := make([]Style, 8)
	for i := range styles {
		styles[i] = Style{TrailingComma: i&1 != 0, ShortIndent: i&2 != 0, WrapAlways: i&4 != 0, KeepFirst: true}
	}
	return styles
}

// withOtherLineLength finds a style that every list follows to the byte. Less than that
// is no evidence of a chosen length, only of long lines.
func withOtherLineLength(samples []sample) (Style, bool) {
	for _, style := range candidates() {
		if style.WrapAlways {
			continue
		}
		style.MaxLineLength = fittingLineLength(samples, style)
		if follows(samples, style) {
			return style, true
		}
	}
	return Style{}, false
}

// fittingLineLength returns the length nearest to the default that parts the lists which
// are wrapped from those which are not, if any does.
func fittingLineLength(samples []sample, style Style) int {
	wrapped, flat := style, style
	wrapped.WrapAlways, flat.MaxLineLength = true, math.MaxInt
	low, high := 1, math.MaxInt
	for _, s := range samples {
		switch isWrapped, isFlat := s.layOut(wrapped) == s.text, s.layOut(flat) == s.text; {
		case isFlat && !isWrapped:
			low = max(low, s.width())
		case isWrapped && !isFlat:
			high = min(high, s.width()-1)
		}
	}
	return max(low, min(high, defaultLineLength))
}

func follows(samples []sample, style Style) bool {
	for _, s := range samples {
		if s.layOut(style) != s.text {
			return false
		}
	}
	return true
}

// looks are the traits of a field's layout, whatever the order of its items.
type looks struct {
	// wrapped says that an item starts a line, and below that the first one does.
	wrapped, below, shortIndent, trailingComma bool
}

// longestShortIndent is less than the width of the shortest name that items align with.
const longestShortIndent = 4

func looksOf(field string) looks {
	var l looks
	_, value, _ := strings.Cut(field, ":")
	first, rest, _ := strings.Cut(value, "\n")
	previous := strings.Trim(first, blanks)
	l.below = previous == ""
	for line := range strings.Lines(rest) {
		if line[0] == '#' {
			continue
		}
		content := strings.TrimLeft(line, blanks)
		if !l.wrapped && (previous == "" || strings.HasSuffix(previous, ",") || strings.HasPrefix(content, ",")) {
			indent := line[:len(line)-len(content)]
			l.wrapped, l.shortIndent = true, len(indent) <= longestShortIndent && !strings.Contains(indent, "\t")
		}
		previous = strings.TrimRight(content, blanks)
	}
	l.trailingComma = strings.HasSuffix(previous, ",")
	return l
}

// distance weighs the indent above where the first item stands, since it shows on every line.
func (l looks) distance(other looks) int {
	cost := func(differs bool, weight int) int {
		if differs {
			return weight
		}
		return 0
	}
	total := cost(l.trailingComma != other.trailingComma, 1)
	if l.wrapped != other.wrapped {
		return total + 4
	}
	return total + cost(l.shortIndent != other.shortIndent, 2) + cost(l.below != other.below, 1)
}

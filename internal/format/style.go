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
	// KeepShortLists leaves on its one line a list of names, such as Restrictions, or of a single
	// item, whatever WrapAlways and TrailingComma say. wrap-and-sort has no such option.
	KeepShortLists bool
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
				samples = append(samples, sample{f.list, text, traitsOf(text)})
			}
		}
	}
	return prevailing(samples, candidates(kind))
}

// A sample is a list as it is written.
type sample struct {
	*list
	text   string
	traits layoutTraits
}

// prevailing returns the style that would change the layout of the samples least.
func prevailing(samples []sample, styles []Style) Style {
	best, least := Style{}, math.MaxInt
	for _, style := range styles {
		total := 0
		for _, s := range samples {
			total += s.traits.distance(traitsOf(s.layOut(style)))
		}
		if total < least {
			best, least = style, total
		}
	}
	if least > 0 {
		if style, found := withOtherLineLength(samples, styles); found {
			return style
		}
	}
	return best
}

// candidates lists the plainer styles first, so that they win a tie.
func candidates(kind control.Kind) []Style {
	styles := make([]Style, 8)
	// Most lists in a tests file are short, and few people wrap those as they wrap Depends.
	if kind == control.TestsFile || kind == control.TestsTemplateFile {
		styles = make([]Style, 16)
	}
	for i := range styles {
		styles[i] = Style{TrailingComma: i&1 != 0, ShortIndent: i&2 != 0, WrapAlways: i&4 != 0, KeepShortLists: i&8 != 0, KeepFirst: true}
	}
	return styles
}

// withOtherLineLength finds a style with another line length that every list follows exactly.
// A partial match would show only that some lines are long, not that a length was chosen.
func withOtherLineLength(samples []sample, styles []Style) (Style, bool) {
	for _, style := range styles {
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

// fittingLineLength returns the length nearest to the default that separates the wrapped
// lists from the unwrapped ones, if there is such a length.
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

// layoutTraits describes how a field is laid out, regardless of the order of its items.
type layoutTraits struct {
	// wrapped is set if some item starts a line, and below if the first item does.
	wrapped, below, shortIndent, trailingComma bool
}

// maxShortIndent is the widest indent that counts as short. Aligning with even the
// shortest field name takes more.
const maxShortIndent = 4

func traitsOf(field string) layoutTraits {
	var l layoutTraits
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
			l.wrapped, l.shortIndent = true, len(indent) <= maxShortIndent && !strings.Contains(indent, "\t")
		}
		previous = strings.TrimRight(content, blanks)
	}
	l.trailingComma = strings.HasSuffix(previous, ",")
	return l
}

// distance scores how different two layouts look. The indent counts for more than the
// position of the first item, since it shows on every line.
func (l layoutTraits) distance(other layoutTraits) int {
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

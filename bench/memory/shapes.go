package main

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// A shape is a costly kind of text: a head, a unit that is repeated, and a tail.
// In the unit, each "%" stands for the number of the repeat.
type shape struct{ name, head, unit, tail string }

const (
	source = "Source: demo\nSection: utils\nPriority: extra\nMaintainer: Jo Doe <jo@example.org>\n"
	binary = source + "\nPackage: demo\nArchitecture: any\n"
)

var long = strings.Repeat("x", 300)

var shapes = []shape{
	{"stanzas", source, "\nPackage: p%\n", ""},
	{"equal-stanzas", source, "\nPackage: pp\nDepends: pp, pp\n", ""},
	{"stray-stanzas", "", "a\n\n", ""},
	{"every-limit", source, "\nPackage: p%\nArchitecture: any\nDepends: p1% [i386], q% (>= 1) <!nocheck>, ${a}, r%\nDescription: " + long[:200] + " a b\n", ""},
	{"fields", binary, "X%: a\n", ""},
	{"equal-fields", binary, "depends: aa\n", ""},
	{"stray-lines", binary, "a\n", ""},
	{"comments", binary, "# deps-lsp: ignore x%\n", "Depends: aa, aa\n"},
	{"description", binary + "Description: a\n", " " + long[:30] + " " + long[:30] + "\t" + long[:30] + " \n", ""},
	{"links", binary + "Description: a\n ", "http://a.example/% ", "\n"},
	{"clauses", binary + "Depends: ", "p% (>= 1) [i386] <!nocheck>, ", "\n"},
	{"equal-clauses", binary + "Depends: ", "demo,", "\n"},
	{"long-clauses", binary + "Depends: ", long + " (> 1), ", "\n"},
	{"broken-clauses", source, "\nPackage: p%\nDepends: " + strings.Repeat("A_ (=> ,", 100) + "\n", ""},
	{"alternatives", binary + "Depends: ", "p% [i386] | ", "aa\n"},
	{"versions", binary + "Depends: ", "aa (>= %), ", "\n"},
	{"architectures", source + "Build-Depends: aa [", "a% ", "]\n"},
	{"architecture-field", source + "\nPackage: demo\nArchitecture: ", "a% ", "\n"},
	{"profiles", source + "Build-Depends: aa ", "<p%>", "\n"},
	{"profile-field", binary + "Build-Profiles: ", "<p%>", "\n"},
	{"substvars", binary + "Depends: ", "${a%}", "\n"},
	{"provides", binary + "Provides: ", "p%, ", "\n"},
	{"uploaders", source + "Uploaders: ", "A <a%@b>, ", "\n"},
	{"dialect", source, "\nPackage: p%\nDepends: (" + strings.Repeat("(a"+long+" and b"+long+") or ", 6) + "cc)\n", ""},
	{"brackets", binary + "Depends: ", "(", "\n"},
	{"punctuation", binary + "Depends: ", "a:<=~${", "\n"},
	{"bad-bytes", binary + "Description: ", "\xff\x01", "\n"},
	{"odd-spaces", binary + "Depends: ", "a\u2003", "\n"},
	{"one-word", binary + "Depends: ", "x", "\n"},
	{"expression", "", "p% (>= 1) [i386] <!nocheck>, ", "aa"},
}

func (s shape) text(repeats int) string {
	if !strings.Contains(s.unit, "%") {
		return s.head + strings.Repeat(s.unit, repeats) + s.tail
	}
	var text strings.Builder
	for i := range repeats {
		text.WriteString(strings.ReplaceAll(s.unit, "%", strconv.Itoa(i)))
	}
	return fmt.Sprint(s.head, text.String(), s.tail)
}

// largest returns a text of the shape that is within 2% of the limits.
func (s shape) largest() string {
	fits := func(repeats int) bool {
		_, err := analysis.Open(s.text(repeats), analysis.Options{})
		return err == nil
	}
	low, high := 1, 2
	for fits(high) {
		low, high = high, 4*high
	}
	for high-low > 1+low/50 {
		if middle := (low + high) / 2; fits(middle) {
			low = middle
		} else {
			high = middle
		}
	}
	return s.text(low)
}

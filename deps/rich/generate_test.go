package rich_test

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/model"
)

// This file makes up expressions together with their meaning, which it takes from the
// dialects' definitions and not from the package.

// A situation is a world, with one version of each package that is installed.
type situation struct {
	world     deps.World
	installed map[string]float64
}

// A value is the result of an expression. One that its restrictions drop is skipped.
type value uint8

const (
	no value = iota
	yes
	skipped
)

func valueOf(holds bool) value {
	if holds {
		return yes
	}
	return no
}

type sample struct {
	text string
	in   func(situation) value
}

func (s sample) GoString() string { return s.text }

func pick[T any](t *rapid.T, choices ...T) T { return rapid.SampledFrom(choices).Draw(t, "choice") }

func negated(text string, inner sample) sample {
	return sample{text, func(s situation) value { return [...]value{yes, no, skipped}[inner.in(s)] }}
}

// combined is "or" if decisive is yes, and "and" if it is no.
func combined(format, separator string, decisive value, parts ...sample) sample {
	texts := make([]string, len(parts))
	for i, part := range parts {
		texts[i] = part.text
	}
	return sample{fmt.Sprintf(format, strings.Join(texts, separator)), func(s situation) value {
		result := skipped
		for _, part := range parts {
			if v := part.in(s); v == decisive {
				return v
			} else if v != skipped {
				result = v
			}
		}
		return result
	}}
}

func onlyWhen(text string, inner sample, condition func(deps.World) bool) sample {
	return sample{text, func(s situation) value {
		if !condition(s.world) {
			return skipped
		}
		return inner.in(s)
	}}
}

func several(t *rapid.T, depth int, draw func(*rapid.T, int) sample) []sample {
	parts := make([]sample, pick(t, 2, 2, 3))
	for i := range parts {
		parts[i] = draw(t, depth-1)
	}
	return parts
}

func installedAs(text, name string, fits func(float64) bool) sample {
	return sample{text, func(s situation) value {
		v, installed := s.installed[name]
		return valueOf(installed && fits(v))
	}}
}

func drawName(t *rapid.T) string { return pick(t, "aa", "aa", "bb") }

func barePackage(t *rapid.T) sample {
	name := pick(t, "aa", "bb", "cc")
	return installedAs(name, name, func(float64) bool { return true })
}

// drawBound returns an operator, with "<" and ">" strict, a version and what they admit.
func drawBound(t *rapid.T, name string, operators ...string) (string, int, func(float64) bool) {
	op, number := pick(t, operators...), 1
	if name == "aa" {
		number = pick(t, 1, 2)
	}
	return op, number, func(v float64) bool {
		return strings.Contains(op, [...]string{"<", "=", ">"}[1+cmp.Compare(v, float64(number))]) != (op == "!=")
	}
}

func drawArches(t *rapid.T) (string, func(deps.World) bool) {
	sign := pick(t, "", "!")
	terms := rapid.SliceOfN(rapid.SampledFrom([]string{sign + "amd64", sign + "i386", sign + "any-i386", sign + "linux-any"}), 1, 2).Draw(t, "arches")
	return "[" + strings.Join(terms, " ") + "]", func(w deps.World) bool { return model.Applies(deps.Relation{Arches: terms}, w) }
}

func drawProfile(t *rapid.T) (string, func(deps.World) bool) {
	sign, name := pick(t, "", "!"), pick(t, "p1", "p2")
	return sign + name, func(w deps.World) bool { return slices.Contains(w.Profiles, name) == (sign == "") }
}

// sometimesRestricted adds today's restrictions.
func sometimesRestricted(t *rapid.T, s sample) sample {
	if pick(t, false, false, false, true) {
		text, holds := drawArches(t)
		s = onlyWhen(s.text+" "+text, s, holds)
	}
	if pick(t, false, false, false, false, true) {
		text, holds := drawProfile(t)
		s = onlyWhen(s.text+" <"+text+">", s, holds)
	}
	return s
}

func drawDpkg(t *rapid.T, depth int) sample {
	switch kind := rapid.IntRange(0, 4+6*min(depth, 1)).Draw(t, "kind"); kind {
	case 0, 1:
		return sometimesRestricted(t, barePackage(t))
	case 2, 3:
		name, operators := drawName(t), []string{"<<", "<", "<=", "=", "!=", ">=", ">", ">>"}
		op, number, first := drawBound(t, name, operators...)
		text, second := fmt.Sprint(op, " ", number), first
		if kind == 3 {
			op, number, second = drawBound(t, name, operators...)
			text += fmt.Sprint(", ", op, " ", number)
		}
		return sometimesRestricted(t, installedAs(name+" ("+text+")", name, func(v float64) bool { return first(v) && second(v) }))
	case 4:
		text, holds := drawArches(t)
		return sample{text, func(s situation) value { return valueOf(holds(s.world)) }}
	case 5, 6:
		inner := drawDpkg(t, depth-1)
		return negated("!"+inner.text, inner)
	case 7, 8:
		return sometimesRestricted(t, combined("(%s)", ", ", no, several(t, depth, drawDpkg)...))
	}
	return combined("(%s)", " | ", yes, several(t, depth, drawDpkg)...)
}

func rpmBounded(t *rapid.T, name string) sample {
	op, number, fits := drawBound(t, name, "<", "<=", "=", ">=", ">")
	return installedAs(fmt.Sprint(name, " ", op, " ", number), name, fits)
}

func drawRPM(t *rapid.T, depth int) sample {
	spell := pick(t, strings.ToLower, strings.ToUpper)
	switch rapid.IntRange(0, 3+6*min(depth, 1)).Draw(t, "kind") {
	case 0:
		return barePackage(t)
	case 1:
		return sometimesRestricted(t, rpmBounded(t, drawName(t)))
	case 2:
		return combined("(%s)", spell(" with "), no, rpmBounded(t, "aa"), rpmBounded(t, "aa"))
	case 3:
		excluded := rpmBounded(t, "aa")
		return combined("(%s)", spell(" without "), no, rpmBounded(t, "aa"), negated(excluded.text, excluded))
	case 4:
		inner := drawRPM(t, depth-1)
		return negated(spell("(not ")+inner.text+")", inner)
	case 5:
		return combined("(%s)", spell(" and "), no, several(t, depth, drawRPM)...)
	case 6:
		return combined("(%s)", spell(" or "), yes, several(t, depth, drawRPM)...)
	case 7:
		then, condition := drawRPM(t, depth-1), drawRPM(t, depth-1)
		return combined("(%s)", spell(" if "), yes, then, negated(condition.text, condition))
	}
	keyword, first, condition, last := pick(t, " if ", " unless "), drawRPM(t, depth-1), drawRPM(t, depth-1), drawRPM(t, depth-1)
	return sample{"(" + first.text + spell(keyword) + condition.text + spell(" else ") + last.text + ")", func(s situation) value {
		if (condition.in(s) != no) == (keyword == " if ") {
			return valueOf(first.in(s) != no)
		}
		return valueOf(last.in(s) != no)
	}}
}

// gentooSet reads left to right: a bound narrows, a version adds, and "!" takes away.
func gentooSet(t *rapid.T) sample {
	var terms []string
	fits := func(float64) bool { return true }
	for i := range pick(t, 1, 2, 3) {
		op, number, matches := drawBound(t, "aa", "<", "<=", "=", "=", ">=", ">")
		term, before := fmt.Sprint(op, number), fits
		if op == "=" && pick(t, false, true) {
			term, matches = fmt.Sprint(number, "*"), func(v float64) bool { return int(v) == number }
		}
		switch {
		case pick(t, false, false, true):
			term, fits = "!"+term, func(v float64) bool { return before(v) && !matches(v) }
		case op == "=" && i > 0:
			fits = func(v float64) bool { return before(v) || matches(v) }
		default:
			fits = func(v float64) bool { return before(v) && matches(v) }
		}
		terms = append(terms, term)
	}
	return installedAs("dev-libs/aa[ "+strings.Join(terms, " ")+" ]", "aa", fits)
}

func drawGentoo(t *rapid.T, depth int) sample {
	switch rapid.IntRange(0, 2+6*min(depth, 1)).Draw(t, "kind") {
	case 0:
		return barePackage(t)
	case 1:
		name := drawName(t)
		op, number, fits := drawBound(t, name, "<", "<=", "=", ">=", ">")
		return installedAs(fmt.Sprint(op, "dev-libs/", name, "-", number), name, fits)
	case 2:
		return gentooSet(t)
	case 3:
		inner := drawGentoo(t, 0)
		return negated("!"+inner.text, inner)
	case 4, 5:
		flag, holds := drawProfile(t)
		inner := drawGentoo(t, depth-1)
		return onlyWhen(flag+"? ( "+inner.text+" )", inner, holds)
	case 6:
		return combined("|| ( %s )", " ", yes, several(t, depth, drawGentoo)...)
	case 7:
		return combined("( %s )", " ", no, several(t, depth, drawGentoo)...)
	}
	either := combined("%s", " | ", yes, several(t, depth, drawGentoo)...)
	return combined("[ %s ]", " & ", no, either, drawGentoo(t, depth-1))
}

func drawProfiles(t *rapid.T, depth int) sample {
	if depth > 1 && pick(t, false, true) {
		return combined("%s", " | ", yes, several(t, depth, drawProfiles)...)
	}
	s := barePackage(t)
	for range pick(t, 1, 2, 3) {
		if pick(t, false, false, true) {
			text, holds := drawArches(t)
			s = onlyWhen(s.text+" "+text, s, holds)
			continue
		}
		sign, names := pick(t, "", "!"), pick(t, []string{"p1"}, []string{"p2"}, []string{"p1", "p2"})
		form := pick(t, [4]string{"<", "", " ", ">"}, [4]string{"<", "", ", ", ">"}, [4]string{"<", "profile.", " ", ">"}, [4]string{"[", "profile:", " ", "]"})
		prefix := sign + form[1]
		s = onlyWhen(s.text+" "+form[0]+prefix+strings.Join(names, form[2]+prefix)+form[3], s, func(w deps.World) bool {
			return slices.ContainsFunc(names, func(name string) bool { return slices.Contains(w.Profiles, name) }) == (sign == "")
		})
	}
	return s
}

var dialects = []rich.Dialect{rich.DpkgExtended, rich.RPM, rich.Gentoo, rich.Profiles2013}

// samples generates a list of one or two expressions.
func samples(d rich.Dialect) *rapid.Generator[[]sample] {
	draw := [...]func(*rapid.T, int) sample{drawDpkg, drawRPM, drawGentoo, drawProfiles}[d]
	return rapid.SliceOfN(rapid.Custom(func(t *rapid.T) sample { return draw(t, pick(t, 2, 2, 1, 3)) }), 1, 2)
}

// listed joins items as their dialect does.
func listed(d rich.Dialect, decisive value, items []sample) sample {
	if d == rich.Gentoo {
		return combined("%s", " ", decisive, items...)
	}
	return combined("%s", ", ", decisive, items...)
}

// plainList generates a field in today's syntax, to stand around an expression.
func plainList(t *rapid.T, maxAlternatives int) string {
	var clauses []string
	for range pick(t, 0, 1, 2) {
		alternatives := make([]string, pick(t, 1, 1, maxAlternatives))
		for i := range alternatives {
			text := pick(t, "aa", "bb", "cc", "aa (>= 1)", "aa (<< 2)", "aa (>> 2)", "aa (= 1)", "bb (<< 1)")
			alternatives[i] = sometimesRestricted(t, sample{text: text}).text
		}
		clauses = append(clauses, strings.Join(alternatives, " | "))
	}
	return strings.Join(clauses, ", ")
}

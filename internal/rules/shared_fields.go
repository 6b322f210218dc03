package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// maxGuesses bounds the fields or items that get a suggestion or a fix, each of which
// costs a search or a pass over the stanza.
const maxGuesses = 200

// usualName keeps messages the same whatever the case of a name.
func usualName(f *control.Field) string {
	if f.Spec != nil {
		return f.Spec.Name
	}
	return f.Name
}

// cutExtension splits a name after its X[SBC]*- prefix, which is empty if it has none.
func cutExtension(name string) (prefix, rest string) {
	if name[0] == 'X' || name[0] == 'x' {
		if rest, found := strings.CutPrefix(strings.TrimLeft(name[1:], "SBCsbc"), "-"); found {
			return name[:len(name)-len(rest)], rest
		}
	}
	return "", name
}

func isExtension(f *control.Field) bool {
	prefix, _ := cutExtension(f.Name)
	return prefix != ""
}

// meansField reports whether dpkg takes f for a field, as it takes XC-Package-Type for Package-Type.
func meansField(f *control.Field, name string) bool {
	prefix, rest := cutExtension(f.Name)
	return len(prefix) != len("X-") && strings.EqualFold(rest, name)
}

func belongs(f *control.Field, role control.Role) bool { return f.Spec != nil && role.Is(f.Spec.Roles) }

// literalField returns a field whose value can be judged as it stands, or nil.
func literalField(p *Pass, name string) *control.Field {
	if f := p.Field(name); f != nil && isLiteral(p, f) {
		return f
	}
	return nil
}

// isLiteral reports whether the value of f can be checked as written. It cannot if it holds a
// placeholder, or if another rule reports the field as empty, broken, misplaced, multi-line or not one word.
func isLiteral(p *Pass, f *control.Field) bool { return isWellFormed(p, f) && !placeholder.In(f.Value) }

// isWellFormed is [isLiteral], but allows substvars.
func isWellFormed(p *Pass, f *control.Field) bool {
	if f.Value == "" || f.Broken || !belongs(f, p.Role) || repeatsName(f) || hasSeveralWords(p, f) {
		return false
	}
	_, runsOn := runOnLine(f)
	return !runsOn && !mayHoldToken(p, f)
}

// hasInSomeForm reports whether a field is there, perhaps with a prefix or by mistake.
func hasInSomeForm(s *control.Stanza, name string) bool {
	return slices.ContainsFunc(s.Fields, func(f control.Field) bool { return meansField(&f, name) }) || hasByMistake(s, name)
}

// hasByMistake reports whether a field is there but misspelt or indented, which have findings of their own.
func hasByMistake(s *control.Stanza, name string) bool {
	for i := range s.Fields[:min(len(s.Fields), maxGuesses)] {
		f := &s.Fields[i]
		if f.Spec == nil && meantField(f, s.Role) == name {
			return true
		}
		if line, runsOn := runOnLine(f); runsOn && startsAsField(line.Text, name) {
			return true
		}
	}
	return false
}

// startsAsField reports whether a text, after any indent, starts with a name and a colon.
func startsAsField(text, name string) bool {
	text = strings.TrimLeft(text, " \t")
	return len(text) > len(name) && text[len(name)] == ':' && strings.EqualFold(text[:len(name)], name)
}

// headOf is where a finding about a whole stanza goes.
func headOf(s *control.Stanza) Span { return s.Fields[0].NameSpan() }

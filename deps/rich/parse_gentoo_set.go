package rich

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/version"
)

// Gentoo's version sets:
//
//	set     = operand {("|" | "&") operand}
//	operand = "(" set ")" | term {term}
//	term    = ["!"] [operator] version ["*"]
//
// "&" asks for an installed version from each side, so it is not an intersection.

func (p *parser) versionSets(name string) *node {
	return p.leftToRight(func() *node {
		if p.accept("(") {
			return p.enclosed(")", func() *node { return p.versionSets(name) })
		}
		return p.versionTerms(name)
	})
}

// versionTerms reads left to right: a bound narrows the set, a version or a prefix
// adds to it, and "!" takes from it.
func (p *parser) versionTerms(name string) *node {
	n := packageIn(name, version.All())
	for count := 1; ; count++ {
		negated := p.accept("!")
		s, _ := p.operator()
		if p.atEnd() || !isDigit(p.text[p.pos]) {
			p.expected("a version")
		}
		start := p.pos
		versions := p.gentooVersions(n, s, p.word("a version", versionBytes+"*"), start)
		switch set := &n.pkg.versions; {
		case negated:
			*set = set.Intersect(versions.Complement())
		case count == 1, s.op != version.Any && s.op != version.Equal, s.text == "!=":
			*set = set.Intersect(versions)
		default:
			*set = set.Union(versions)
		}
		if p.limitTerms(count); p.atEnd() || strings.IndexByte("|&)]", p.text[p.pos]) >= 0 {
			return n
		}
	}
}

// gentooVersions returns what one term matches. If the version is not valid in Debian,
// it records a refusal in n.
func (p *parser) gentooVersions(n *node, s spelling, text string, start int) version.Set {
	prefix, starred := strings.CutSuffix(text, "*")
	if s.op == version.Any {
		s.op = version.Equal
	}
	versions := version.Matching(s.op, version.Version(text))
	if starred {
		prefix = strings.TrimSuffix(prefix, ".")
		if s.op != version.Equal || prefix == "" || !isDigit(prefix[len(prefix)-1]) {
			p.failAt(start, "`*` goes after a number, and with no operator but `=`")
			return versions
		}
		versions = version.Matching(version.GreaterEqual, version.Version(prefix+"~")).
			Intersect(version.Matching(version.Less, version.Version(successor(prefix)+"~")))
	} else if s.op != version.Less && s.op != version.GreaterEqual {
		p.note(revisionNote)
	}
	n.refuseBadVersion(version.Version(prefix))
	if s.text == "!=" {
		return versions.Complement()
	}
	return versions
}

// successor adds one to the number that ends s.
func successor(s string) string {
	kept := strings.TrimRight(s, "9")
	zeros := strings.Repeat("0", len(s)-len(kept))
	if last := len(kept) - 1; last >= 0 && isDigit(kept[last]) {
		return kept[:last] + string(rune(kept[last]+1)) + zeros
	}
	return kept + "1" + zeros
}

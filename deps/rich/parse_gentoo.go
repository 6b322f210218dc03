package rich

import (
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/lazy"
	"github.com/deps-lsp/deps-lsp/version"
)

// The gentoo dialect:
//
//	list = item {item}
//	item = ["!"] flag "?" "(" list ")" | "||" "(" list ")" | "(" list ")" | "!" item
//	     | "[" list {("|" | "&") list} "]"
//	     | [operator] [category "/"] name ["-" version ["*"]] [":" slot] ["[" set "]"]

// gentooField parses a whole field. It allows "|" and "&" without square brackets,
// except when detecting a dialect in a control file.
func (p *parser) gentooField() []*node {
	start := p.pos
	items := p.gentooList()
	if p.detecting || !p.sees("|") && !p.sees("&") {
		return items
	}
	p.pos = start
	return []*node{p.leftToRight(p.gentooAll)}
}

func (p *parser) gentooList() []*node {
	var items []*node
	everyItemForeign := true
	for {
		p.foreign = false
		items = append(items, p.gentooItem())
		everyItemForeign = everyItemForeign && p.foreign
		if p.atEnd() || p.sees(")") || p.sees("]") || p.sees("&") || p.sees("|") && !p.sees("||") {
			// A foreign item next to a plain one is more likely a typo, as in "aa || (bb)".
			p.foreign = everyItemForeign
			return items
		}
	}
}

func (p *parser) gentooAll() *node { return allOf(p.gentooList()...) }

// gentooGroup parses the parenthesised list after "||" or "flag?".
func (p *parser) gentooGroup(combine func(...*node) *node) *node {
	if !p.accept("(") {
		p.expected("`(`")
	}
	n := p.enclosed(")", func() *node { return combine(p.gentooList()...) })
	p.foreign = true
	return n
}

func (p *parser) gentooItem() *node {
	if flag, ok := p.useFlag(); ok {
		p.note("USE flags become build profiles of the same name; a package's own are called `pkg.SOURCE.NAME`.")
		return restricted(p.gentooGroup(allOf), leafForTerm(flag, profile))
	}
	switch {
	case p.accept("||"):
		return p.gentooGroup(anyOf)
	case p.accept("("):
		return p.enclosed(")", p.gentooAll)
	case p.accept("["):
		return p.enclosed("]", func() *node { return p.leftToRight(p.gentooAll) })
	case p.accept("!!"), p.accept("!"):
		return not(p.nested(p.gentooItem))
	}
	return p.gentooAtom()
}

func (p *parser) useFlag() (string, bool) {
	p.skipSpace()
	start := p.pos
	if p.seesAdjacent("!") {
		p.pos++
	}
	end := p.wordEnd(termBytes)
	if end > p.pos && strings.HasPrefix(p.text[end:], "?") {
		p.pos = end + 1
		return p.text[start:end], true
	}
	p.pos = start
	return "", false
}

// leftToRight parses operands joined by "|" and "&", neither of which binds tighter.
func (p *parser) leftToRight(operand func() *node) *node {
	operands, joint := []*node{operand()}, orKind
	for {
		next := orKind
		if p.accept("&") {
			next = andKind
		} else if !p.accept("|") {
			return joined(joint, operands)
		}
		if next != joint && len(operands) > 1 {
			p.descend()
			operands = []*node{joined(joint, operands)}
		}
		operands, joint = append(operands, operand()), next
	}
}

var (
	nameAndVersion = lazy.Regexp(`^(.+)-(\d[\w.]*(?:-r\d+)?\*?)$`)
	// endsInVersion matches what Gentoo forbids in a name.
	endsInVersion = lazy.Regexp(`-\d+(?:\.\d+)*[a-z]?(?:_[a-z]+\d*)*(?:-r\d+)?$`)
	// gentooCategory distinguishes "dev-libs/aa" from "aa/bb" and "aa/unstable".
	gentooCategory = lazy.Regexp(
		`^(?:virtual|(?:acct|app|dev|games|gnome|gui|kde|mail|media|net|perl|sci|sys|www|x11|xfce)-[a-z0-9-]+)$`)
)

// gentooAtom parses one package, such as ">=dev-libs/aa-1.2:3[ssl]".
func (p *parser) gentooAtom() *node {
	start := p.pos
	anyRevision := p.accept("~")
	s, hasOperator := p.operator()
	word := p.word("a package name", termBytes+"/*")
	category, name, found := strings.Cut(word, "/")
	if !found {
		category, name = "", word
	}

	var n *node
	match := nameAndVersion().FindStringSubmatch(name)
	switch wantsVersion := hasOperator || anyRevision || strings.HasSuffix(name, "*"); {
	case name == "":
		p.failAt(start, "`%.60s` lacks a package name after the `/`", word)
		return &node{}
	case wantsVersion && match == nil:
		p.failAt(start, "`%.60s` lacks a version, as in `>=dev-libs/glib-1.2`", word)
		return &node{}
	case anyRevision:
		n = packageIn(match[1], version.Matching(version.GreaterEqual, version.Version(match[2])))
		n = allOf(n, opaque("its upstream version is "+match[2],
			fmt.Sprintf("no Debian relation matches just the revisions of `%s`", match[2]),
			fmt.Sprintf("write a range, such as `(>= %[1]s)` with `(<< %[1]s.0~)`", match[2])))
	case wantsVersion:
		n = packageIn(match[1], version.Set{})
		n.pkg.versions = p.gentooVersions(n, s, match[2], start)
	case category != "" && endsInVersion().MatchString(name):
		p.failAt(start, "`%.60s` lacks an operator, as in `>=dev-libs/glib-1.2`", word)
		return &node{}
	default:
		n = packageIn(name, version.All())
	}

	p.foreign = match != nil && (hasOperator || anyRevision) || gentooCategory().MatchString(category)
	n = p.gentooSuffixes(n, name, category != "", !hasOperator && !anyRevision)
	if category != "" {
		p.note("Gentoo categories are dropped.")
		n.walk(func(leaf *node) { leaf.category = category })
	}
	return n
}

// gentooSuffixes parses a slot, and a version set or a list of USE flags.
func (p *parser) gentooSuffixes(n *node, name string, hasCategory, mayHaveSet bool) *node {
	var extras []*node
	if start := p.pos; p.seesAdjacent(":") {
		p.pos = p.wordEnd(nameBytes + "/*=")
		if slot := p.text[start+1 : p.pos]; slot == "=" || slot == "*" {
			p.note("The slot operators `:=` and `:*` accept any slot, and are dropped.")
		} else {
			extras = append(extras, opaque("it is in slot "+slot, fmt.Sprintf("Debian has no slots such as `:%s`", slot),
				"name the Debian package for that series, which usually has the number in its name"))
		}
	}

	if open := p.pos; p.seesAdjacent("[") {
		p.pos++
		if hasCategory && p.seesUseDependency() {
			p.pos = p.wordEnd(termBytes + ",!?=()")
			flags := p.text[open+1 : p.pos]
			p.close(open, "]")
			extras = append(extras, opaque("it is built with "+flags,
				fmt.Sprintf("no relation can ask how a package was built, as `[%s]` does", flags),
				"name the Debian package that has the feature"))
		} else if mayHaveSet && !strings.HasSuffix(name, "*") {
			n, p.foreign = p.enclosed("]", func() *node { return p.versionSets(name) }), true
		} else {
			p.failAt(open, "a package takes a version or a version set, not both")
		}
	}
	return allOf(append([]*node{n}, extras...)...)
}

func (p *parser) seesUseDependency() bool {
	rest := strings.TrimLeft(p.text[p.pos:], "!-")
	return rest != "" && (isLetter(rest[0]) || rest[0] == '$')
}

package rich

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/lazy"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

const (
	maxDepth = 64
	// maxTerms bounds the lists whose members are compared with one another.
	maxTerms = 512
)

// A parser holds the state that all dialects share. An error moves it to the end of
// the text, so that every loop stops; the caller then discards the result.
type parser struct {
	text    string
	pos     int
	depth   int
	err     *deps.SyntaxError
	tooDeep bool
	notes   []string
	// detecting is set if the text is from a control file, where typos are more likely than dialects.
	detecting bool
	// foreign is set once something was read that is neither Debian's syntax nor a typo in it.
	foreign bool
}

func (p *parser) expression(d Dialect) *Expr {
	var items []*node
	switch d {
	case DpkgExtended:
		items = p.commaList(p.dpkgChoice)
	case RPM:
		items = p.rpmList()
	case Gentoo:
		items = p.gentooField()
	case Profiles2013:
		items = p.commaList(p.profilesClause)
	}
	if !p.atEnd() {
		p.expected("the end of the expression")
	}
	return &Expr{dialect: d, items: items, notes: p.notes}
}

// commaList allows a comma after the last item, as a control file does.
func (p *parser) commaList(item func() *node) []*node {
	items := []*node{item()}
	for p.accept(",") && !p.atEnd() {
		items = append(items, item())
	}
	return items
}

// separated reads one item or more, with a separator between them.
func separated[T any](p *parser, separator string, item func() T) []T {
	items := []T{item()}
	for p.accept(separator) {
		items = append(items, item())
	}
	return items
}

var (
	hardLabel  = `(?:Pre-|Build-)?Depends(?:-Arch|-Indep)?|(?:Build)?Requires(?:\([a-z,]+\))?`
	unionLabel = `(?:Build-?)?Conflicts(?:-Arch|-Indep)?`
	fieldLabel = lazy.Regexp(`^(?:` + hardLabel + `|(Recommends|Suggests)|(` + unionLabel + `)):`)
	otherLabel = lazy.Regexp(`^[A-Z][A-Za-z-]*:\s`)
	assignment = lazy.Regexp(`^[A-Z_]*DEPEND\+?=(["'])`)
)

// unwrap skips a pasted field name or shell assignment, and returns the kind of field.
func (p *parser) unwrap() Field {
	p.skipSpace()
	rest := p.text[p.pos:]
	if match := assignment().FindStringSubmatch(rest); match != nil {
		p.pos += len(match[0])
		inside, closed := strings.CutSuffix(strings.TrimRight(rest[len(match[0]):], spaces), match[1])
		if p.text = p.text[:p.pos+len(inside)]; !closed {
			p.failAt(p.pos-1, "this quotation mark is never closed")
		}
		return Hard
	}

	match := fieldLabel().FindStringSubmatch(rest)
	if match == nil {
		if label := otherLabel().FindString(rest); label != "" {
			p.failAt(p.pos, "the label `%s` is not recognized; give its value alone", strings.TrimSpace(label))
		}
		return Hard
	}
	p.pos += len(match[0])
	switch {
	case match[1] != "":
		return Soft
	case match[2] != "":
		return Union
	}
	return Hard
}

func (p *parser) failAt(pos int, format string, args ...any) {
	if p.err == nil {
		p.err = &deps.SyntaxError{Span: deps.Span{Start: pos, End: min(pos+1, len(p.text))}, Message: fmt.Sprintf(format, args...)}
	}
	p.pos = len(p.text)
}

func (p *parser) expected(what string) {
	if p.atEnd() {
		p.failAt(p.pos, "expected %s, but the text ends", what)
		return
	}
	found := p.text[p.pos:p.wordEnd(nameBytes)]
	if found == "" {
		r, _ := utf8.DecodeRuneInString(p.text[p.pos:])
		found = string(r)
	}
	p.failAt(p.pos, "expected %s, not `%.40s`", what, found)
}

func (p *parser) note(text string) {
	if !slices.Contains(p.notes, text) {
		p.notes = append(p.notes, text)
	}
}

// descend enters a level of nesting. The caller leaves it by restoring p.depth.
func (p *parser) descend() {
	if p.depth++; p.depth > maxDepth && p.err == nil {
		p.tooDeep = true
		p.failAt(p.pos-1, "the expression nests more than %d levels deep", maxDepth)
	}
}

// nested parses something one level down.
func (p *parser) nested(parse func() *node) *node {
	depth := p.depth
	p.descend()
	n := parse()
	p.depth = depth
	return n
}

// enclosed parses what lies between the bracket just accepted and its closer.
func (p *parser) enclosed(closer string, parse func() *node) *node {
	open := p.pos - 1
	n := p.nested(parse)
	p.close(open, closer)
	return n
}

func (p *parser) close(open int, closer string) {
	switch {
	case p.accept(closer), p.err != nil:
	case p.atEnd():
		p.failAt(open, "this `%c` is never closed", p.text[open])
	default:
		p.expected("`" + closer + "`")
	}
}

func (p *parser) limitTerms(count int) {
	if count > maxTerms {
		p.failAt(p.pos, "this list has more than %d terms", maxTerms)
	}
}

const spaces = " \t\r\n\f\v"

func (p *parser) skipSpace() {
	for p.pos < len(p.text) {
		switch c := p.text[p.pos]; {
		case strings.IndexByte(spaces, c) >= 0:
			p.pos++
		case c == '#' && p.pos > 0 && p.text[p.pos-1] == '\n':
			line, _, _ := strings.Cut(p.text[p.pos:], "\n")
			p.pos += len(line)
		default:
			return
		}
	}
}

func (p *parser) atEnd() bool {
	p.skipSpace()
	return p.pos == len(p.text)
}

// seesAdjacent reports whether token comes next, with no space before it.
func (p *parser) seesAdjacent(token string) bool { return strings.HasPrefix(p.text[p.pos:], token) }

// sees skips white space, and reports whether token comes next.
func (p *parser) sees(token string) bool {
	p.skipSpace()
	return p.seesAdjacent(token)
}

// accept consumes token if it comes next, and reports whether it did.
func (p *parser) accept(token string) bool {
	if !p.sees(token) {
		return false
	}
	p.pos += len(token)
	return true
}

// These are the bytes, besides letters and digits, that each kind of word may hold.
// They allow more than Debian does, so that Lower can name the invalid word in its refusal.
const (
	nameBytes    = "+-._:"
	termBytes    = "+-._"
	versionBytes = "+-._:~^"
)

func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

// wordEnd returns the end of the word at p.pos. Placeholders and RPM macros are part of it.
func (p *parser) wordEnd(others string) int {
	end := p.pos
	for end < len(p.text) {
		c := p.text[end]
		n := max(placeholder.Len(p.text[end:]), macroLen(p.text[end:]))
		if n == 0 && !isDigit(c) && !isLetter(c) && strings.IndexByte(others, c) < 0 {
			break
		}
		end += max(n, 1)
	}
	return end
}

var macro = lazy.Regexp(`^%\{[?\w]{1,64}\}`)

func macroLen(s string) int {
	if s[0] != '%' {
		return 0
	}
	return len(macro().FindString(s))
}

func (p *parser) word(what, others string) string {
	p.skipSpace()
	start, end := p.pos, p.wordEnd(others)
	if start == end {
		p.expected(what)
		return ""
	}
	p.pos = end
	return p.text[start:end]
}

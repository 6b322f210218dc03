package rich

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/version"
)

// The rpm dialect:
//
//	list    = chain {[","] chain}
//	chain   = operand {"and" operand} | operand {"or" operand} | operand {"with" operand}
//	        | operand "without" operand | operand ("if" | "unless") operand ["else" chain]
//	operand = "(" chain ")" | "not" operand | name [operator version]
//
// People mix it with Debian's syntax, so "|", "(>= 1)" and restrictions are read too.

var rpmKeywords = []string{"and", "or", "if", "unless", "else", "with", "without", "not"}

const rpmNameBytes = nameBytes + "/"

func (p *parser) rpmList() []*node {
	items := []*node{p.rpmChain()}
	// In a control file, words side by side are a missing comma or stray prose.
	for (p.accept(",") || !p.detecting) && !p.atEnd() {
		items = append(items, p.rpmChain())
	}
	return items
}

// nextKeyword returns the keyword that comes next, in lower case, or "".
func (p *parser) nextKeyword() string {
	if p.sees("|") && !p.sees("||") {
		return "or"
	}
	word := p.text[p.pos:p.wordEnd(rpmNameBytes)]
	if i := slices.IndexFunc(rpmKeywords, func(k string) bool { return strings.EqualFold(k, word) }); i >= 0 {
		return rpmKeywords[i]
	}
	return ""
}

func (p *parser) keyword(keyword string) bool {
	if p.nextKeyword() != keyword {
		return false
	}
	if !p.accept("|") {
		p.pos, p.foreign = p.pos+len(keyword), true
	}
	return true
}

func (p *parser) rpmChain() *node {
	operands := []*node{p.rpmOperand()}
	keyword := p.nextKeyword()
	if keyword == "" || keyword == "not" || keyword == "else" {
		return operands[0]
	}

	repeats := keyword == "and" || keyword == "or" || keyword == "with"
	for (repeats || len(operands) == 1) && p.keyword(keyword) {
		operands = append(operands, p.rpmOperand())
	}
	if (keyword == "if" || keyword == "unless") && p.keyword("else") {
		operands = append(operands, p.nested(p.rpmChain))
	}
	if next := p.nextKeyword(); next != "" {
		p.failAt(p.pos, "`%s` cannot follow `%s` without parentheses to say which comes first", next, keyword)
	}
	return rpmOperator(keyword, operands)
}

// rejectedRPMSyntax pairs the spellings that RPM considered with the ones it adopted.
// Longer spellings come before their prefixes.
var rejectedRPMSyntax = [][2]string{
	{"??", "A if B"}, {"?", "A if B"}, {"->", "A if B"}, {"<-", "A if B"}, {"then ", "A if B"}, {"THEN ", "A if B"},
	{"&&", "A and B"}, {"&", "A and B"}, {"||", "A or B"},
}

// rpmGroup parses what lies between parentheses.
func (p *parser) rpmGroup() *node {
	n := p.rpmChain()
	for _, pair := range rejectedRPMSyntax {
		if p.sees(pair[0]) {
			p.failAt(p.pos, "RPM has no `%s`: it writes `(%s)`", strings.TrimSpace(pair[0]), pair[1])
		}
	}
	return n
}

func rpmOperator(keyword string, operands []*node) *node {
	switch {
	case keyword == "and":
		return allOf(operands...)
	case keyword == "or":
		return anyOf(asChoices(operands)...)
	case keyword == "if":
		return operator(ifKind, operands...)
	case keyword == "unless" && len(operands) == 3:
		return operator(ifKind, operands[2], operands[1], operands[0])
	case keyword == "unless":
		return operator(unlessKind, operands...)
	}
	return onePackage(keyword, operands)
}

// onePackage builds "with" or "without", whose operands must be met by a single package.
// If they all have one name, that is plain "and" or "and not". Otherwise it depends on
// what each package provides, which Debian cannot express.
func onePackage(keyword string, operands []*node) *node {
	var names []string
	allOf(operands...).walk(func(n *node) {
		if n.kind == packageKind && len(names) < 2 && !slices.Contains(names, n.pkg.name) {
			names = append(names, n.pkg.name)
		}
	})
	if len(names) < 2 {
		if keyword == "without" {
			operands[1] = not(operands[1])
		}
		return allOf(operands...)
	}

	words := "one package provides them all"
	if keyword == "without" {
		operands, words = operands[:1], "the package that provides it is not also "+describe(operands[1], false)
	}
	return allOf(append(operands, opaque(words,
		fmt.Sprintf("`%s` asks whether one package provides both `%s` and `%s`, which no relation can", keyword, names[0], names[1]),
		"name the real package that you mean"))...)
}

func (p *parser) rpmOperand() *node {
	switch {
	case p.accept("("):
		return p.enclosed(")", p.rpmGroup)
	// In a control file, a bare "not needed" is prose.
	case (p.depth > 0 || !p.detecting) && p.keyword("not"):
		return not(asChoices([]*node{p.nested(p.rpmOperand)})[0])
	case p.nextKeyword() != "":
		p.expected("a package name")
	}
	name := p.rpmName()
	return restricted(versioned(name, p.rpmBounds()), p.restrictions()...)
}

// rpmName parses a name, including the argument of a capability, as in "pkgconfig(glib-2.0)".
func (p *parser) rpmName() string {
	p.skipSpace()
	start := p.pos
	p.word("a package name", rpmNameBytes)
	for p.seesAdjacent("(") {
		open := p.pos
		p.pos++
		if p.pos = p.wordEnd(rpmNameBytes); !p.seesAdjacent(")") {
			p.pos = open
			break
		}
		p.pos++
	}
	return p.text[start:p.pos]
}

var rpmOperators = []spelling{{"==", version.Equal}, {"=>", version.GreaterEqual}, {"=<", version.LessEqual}}

func (p *parser) rpmBounds() []bound {
	start := p.pos
	if p.accept("(") {
		_, isBound := p.operator()
		if p.pos = start; isBound {
			return p.bounds(false)
		}
		return nil
	}

	s, ok := p.rpmComparison()
	if !ok {
		return nil
	}
	if !p.atEnd() && (isLetter(p.text[p.pos]) || p.seesAdjacent("!") || p.seesAdjacent("-")) && (s.text == "<" || p.detecting) {
		p.pos = start // A profile list, or no version at all.
		return nil
	}
	p.foreign = true
	b := p.boundAfter(s)
	if s.op != version.Less && s.op != version.GreaterEqual && !strings.ContainsAny(string(b.Version), "-$@") {
		p.note(revisionNote)
	}
	return []bound{b}
}

const revisionNote = "Debian compares the revision too: `1.2-1` is later than `1.2`, not equal to it."

func (p *parser) rpmComparison() (spelling, bool) {
	for _, s := range rpmOperators {
		if p.accept(s.text) {
			return s, true
		}
	}
	return p.operator()
}

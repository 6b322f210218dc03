package deps

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// Each method here returns false when it has reported an error that it cannot
// parse past. After a typo whose intent is clear, it reports the error and continues.

// relation parses one alternative and the space after it.
func (p *parser) relation(r *Relation) bool {
	start := p.pos
	p.pos = p.wordEnd(start, nameByte)
	for p.options.Tests && p.peek() == '@' {
		p.pos = p.wordEnd(p.pos+1, nameByte)
	}
	r.Name, r.Span = p.text[start:p.pos], Span{start, p.pos}
	p.record(NamePart, start, p.pos)
	if p.peek() == ':' && !p.qualifier(r) {
		return false
	}

	// Accept the bracketed parts in any order, so that a wrong order gets its own message.
	nameEnd := r.Span.End
	previous, ordered := ConstraintPart, true
	for {
		p.skipSpace()
		var kind PartKind
		var ok bool
		switch p.peek() {
		case '(':
			kind, ok = ConstraintPart, p.constraint(r)
		case '[':
			kind, ok = ArchListPart, p.archList(r)
		case '<':
			kind, ok = ProfileGroupPart, p.profileGroup(r)
		default:
			if !ordered {
				p.misordered(r, nameEnd)
			}
			return true
		}
		if !ok {
			return false
		}
		r.Span.End = p.pos
		ordered = ordered && kind >= previous
		previous = kind
	}
}

func (p *parser) qualifier(r *Relation) bool {
	colon := p.pos
	end := p.wordEnd(colon+1, archByte)
	if end == colon+1 || p.text[colon+1] == '-' {
		return p.badQualifier(r)
	}
	p.pos = end
	r.Qualifier, r.Span.End = p.text[colon+1:end], end
	p.record(QualifierPart, colon+1, end)
	if r.Qualifier == "native" && !p.options.Build && !p.options.Tests {
		p.fail(Span{colon, end}, "`:native` is allowed only in build and test dependencies",
			&Repair{"Remove :native", Span{colon, end}, ""})
	}
	return true
}

// opOrAny parses an operator. It returns Any if text is not one.
func opOrAny(text string) version.Op {
	op, _ := version.ParseOp(text)
	return op
}

// constraint parses "(op version)".
func (p *parser) constraint(r *Relation) bool {
	open := p.pos
	if r.Op != version.Any {
		return p.secondConstraint(r)
	}
	p.pos++
	p.skipSpace()

	opSpan := Span{p.pos, p.runEnd(p.pos, operatorByte)}
	op := opOrAny(p.text[opSpan.Start:opSpan.End])
	p.pos = opSpan.End
	p.skipSpace()
	if op == version.Any || classes[p.peek()]&operatorByte != 0 && p.peek() != '~' {
		if opSpan.Start == opSpan.End && placeholder.Len(p.text[p.pos:]) > 0 {
			return p.placeholderConstraint(open)
		}
		if op = p.badOperator(open, opSpan); op == version.Any {
			return false
		}
	} else {
		r.ObsoleteOp = opSpan.End-opSpan.Start == 1 && op != version.Equal
		if p.options.Exact && op != version.Equal {
			p.fail(opSpan, "this field takes only an exact version, with `=`", &Repair{"Change to =", opSpan, "="})
		}
	}
	p.record(OperatorPart, opSpan.Start, opSpan.End)

	number := Span{p.pos, p.versionEnd()}
	if number.Start == number.End {
		return p.missingVersion(open)
	}
	if c := p.peek(); (c == '$' || c == '{') && placeholder.Len(p.text[p.pos:]) == 0 {
		return p.badSubstvar(')')
	}
	r.Op, r.Version = op, version.Version(p.text[number.Start:number.End])
	p.record(VersionPart, number.Start, number.End)
	if _, err := version.Parse(string(r.Version)); err != nil && !placeholder.In(string(r.Version)) {
		p.badVersion(number, err)
	}

	p.pos = number.End
	if p.skipSpace(); p.peek() == ')' {
		p.pos++
	} else if !p.unclosedConstraint(open, number) {
		return false
	}
	p.record(ConstraintPart, open, p.pos)
	return true
}

// versionEnd returns the end of the version at the current position. It includes bytes
// that are invalid in a version, so that the error message can name them.
func (p *parser) versionEnd() int {
	for end := p.pos; ; end++ {
		end = p.wordEnd(end, versionByte)
		switch c := p.byteAt(end); c {
		case ')', ',', '|', '(', '[', ']', '<', '>', '}':
			return end
		default:
			if end == len(p.text) || classes[c]&spaceByte != 0 || oddSpaceLen(p.text[end:]) > 0 && p.text[end-1] < 0x80 {
				return end
			}
		}
	}
}

// placeholderConstraint skips "(${x})", where the placeholder contains the operator too.
func (p *parser) placeholderConstraint(open int) bool {
	closer := p.closerOf(open)
	if closer < 0 {
		p.fail(Span{open, open + 1}, "this `(` is never closed", nil)
		return false
	}
	p.pos, p.verbatim = closer+1, true
	return true
}

// A termList describes one of the two bracketed lists of terms.
type termList struct {
	closer             byte
	termBytes          class
	listPart, termPart PartKind
	// name and term are for messages.
	name, term string
}

var (
	archTerms    = termList{']', archByte, ArchListPart, ArchPart, "architecture list", "an architecture"}
	profileTerms = termList{'>', profileByte, ProfileGroupPart, ProfilePart, "profile list", "a build profile"}
)

// mayStart reports whether a term may start with one of its bytes. dpkg lets only a profile start with "-".
func (list *termList) mayStart(c byte) bool { return c != '-' || list == &profileTerms }

func (p *parser) archList(r *Relation) bool {
	if r.Op == version.Any && p.constraintInWrongBrackets() {
		return false
	}
	if r.Arches != nil {
		p.fail(p.bracketed(p.pos), "a relation takes one architecture list; put all the architectures in the first", nil)
		return false
	}
	terms, ok := p.termList(&archTerms)
	r.Arches = terms
	return ok
}

func (p *parser) profileGroup(r *Relation) bool {
	if r.Name != "" && p.startsBareConstraint() {
		return p.bareConstraint(r.Span.End)
	}
	terms, ok := p.termList(&profileTerms)
	if len(terms) > 0 {
		p.groups = append(p.groups, terms)
		last := len(p.groups)
		r.Profiles = p.groups[last-1-len(r.Profiles) : last : last]
	}
	return ok
}

// termList parses a bracketed list of architectures or profiles.
func (p *parser) termList(list *termList) (terms []string, ok bool) {
	open, first := p.pos, len(p.terms)
	if p.terms == nil {
		groups := min(strings.Count(p.text[open:], " <"), maxPreallocated)
		p.terms, p.groups = make([]string, 0, groups+2), make(Formula, 0, groups+1)
	}

	p.pos++
	for lastEnd := p.pos; ; lastEnd = p.pos {
		p.skipSpace()
		start, name := p.pos, p.pos
		if p.peek() == '!' {
			name++
		}
		if end := p.wordEnd(name, list.termBytes); end > name && list.mayStart(p.text[name]) && (start > lastEnd || start == open+1) {
			p.terms = append(p.terms, p.text[start:end])
			p.record(list.termPart, start, end)
			p.pos = end
			continue
		}

		// No further term starts here, so the list must close.
		if last := len(p.terms); last > first {
			terms = p.terms[first:last:last]
		}
		if p.peek() != list.closer {
			return terms, p.badTermList(list, open, lastEnd)
		}
		p.pos++
		if terms == nil {
			p.fail(Span{open, p.pos}, "this "+list.name+" is empty", p.removal("Remove the empty list", Span{open, p.pos}))
		}
		p.record(list.listPart, open, p.pos)
		return terms, true
	}
}

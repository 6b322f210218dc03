package deps

import (
	"strings"
	"unicode"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/version"
)

// misspelledOperators maps common misspellings to Debian's operators.
var misspelledOperators = map[string]string{"=>": ">=", "=<": "<=", "==": "=", "===": "=", ">>=": ">=", "<<=": "<="}

// badOperator reports an invalid operator. If the intended one is clear, it returns
// that and leaves the position at the version. Otherwise it returns Any.
func (p *parser) badOperator(open int, opSpan Span) version.Op {
	if opSpan.Start == opSpan.End {
		return p.missingOperator(open)
	}

	// The operator may be split by a space, as in "> =".
	if end := p.runEnd(p.pos, operatorByte); end > p.pos {
		opSpan.End, p.pos = end, end
		p.skipSpace()
	}

	corrected := strings.Join(strings.Fields(p.text[opSpan.Start:opSpan.End]), "")
	if meant, ok := misspelledOperators[corrected]; ok {
		corrected = meant
	}
	op := opOrAny(corrected)
	switch {
	case op != version.Any:
		p.fail(opSpan, p.quote(opSpan)+" is not an operator: Debian writes `"+corrected+"`", p.rewrite("Change to "+corrected, opSpan, corrected))
	case corrected[0] == '!' && opSpan.End == opSpan.Start+1:
		p.wrongBrackets(open)
	default:
		p.fail(opSpan, p.quote(opSpan)+" is not an operator: use <<, <=, =, >= or >>", nil)
	}
	return op
}

// missingOperator is badOperator for parentheses that do not start with an operator.
func (p *parser) missingOperator(open int) version.Op {
	word := Span{p.pos, p.versionEnd()}
	switch c := p.peek(); {
	case c-'0' < 10:
		gap := Span{p.pos, p.pos}
		if p.blanksBefore(p.pos) == open+1 {
			gap.Start = open + 1
		}
		op := p.likeliestOperator()
		p.fail(word, "the version "+p.quote(word)+" needs an operator before it, such as `"+op+"`", &Repair{"Insert " + op, gap, op + " "})
		return opOrAny(op)
	case c == ')':
		empty := Span{open, p.pos + 1}
		p.fail(empty, "these parentheses are empty", p.removal("Remove them", empty))
	case classes[c]&alphanumeric != 0 && p.closerOf(open) > 0:
		p.wrongBrackets(open)
	case classes[c]&unusualByte != 0:
		p.unexpected("where an operator should be")
	default:
		p.fail(Span{open, open + 1}, "`(` must be followed by an operator and a version, as in `(>= 1.0)`", nil)
	}
	return version.Any
}

func (p *parser) likeliestOperator() string {
	if p.options.Exact {
		return "="
	}
	return ">="
}

// wrongBrackets reports parentheses that hold words, such as "(amd64)", instead of a constraint.
func (p *parser) wrongBrackets(open int) {
	span := p.bracketed(open)
	terms := strings.Fields(strings.Trim(p.text[span.Start:span.End], "()"))
	allArches := len(terms) > 0
	for _, term := range terms {
		allArches = allArches && arch.IsKnown(strings.TrimPrefix(term, "!"))
	}
	if corrected := "[" + strings.Join(terms, " ") + "]"; allArches {
		p.fail(span, "architectures go in square brackets", p.rewrite("Change to "+corrected, span, corrected))
	} else {
		p.fail(span, "parentheses hold an operator and a version, as in `(>= 1.0)`", nil)
	}
}

func (p *parser) missingVersion(open int) bool {
	p.fail(Span{open, max(p.blanksBefore(p.pos), p.bracketed(open).End)}, "the operator has no version after it", nil)
	return false
}

func (p *parser) badVersion(number Span, reason error) {
	if i := strings.IndexFunc(p.text[number.Start:number.End], func(r rune) bool { return r > unicode.MaxASCII }); i >= 0 {
		p.pos = number.Start + i
		p.unexpected("in a version")
		return
	}
	var repair *Repair
	corrected := strings.ReplaceAll(strings.Trim(strings.TrimLeft(p.text[number.Start:number.End], "vV"), `"'-`), "_", ".")
	if _, err := version.Parse(corrected); err == nil {
		repair = &Repair{"Change to " + corrected, number, corrected}
	}
	p.fail(number, p.quote(number)+" is not a valid version: "+reason.Error(), repair)
}

const oneConstraint = "a relation takes one version constraint; for a range, name the package twice"

// secondConstraint reports "aa (>= 1) (<< 2)". It suggests naming the package twice only
// where that keeps the meaning: in a dependency with no alternatives or restrictions.
func (p *parser) secondConstraint(r *Relation) bool {
	var repair *Repair
	if alone := !strings.Contains(p.clauseTextBefore(r), "|"); alone && !p.options.Union && !r.IsRestricted() {
		if after := p.runEnd(p.bracketed(p.pos).End, spaceByte); after == len(p.text) || p.text[after] == ',' {
			repair = &Repair{"Name the package twice", Span{r.Span.End, r.Span.End}, ", " + r.FullName()}
		}
	}
	p.fail(p.bracketed(p.pos), oneConstraint, repair)
	return false
}

// clauseTextBefore returns the text from the comma before r up to r.
func (p *parser) clauseTextBefore(r *Relation) string {
	return p.text[strings.LastIndexByte(p.text[:r.Span.Start], ',')+1 : r.Span.Start]
}

// unclosedConstraint reports a version that is not followed by ")". It returns true
// if parsing can continue.
func (p *parser) unclosedConstraint(open int, number Span) bool {
	closer := p.closerOf(open)
	next := p.runEnd(len(p.text)-len(strings.TrimLeft(p.text[p.pos:], ",|&")), spaceByte)
	for next < closer && p.startsComment(next) {
		next = p.runEnd(p.lineEnd(next), spaceByte)
	}

	// A closing bracket before the current position was inside a stray comment.
	closed := closer >= p.pos && p.text[closer] == ')'
	switch c := p.peek(); {
	case closed && classes[p.byteAt(next)]&operatorByte != 0 && p.groupCloser(next, closer) < 0:
		p.fail(Span{open, closer + 1}, oneConstraint, nil)
		return false
	case closed && !strings.ContainsAny(p.text[p.pos:closer], ",(|[<"):
		p.fail(Span{number.Start, closer}, "a version cannot contain white space", nil)
		return false
	case (c == ']' || c == '}') && p.byteAt(p.pos+1) == ')':
		p.unmatchedBracket()
		p.pos += 2
		return true
	case c == ']' || c == '>' || c == '}':
		here := Span{p.pos, p.pos + 1}
		p.pos++
		p.fail(here, "`(` is closed by `)`, not by "+p.quote(here), &Repair{"Change to )", here, ")"})
		return true
	}

	// Assume that ")" was left out, and parse again from the end of the version.
	p.pos = number.End
	p.forgetErrorsFrom(p.pos)
	p.fail(Span{open, number.End}, "missing `)` after the version", &Repair{"Insert )", Span{p.pos, p.pos}, ")"})
	return true
}

// forgetErrorsFrom discards the errors in text that is about to be parsed again.
func (p *parser) forgetErrorsFrom(pos int) {
	for len(p.errors) > 0 && len(p.errors) <= maxErrors && p.errors[len(p.errors)-1].Span.Start >= pos {
		p.errors = p.errors[:len(p.errors)-1]
	}
}

// startsBareConstraint reports whether an operator and a version, without parentheses, start here.
func (p *parser) startsBareConstraint() bool {
	end := p.runEnd(p.pos, operatorByte)
	number := p.runEnd(end, spaceByte)
	if end == p.pos || p.byteAt(number)-'0' >= 10 && p.byteAt(number) != '$' {
		return false
	}
	if op := p.text[p.pos:end]; op != "<" && op != "<!" {
		return true
	}
	// "<64bit>" and "<${profile}>" are profile lists.
	rest := p.text[number:min(len(p.text), number+maxLookahead)]
	stop := strings.IndexAny(rest, ">,|<()")
	return stop < 0 || rest[stop] != '>'
}

// constraintInWrongBrackets reports an error for "[>= 1]" or "{>= 1}" at the current
// position. It returns false if there is no such thing.
func (p *parser) constraintInWrongBrackets() bool {
	if c := p.byteAt(p.pos + 1); c != '<' && c != '=' && c != '>' {
		return false
	}
	span := p.bracketed(p.pos)
	corrected := "(" + strings.TrimRight(p.text[span.Start+1:span.End], "]})") + ")"
	if !p.parsesAfterName(corrected) {
		return false
	}
	p.fail(span, "a version constraint goes in parentheses", p.rewrite("Change to "+oneLine(corrected), span, corrected))
	return true
}

// bareConstraint reports a constraint without parentheses, as in "aa >= 1", and returns false.
func (p *parser) bareConstraint(relationEnd int) bool {
	op := p.text[p.pos:p.runEnd(p.pos, operatorByte)]
	start := p.pos
	p.pos = p.runEnd(p.pos+len(op), spaceByte)
	span := Span{start, p.versionEnd()}

	if meant, ok := misspelledOperators[op]; ok {
		op = meant
	} else if op == "<" || op == ">" {
		// This syntax comes from other package managers, where "<" and ">" are strict.
		op += op
	}

	var repair *Repair
	if corrected := "(" + op + " " + p.text[p.pos:span.End] + ")"; opOrAny(op) != version.Any {
		replaced := Span{relationEnd, span.End}
		if p.byteAt(span.End) == ')' {
			replaced.End++
		}
		repair = p.rewrite("Change to "+corrected, replaced, " "+corrected)
	}
	p.fail(span, "a version constraint goes in parentheses", repair)
	return false
}

// misordered reports a relation whose version, architectures and profiles are out of order.
func (p *parser) misordered(r *Relation, nameEnd int) {
	span := Span{p.runEnd(nameEnd, spaceByte), r.Span.End}
	var repair *Repair
	if !p.broken {
		repair = p.rewrite("Put them in order", Span{nameEnd, r.Span.End}, strings.TrimPrefix(r.String(), r.FullName()))
	}
	p.fail(span, "the order must be (version), then [architectures], then <profiles>", repair)
}

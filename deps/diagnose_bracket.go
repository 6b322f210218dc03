package deps

import (
	"strings"
	"unicode"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/version"
)

// misspeltOperators maps the habits of other languages to Debian's operators.
var misspeltOperators = map[string]string{"=>": ">=", "=<": "<=", "==": "=", "===": "=", ">>=": ">=", "<<=": "<="}

// badOperator reports what stands between "(" and the version. It returns the
// operator that was meant, with the position at the version, or Any.
func (p *parser) badOperator(open int, spelt Span) version.Op {
	if spelt.Start == spelt.End {
		return p.missingOperator(open)
	}
	if end := p.runEnd(p.pos, operatorByte); end > p.pos {
		spelt.End, p.pos = end, end
		p.skipSpace()
	}
	right := strings.Join(strings.Fields(p.text[spelt.Start:spelt.End]), "")
	if meant, ok := misspeltOperators[right]; ok {
		right = meant
	}
	op := opOrAny(right)
	switch {
	case op != version.Any:
		p.fail(spelt, p.quote(spelt)+" is not an operator: Debian writes `"+right+"`", p.rewrite("Change to "+right, spelt, right))
	case right[0] == '!' && spelt.End == spelt.Start+1:
		p.wrongBrackets(open)
	default:
		p.fail(spelt, p.quote(spelt)+" is not an operator: use <<, <=, =, >= or >>", nil)
	}
	return op
}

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

// wrongBrackets reports parentheses around words.
func (p *parser) wrongBrackets(open int) {
	span := p.bracketed(open)
	terms := strings.Fields(strings.Trim(p.text[span.Start:span.End], "()"))
	allArches := len(terms) > 0
	for _, term := range terms {
		allArches = allArches && arch.IsKnown(strings.TrimPrefix(term, "!"))
	}
	if right := "[" + strings.Join(terms, " ") + "]"; allArches {
		p.fail(span, "architectures go in square brackets", p.rewrite("Change to "+right, span, right))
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
	right := strings.ReplaceAll(strings.Trim(strings.TrimLeft(p.text[number.Start:number.End], "vV"), `"'-`), "_", ".")
	if _, err := version.Parse(right); err == nil {
		repair = &Repair{"Change to " + right, number, right}
	}
	p.fail(number, p.quote(number)+" is not a valid version: "+reason.Error(), repair)
}

const oneConstraint = "a relation takes one version constraint; for a range, name the package twice"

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

// unclosedConstraint reports what follows a version in place of ")".
func (p *parser) unclosedConstraint(open int, number Span) bool {
	closer := p.closerOf(open)
	next := p.runEnd(len(p.text)-len(strings.TrimLeft(p.text[p.pos:], ",|&")), spaceByte)
	for next < closer && p.startsComment(next) {
		next = p.runEnd(p.lineEnd(next), spaceByte)
	}
	// A closer that lies behind was inside a stray comment.
	closed := closer >= p.pos && p.text[closer] == ')'
	switch c := p.peek(); {
	case closed && classes[p.byteAt(next)]&operatorByte != 0 && p.groupCloser(next, closer) < 0:
		p.fail(Span{open, closer + 1}, oneConstraint, nil)
		return false
	case closed && !strings.ContainsAny(p.text[p.pos:closer], ",(|[<"):
		p.fail(Span{number.Start, closer}, "a version cannot hold white space", nil)
		return false
	case (c == ']' || c == '}') && p.byteAt(p.pos+1) == ')':
		p.closesNothing()
		p.pos += 2
		return true
	case c == ']' || c == '>' || c == '}':
		here := Span{p.pos, p.pos + 1}
		p.pos++
		p.fail(here, "`(` is closed by `)`, not by "+p.quote(here), &Repair{"Change to )", here, ")"})
		return true
	}
	p.pos = number.End
	p.forgetErrorsFrom(p.pos)
	p.fail(Span{open, number.End}, "missing `)` after the version", &Repair{"Insert )", Span{p.pos, p.pos}, ")"})
	return true
}

// forgetErrorsFrom undoes the reports on text that is about to be read again.
func (p *parser) forgetErrorsFrom(pos int) {
	for len(p.errors) > 0 && len(p.errors) <= mostErrors && p.errors[len(p.errors)-1].Span.Start >= pos {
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
	if spelt := p.text[p.pos:end]; spelt != "<" && spelt != "<!" {
		return true
	}
	// "<64bit>" and "<${profile}>" are profile lists.
	rest := p.text[number:min(len(p.text), number+lookahead)]
	stop := strings.IndexAny(rest, ">,|<()")
	return stop < 0 || rest[stop] != '>'
}

// bracketsConstraint reports a constraint in the brackets that open here, if they hold one.
func (p *parser) bracketsConstraint() bool {
	if c := p.byteAt(p.pos + 1); c != '<' && c != '=' && c != '>' {
		return false
	}
	span := p.bracketed(p.pos)
	right := "(" + strings.TrimRight(p.text[span.Start+1:span.End], "]})") + ")"
	if !p.parsesAfterName(right) {
		return false
	}
	p.fail(span, "a version constraint goes in parentheses", p.rewrite("Change to "+oneLine(right), span, right))
	return true
}

func (p *parser) bareConstraint(relationEnd int) bool {
	spelt := p.text[p.pos:p.runEnd(p.pos, operatorByte)]
	start := p.pos
	p.pos = p.runEnd(p.pos+len(spelt), spaceByte)
	span := Span{start, p.versionEnd()}
	if meant, ok := misspeltOperators[spelt]; ok {
		spelt = meant
	} else if spelt == "<" || spelt == ">" {
		spelt += spelt
	}
	var repair *Repair
	if right := "(" + spelt + " " + p.text[p.pos:span.End] + ")"; opOrAny(spelt) != version.Any {
		replaced := Span{relationEnd, span.End}
		if p.byteAt(span.End) == ')' {
			replaced.End++
		}
		repair = p.rewrite("Change to "+right, replaced, " "+right)
	}
	p.fail(span, "a version constraint goes in parentheses", repair)
	return false
}

func (p *parser) misordered(r *Relation, nameEnd int) {
	span := Span{p.runEnd(nameEnd, spaceByte), r.Span.End}
	var repair *Repair
	if !p.broken {
		repair = p.rewrite("Put them in order", Span{nameEnd, r.Span.End}, strings.TrimPrefix(r.String(), r.FullName()))
	}
	p.fail(span, "the order must be (version), then [architectures], then <profiles>", repair)
}

package deps

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// This file and its two siblings name the cause of each syntax error, and its repair.

// mostErrors bounds the work and memory that hopeless input can cost.
const mostErrors = 2000

func (p *parser) fail(span Span, message string, repair *Repair) {
	p.broken = true
	p.report(span, message, repair)
}

func (p *parser) report(span Span, message string, repair *Repair) {
	if len(p.errors) <= mostErrors {
		p.errors = append(p.errors, SyntaxError{span, message, repair})
	}
}

// quote returns a span of the text for a message.
func (p *parser) quote(span Span) string {
	const longest = 60
	if span.End-span.Start > longest {
		return "`" + strings.ToValidUTF8(oneLine(p.text[span.Start:span.Start+longest]), "") + "…`"
	}
	return "`" + oneLine(p.text[span.Start:span.End]) + "`"
}

// rewrite is a repair of a span that may hold comment lines, which must not be lost.
func (p *parser) rewrite(title string, span Span, text string) *Repair {
	if strings.Contains(p.text[span.Start:span.End], "\n#") {
		return nil
	}
	return &Repair{title, span, text}
}

// removal deletes span with the blanks before it, unless they indent the line.
func (p *parser) removal(title string, span Span) *Repair {
	if start := p.blanksBefore(span.Start); start > 0 && p.text[start-1] != '\n' {
		span.Start = start
	}
	return p.rewrite(title, span, "")
}

func (p *parser) blanksBefore(pos int) int { return len(strings.TrimRight(p.text[:pos], " \t")) }

// bracketed returns the span from a bracket through its closer, or the bracket alone.
func (p *parser) bracketed(open int) Span { return Span{open, max(open, p.closerOf(open)) + 1} }

// lookalikes are what word processors and input methods put for ASCII.
var lookalikes = map[rune]string{
	'≥': ">=", '≤': "<=", '–': "-", '—': "-", '‐': "-", '‑': "-", '−': "-",
	'，': ",", '、': ",", '（': "(", '）': ")", '｜': "|", '：': ":",
}

// unexpected reports the character at the current position.
func (p *parser) unexpected(where string) bool {
	r, size := utf8.DecodeRuneInString(p.text[p.pos:])
	span := Span{p.pos, p.pos + size}
	var repair *Repair
	what := "`" + string(r) + "`"
	switch {
	case size == 0:
		what = "end of the field"
	case r == utf8.RuneError && size == 1:
		what = fmt.Sprintf("byte 0x%02X", p.peek())
	case !unicode.IsGraphic(r) || r == '`':
		what = fmt.Sprintf("character %U", r)
	case r >= utf8.RuneSelf:
		what = fmt.Sprintf("`%c` (%U)", r, r)
	}
	if ascii, ok := lookalikes[r]; ok {
		repair = &Repair{"Change to " + ascii, span, ascii}
	}
	p.fail(span, "unexpected "+what+" "+where, repair)
	return false
}

// oddSpace reports a false space. The clause is not broken: its meaning is plain.
func (p *parser) oddSpace() {
	r, _ := utf8.DecodeRuneInString(p.text[p.pos:])
	span := Span{p.pos, p.pos}
	for n := oddSpaceLen(p.text[p.pos:]); n > 0; n = oddSpaceLen(p.text[span.End:]) {
		span.End += n
	}
	what := fmt.Sprintf("the special space %U", r)
	if r == '\u00a0' || r == utf8.RuneError {
		what = "a non-breaking space"
	}
	width := utf8.RuneCountInString(p.text[span.Start:span.End])
	p.report(span, "this is "+what+", which dpkg does not take for white space",
		&Repair{"Change to an ordinary space", span, strings.Repeat(" ", width)})
	p.pos = span.End
}

// strayComment reports a "#" that is not in the first column, and passes its line.
func (p *parser) strayComment() {
	comment := Span{p.pos, p.lineEnd(p.pos)}
	p.pos = comment.End
	blanks := p.blanksBefore(comment.Start)
	if blanks > 0 && p.text[blanks-1] == '\n' {
		p.fail(comment, "an indented `#` is not a comment: dpkg reads this line as relations",
			&Repair{"Move the # to the first column", Span{blanks, comment.Start}, ""})
		return
	}
	start, lineBreak := strings.LastIndexByte(p.text[:blanks], '\n')+1, "\n"
	if strings.HasSuffix(p.text[:start], "\r\n") || p.peek() == '\r' {
		lineBreak = "\r\n"
	}
	repair := &Repair{"Move the comment to its own line", Span{blanks, comment.Start}, lineBreak}
	if start > 0 {
		repair.Span = Span{start, comment.End}
		repair.Text = p.text[comment.Start:comment.End] + lineBreak + p.text[start:blanks]
	}
	p.fail(comment, "a comment needs a line of its own, with `#` in the first column", repair)
}

// expectedName reports what stands where a name should. It returns true if it could skip it.
func (p *parser) expectedName() bool {
	switch here := (Span{p.pos, p.pos + 1}); p.peek() {
	case '|':
		p.pos++
		p.fail(here, "this `|` has no relation before it",
			&Repair{"Remove the |", Span{here.Start, len(p.text) - len(strings.TrimLeft(p.text[here.End:], " \t"))}, ""})
		return true
	case '$', '{':
		return p.badSubstvar()
	case '(', '[', '<':
		var repair *Repair
		if before := strings.TrimRight(p.text[:p.pos], " \t\r\n"); strings.HasSuffix(before, ",") && p.continuesRelation() {
			repair = &Repair{"Remove the comma before it", Span{len(before) - 1, len(before)}, ""}
		}
		span := p.bracketed(p.pos)
		p.fail(span, p.quote(span)+" needs a package name before it", repair)
		return false
	case '@':
		p.fail(here, "`@` stands for packages only in debian/tests/control", nil)
		return false
	}
	return p.unexpected("where a package name should start")
}

// continuesRelation reports whether the brackets here would parse after a name.
func (p *parser) continuesRelation() bool {
	span := p.bracketed(p.pos)
	trial := parser{text: "a" + p.text[span.Start:span.End], options: p.options}
	return trial.relation(&Relation{}) && len(trial.errors) == 0
}

// badSubstvar reports "${x", "$(x)", "{x}", "$x" and the like.
func (p *parser) badSubstvar() bool {
	start := p.pos
	name := len(p.text) - len(strings.TrimLeft(p.text[start:], "${( "))
	end := name
	for classes[p.byteAt(end)]&archByte != 0 || p.byteAt(end) == ':' {
		end++
	}
	if end == name || p.peek() == '{' && !strings.Contains(strings.TrimSuffix(p.text[name:end], ":"), ":") {
		return p.unexpected("in a relation")
	}
	right := "${" + p.text[name:end] + "}"
	if next := p.runEnd(end, spaceByte); p.byteAt(next) == '}' || p.byteAt(next) == ')' {
		end = next + 1
	}
	p.fail(Span{start, end}, "a substitution variable is written `"+right+"`", p.rewrite("Change to "+right, Span{start, end}, right))
	return false
}

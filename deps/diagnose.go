package deps

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/internal/lazy"
)

// The diagnose*.go files work out the cause of each syntax error and suggest a repair.

// maxErrors limits the time and memory spent on input that is mostly errors.
const maxErrors = 2000

// fail records an error and marks the current clause as broken.
func (p *parser) fail(span Span, message string, repair *Repair) {
	p.broken = true
	p.report(span, message, repair)
}

// report records an error without marking the clause as broken.
func (p *parser) report(span Span, message string, repair *Repair) {
	if len(p.errors) <= maxErrors {
		p.errors = append(p.errors, SyntaxError{span, message, repair})
	}
}

// quote returns a span of the text in backticks, shortened for use in a message.
func (p *parser) quote(span Span) string {
	const maxLen = 60
	if span.End-span.Start > maxLen {
		return "`" + strings.ToValidUTF8(oneLine(p.text[span.Start:span.Start+maxLen]), "") + "…`"
	}
	return "`" + oneLine(p.text[span.Start:span.End]) + "`"
}

// rewrite returns a repair that replaces span, or nil if that would delete a comment line.
func (p *parser) rewrite(title string, span Span, text string) *Repair {
	if strings.Contains(p.text[span.Start:span.End], "\n#") {
		return nil
	}
	return &Repair{title, span, text}
}

// removal returns a repair that deletes span and the blanks before it, unless they indent the line.
func (p *parser) removal(title string, span Span) *Repair {
	if start := p.blanksBefore(span.Start); start > 0 && p.text[start-1] != '\n' {
		span.Start = start
	}
	return p.rewrite(title, span, "")
}

func (p *parser) blanksBefore(pos int) int { return len(strings.TrimRight(p.text[:pos], " \t")) }

// bracketed returns the span from an opening bracket through its closing one,
// or just the opening bracket if it is never closed.
func (p *parser) bracketed(open int) Span { return Span{open, max(open, p.closerOf(open)) + 1} }

// lookalikes maps characters from word processors and input methods to the ASCII that was meant.
var lookalikes = map[rune]string{
	'≥': ">=", '≤': "<=", '–': "-", '—': "-", '‐': "-", '‑': "-", '−': "-",
	'，': ",", '、': ",", '（': "(", '）': ")", '｜': "|", '：': ":",
}

// unexpected reports the character at the current position, and returns false.
func (p *parser) unexpected(where string) bool {
	r, size := utf8.DecodeRuneInString(p.text[p.pos:])
	span := Span{p.pos, p.pos + size}
	switch ascii := lookalikes[r]; {
	case ascii != "":
		p.fail(span, fmt.Sprintf("`%c` (%U) is not ASCII: Debian writes `%s`", r, r, ascii), &Repair{"Change to " + ascii, span, ascii})
	case unicode.Is(unicode.Cf, r):
		p.fail(span, fmt.Sprintf("there is an invisible character here (%U)", r), &Repair{"Remove it", span, ""})
	case r == '\\' && (span.End == len(p.text) || p.text[span.End] == '\n' || p.text[span.End] == '\r'):
		p.fail(span, "a field continues on the next indented line without a `\\`", p.removal("Remove it", span))
	default:
		p.fail(span, "unexpected "+describeFirst(p.text[p.pos:])+" "+where, nil)
	}
	return false
}

// describeFirst names the first character of s for a message.
func describeFirst(s string) string {
	switch r, size := utf8.DecodeRuneInString(s); {
	case size == 0:
		return "end of the field"
	case r == utf8.RuneError && size == 1:
		return fmt.Sprintf("byte 0x%02X", s[0])
	case !unicode.IsGraphic(r) || r == '`':
		return fmt.Sprintf("character %U", r)
	case r >= utf8.RuneSelf:
		return fmt.Sprintf("`%c` (%U)", r, r)
	default:
		return "`" + string(r) + "`"
	}
}

// oddSpace reports a run of non-ASCII spaces. The clause is not marked as broken,
// because its meaning is still clear.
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
	p.report(span, "this is "+what+", which dpkg does not treat as white space",
		&Repair{"Change to an ordinary space", span, strings.Repeat(" ", width)})
	p.pos = span.End
}

// strayComment reports a "#" that is not in the first column, and skips the rest of its line.
func (p *parser) strayComment() {
	comment := Span{p.pos, p.lineEnd(p.pos)}
	p.pos = comment.End
	blanks := p.blanksBefore(comment.Start)
	if blanks > 0 && p.text[blanks-1] == '\n' {
		p.fail(comment, "an indented `#` is not a comment: dpkg reads this line as relations",
			&Repair{"Move the # to the first column", Span{blanks, comment.Start}, ""})
		return
	}

	// The comment follows a relation, so move it above that line. The first line
	// starts with the field name, so there the comment goes below instead.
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

// expectedName reports the text found where a package name should be. It returns true
// if it skipped that text and parsing can continue.
func (p *parser) expectedName() bool {
	switch here := (Span{p.pos, p.pos + 1}); p.peek() {
	case '|':
		repair := p.commaRemoval()
		if repair == nil || p.options.Union {
			repair = &Repair{"Remove the |", Span{here.Start, len(p.text) - len(strings.TrimLeft(p.text[here.End:], " \t"))}, ""}
		}
		p.pos++
		p.fail(here, "this `|` has no relation before it", repair)
		return true
	case '$', '{':
		return p.badSubstvar(0)
	case '(', '[', '<':
		span, repair := p.bracketed(p.pos), p.commaRemoval()
		if !p.parsesAfterName(p.text[span.Start:span.End]) {
			repair = nil
		} else if repair != nil {
			repair = p.commaMove(repair, span)
		}
		p.fail(span, p.quote(span)+" needs a package name before it", repair)
		return false
	case '@':
		p.fail(here, "`@` stands for packages only in debian/tests/control", nil)
		return false
	}
	return p.unexpected("where a package name should start")
}

// commaRemoval returns a repair that joins the text here to the previous clause,
// or nil unless only a comma separates them.
func (p *parser) commaRemoval() *Repair {
	if p.afterComma < 2 || p.pos-p.afterComma > maxLookahead || oneLine(p.text[p.afterComma:p.pos]) != "" {
		return nil
	}
	if before := p.text[p.afterComma-2]; before == ',' || classes[before]&spaceByte != 0 {
		return nil
	}
	return &Repair{"Remove the comma before it", Span{p.afterComma - 1, p.afterComma}, ""}
}

// commaMove turns the removal of the comma in "aa, (>= 1)" into a move to the end of the relation,
// which goes on from some brackets. The comma is only removed if another ends the relation already.
func (p *parser) commaMove(removal *Repair, brackets Span) *Repair {
	end := brackets.End
	for next := p.runEnd(end, spaceByte); strings.IndexByte("([<", p.byteAt(next)) >= 0 && p.closerOf(next) >= 0; next = p.runEnd(end, spaceByte) {
		end = p.closerOf(next) + 1
	}
	next := p.runEnd(end, spaceByte)
	for next < len(p.text) && p.startsComment(next) {
		next = p.runEnd(p.lineEnd(next), spaceByte)
	}
	if c := p.byteAt(next); c == ',' || c == '|' {
		return removal
	}
	return &Repair{"Move the comma after it", Span{removal.Span.Start, end}, p.text[removal.Span.End:end] + ","}
}

// parsesAfterName reports whether brackets would be valid after a package name.
func (p *parser) parsesAfterName(brackets string) bool {
	trial := parser{text: "a" + brackets, options: p.options}
	return trial.relation(&Relation{}) && len(trial.errors) == 0 && trial.pos == len(trial.text)
}

// misspelledSubstvar matches "${x", "$(x)", "{x:y}", "$x", "${x: y}" and the like.
var misspelledSubstvar = lazy.Regexp(`^[${( ]+(?:(\w[\w-]*) *(:) *([\w:-]+) *[})]|(\w[\w:-]*)(?: *[})])?)`)

// badSubstvar reports a misspelled substitution variable, and returns false.
// If closer is not 0, it closes an enclosing bracket and is kept out of the repair.
func (p *parser) badSubstvar(closer byte) bool {
	match := misspelledSubstvar().FindStringSubmatch(p.text[p.pos:min(len(p.text), p.pos+200)])
	if match == nil || p.peek() == '{' && !strings.Contains(strings.TrimSuffix(match[0], ":"), ":") {
		return p.unexpected("in a relation")
	}
	span, corrected := Span{p.pos, p.pos + len(match[0])}, "${"+strings.Join(match[1:], "")+"}"
	if p.text[span.End-1] == closer && p.byteAt(span.End) != closer && !strings.Contains(match[0], "(") {
		span.End--
	}
	p.fail(span, "a substitution variable is written `"+corrected+"`", &Repair{"Change to " + corrected, span, corrected})
	return false
}

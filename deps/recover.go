package deps

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/deps/arch"
)

// A line break is only white space to dpkg, but after a mistake it is the best sign of where
// the next relation starts. Nothing here runs on valid text.

// clauseWithinLines is clause, except that a mistake does not spread to a relation on a later line.
func (p *parser) clauseWithinLines(c *Clause) {
	start, relations, errors, wasBroken := p.pos, len(p.relations), len(p.errors), p.broken
	if p.clause(c); !p.broken || len(p.errors) == errors {
		return
	}
	end, next := p.lastLineOf(p.lastSoundStart, p.pos)
	if end < 0 || p.hasSearchedEnough() {
		return
	}
	p.searched += p.pos - start

	rewind := func() {
		clear(p.relations[relations:])
		*c, p.pos, p.relations, p.errors, p.broken = Clause{}, start, p.relations[:relations], p.errors[:errors], wasBroken
	}

	// Parse the clause again, as if the field ended with that line.
	rewind()
	whole := p.text
	p.text = whole[:end]
	complete := p.clause(c)
	p.pos, p.text = next, whole

	// One mark at the end of the line is enough.
	isMarked := len(p.errors) > errors && (!complete || p.errors[len(p.errors)-1].Span.End >= c.Span.End)
	if last := len(c.Alternatives) - 1; !isMarked && last >= 0 && p.startsName() && !p.joinsPlaceholder(&c.Alternatives[last]) {
		p.missingComma(&c.Alternatives[last])
	}

	// The mistake was further down after all.
	if len(p.errors) == errors {
		rewind()
		p.clause(c)
	}
}

// lastLineOf finds the first line between start and limit that is followed by a comma or by a
// relation of its own. It returns where the text of that line ends and where the next starts, or -1.
func (p *parser) lastLineOf(start, limit int) (end, next int) {
	inArchList := false
	end = start
	for pos := start; pos < limit; pos++ {
		switch c := p.text[pos]; {
		case c == '\n':
			next = p.runEnd(pos, spaceByte)
			for next < len(p.text) && p.startsComment(next) {
				next = p.runEnd(p.lineEnd(next), spaceByte)
			}
			if end > start && !p.endsWithConnective(start, end) && (p.byteAt(next) == ',' || p.startsRelation(next, inArchList)) {
				return end, next
			}
			pos = next - 1
		case c == '#' && pos > 0 && classes[p.text[pos-1]]&spaceByte != 0:
			end = p.lineEnd(pos)
			pos = end - 1
		case classes[c]&spaceByte == 0:
			if closer := p.closerOf(pos); closer >= 0 {
				pos = closer
			} else if c == '[' {
				inArchList = true
			}
			end = pos + 1
		}
	}
	return -1, -1
}

// endsWithConnective reports whether some text ends with "|", or a word such as "or", after a relation.
func (p *parser) endsWithConnective(start, end int) bool {
	word := start + strings.LastIndexAny(p.text[start:end], " \t") + 1
	return p.text[end-1] == '|' || word > start && slices.Contains(otherDialectWords, p.text[word:end])
}

// startsRelation reports whether the line at pos reads as a relation, rather than as the rest of one.
func (p *parser) startsRelation(pos int, inArchList bool) bool {
	line := parser{text: p.text, pos: pos, options: p.options}
	if !line.startsName() {
		return false
	}
	word := Span{pos, p.wordEnd(pos, nameByte)}
	name, after := p.text[word.Start:word.End], p.byteAt(word.End)
	switch {
	case name == "":
		return true
	case line.indentedField(word), looksLikeVersion(name), inArchList && arch.IsKnown(name), slices.Contains(otherDialectWords, name):
		return false
	}
	return word.End == len(p.text) || classes[after]&spaceByte != 0 || strings.IndexByte(",|:([<", after) >= 0
}

// missingComma reports that the name at the current position follows r with no separator.
// The mark is on the last character of r. Neither clause is broken by that.
func (p *parser) missingComma(r *Relation) {
	end, comma := r.Span.End, ","
	if end == p.pos {
		comma = ", "
	}
	_, size := utf8.DecodeLastRuneInString(p.text[:end])
	next := Span{p.pos, max(p.pos+1, p.wordEnd(p.pos, nameByte))}
	marked := Span{end - size, end}

	// A capital at the start of a line is more likely a new field, half typed, than a package.
	if p.peek()-'A' < 26 && strings.Contains(p.text[end:p.pos], "\n") {
		marked = next
	}
	p.report(marked, "missing comma between "+p.quote(r.Span)+" and "+p.quote(next), &Repair{"Insert a comma", Span{end, end}, comma})
}

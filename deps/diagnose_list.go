package deps

import "strings"

// badTermList reports the text found where a term or the closing bracket should be.
// The last term ended at lastEnd. It returns true if parsing can continue.
func (p *parser) badTermList(list *termList, open, lastEnd int) bool {
	whole := p.bracketed(open)
	if closer := whole.End - 1; closer > p.pos && p.text[closer] == list.closer {
		return p.badTerm(list, whole)
	}

	here, closer := Span{p.pos, p.pos + 1}, string(list.closer)
	switch c := p.peek(); {
	case c == ')' || c == ']' || c == '>' || c == '}':
		p.pos++
		p.fail(here, "this "+list.name+" is closed by `"+closer+"`, not by "+p.quote(here), &Repair{"Change to " + closer, here, closer})
	case lastEnd == open+1:
		p.fail(Span{open, lastEnd}, p.quote(Span{open, lastEnd})+" must be followed by "+list.term+" and `"+closer+"`", nil)
		return false
	case p.atClauseEnd() || strings.IndexByte("|<[(", c) >= 0:
		p.pos = lastEnd
		p.forgetErrorsFrom(p.pos)
		p.fail(Span{open, lastEnd}, "missing `"+closer+"` after the "+list.name, &Repair{"Insert " + closer, Span{lastEnd, lastEnd}, closer})
	default:
		return p.unexpected("in the " + list.name)
	}
	return true
}

// badTerm reports a mistake inside a list that is properly closed.
func (p *parser) badTerm(list *termList, whole Span) bool {
	inside := Span{whole.Start + 1, whole.End - 1}
	words := strings.Fields(strings.NewReplacer(",", " ", "|", " ", "!", " !").Replace(p.text[inside.Start:inside.End]))
	corrected := strings.ReplaceAll(strings.Join(words, " "), "! ", "!")

	// If a term is still invalid with the separators corrected, there is no repair to offer.
	for _, term := range strings.Fields(corrected) {
		name := parser{text: strings.TrimPrefix(term, "!")}
		if name.text == "" || !list.mayStart(name.text[0]) || name.wordEnd(0, list.termBytes) < len(name.text) {
			p.fail(whole, "`"+strings.ToValidUTF8(term[:min(len(term), 60)], "")+"` is not the name of "+list.term, nil)
			return false
		}
	}

	message := "separate the terms of this " + list.name + " with spaces only"
	if groups := strings.FieldsFunc(p.text[inside.Start:inside.End], func(r rune) bool { return r == '|' }); list == &profileTerms && len(groups) > 1 {
		for i := range groups {
			groups[i] = strings.TrimSpace(groups[i])
		}
		message, corrected = "a choice between profiles is written as several lists, as in `<a> <b>`", oneLine(strings.Join(groups, "> <"))
	}
	if p.peek() == '!' && classes[p.byteAt(p.pos+1)]&spaceByte != 0 {
		message = "`!` goes directly before the name, with no space"
	}

	repair := p.rewrite("Change to "+p.text[whole.Start:inside.Start]+corrected+string(list.closer), inside, corrected)
	if corrected == "" {
		repair = p.removal("Remove the empty list", whole)
	}
	p.fail(whole, message, repair)
	p.pos = whole.End
	return true
}

// bareProfiles reports a formula that lacks its angle brackets.
func (p *parser) bareProfiles() {
	span := Span{p.pos, len(strings.TrimRight(p.text, " \t\r\n"))}
	corrected := "<" + p.text[span.Start:span.End] + ">"
	trial := parser{text: corrected, options: p.options}
	if _, ok := trial.termList(&profileTerms); ok && len(trial.errors) == 0 && trial.pos == len(corrected) {
		p.fail(span, "build profiles go in angle brackets", p.rewrite("Change to "+oneLine(corrected), span, corrected))
		return
	}
	p.unexpected("where `<` should start a profile list")
}

package deps

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/version"
)

// pipe skips the "|" after a relation that ends at end, and reports it if it is doubled or not allowed.
func (p *parser) pipe(end int) {
	bar := Span{p.pos, p.pos + 1}
	if p.byteAt(bar.End) == '|' {
		bar.End++
	}
	p.pos = bar.End
	next := p.runEnd(p.pos, spaceByte)
	switch {
	case p.options.Union && next < len(p.text) && p.text[next] != ',':
		p.fail(bar, "this field takes no alternatives: each relation counts on its own", p.commaFor(bar, end))
	case bar.End-bar.Start > 1:
		p.fail(bar, "alternatives are separated by a single `|`", &Repair{"Change to |", bar, "|"})
	}
}

// commaFor returns a repair that replaces a separator with a comma, placed directly
// after the relation that ends at end.
func (p *parser) commaFor(separator Span, end int) *Repair {
	if p.blanksBefore(separator.Start) == end {
		separator.Start = end
	}
	return &Repair{"Change to a comma", separator, ","}
}

var otherDialectWords = []string{"or", "and", "if", "unless", "else", "with", "without"}

// missingSeparator reports a word that follows r with no separator between them.
// It returns true if a comma is missing, in which case the next clause starts here.
func (p *parser) missingSeparator(r *Relation) bool {
	span := Span{p.pos, p.wordEnd(p.pos, nameByte)}
	word := p.text[span.Start:span.End]
	if p.indentedField(span) {
		return false
	}

	// A keyword from another dialect: "aa or bb".
	next := p.runEnd(span.End, spaceByte)
	if lower := strings.ToLower(word); slices.Contains(otherDialectWords, lower) && next < len(p.text) && p.text[next] != ',' {
		var repair *Repair
		if lower == "or" && !p.options.Union {
			repair = &Repair{"Change to |", span, "|"}
		} else if lower == "and" {
			repair = p.commaFor(span, r.Span.End)
		}
		p.fail(span, "Debian has no `"+word+"`: `,` separates requirements and `|` separates alternatives", repair)
		return false
	}

	// A bare version: "aa 1.2".
	if number := (Span{span.Start, p.runEnd(span.Start, versionByte)}); r.Op == version.Any && !r.IsRestricted() &&
		looksLikeVersion(p.text[number.Start:number.End]) {
		corrected := "(" + p.likeliestOperator() + " " + p.text[number.Start:number.End] + ")"
		p.fail(number, "a version needs an operator and parentheses, as in `"+corrected+"`", &Repair{"Change to " + corrected, number, corrected})
		return false
	}

	p.missingComma(r)
	return true
}

// looksLikeVersion distinguishes "1.2" from package names such as "0ad" and "7zip".
func looksLikeVersion(word string) bool {
	rest := strings.TrimLeft(word, "0123456789")
	_, err := version.Parse(word)
	return err == nil && (rest == "" || rest[0] == '.' || rest[0] == ':')
}

// indentedField reports an error if word looks like a field name that was indented
// by mistake, and returns whether it did.
func (p *parser) indentedField(word Span) bool {
	indent := Span{p.blanksBefore(word.Start), word.Start}
	if indent.Start == 0 || indent.Start == indent.End || p.text[indent.Start-1] != '\n' || p.text[word.Start]-'A' >= 26 ||
		p.byteAt(word.End) != ':' || word.End+1 < len(p.text) && classes[p.text[word.End+1]]&spaceByte == 0 {
		return false
	}
	name := Span{word.Start, word.End + 1}
	p.fail(name, p.quote(name)+" is indented, so it continues the field above instead of starting its own",
		&Repair{"Remove the indentation", indent, ""})
	return true
}

func (p *parser) badQualifier(r *Relation) bool {
	if colon := (Span{p.pos, p.pos + 1}); !p.indentedField(r.Span) {
		var repair *Repair
		word := p.runEnd(colon.End, spaceByte)
		if next := p.text[word:p.runEnd(word, archByte)]; next == "native" || arch.IsKnown(next) {
			repair = &Repair{"Remove the space", Span{colon.End, word}, ""}
		}
		p.fail(colon, "`:` must be followed directly by `any`, `native` or an architecture", repair)
	}
	return false
}

// wrongSeparator reports unexpected text after a relation that ends at end. It returns
// true if it skipped that text as a separator and parsing can continue.
func (p *parser) wrongSeparator(end int) bool {
	here := Span{p.pos, p.pos + 1}
	r := &p.relations[len(p.relations)-1]
	touchesName := p.pos == r.Span.Start+len(r.Name)
	switch c := p.peek(); {
	case c == ';' || c == '&':
		if p.byteAt(here.End) == c {
			here.End++
		}
		p.pos = here.End
		p.fail(here, "relations are separated by commas, not by "+p.quote(here), p.commaFor(here, end))
		return true
	case p.startsBareConstraint():
		return p.bareConstraint(end)
	case c == ':' && r.Qualifier == "" && classes[p.byteAt(here.End)]&alphanumeric != 0:
		qualifier := Span{p.pos, p.runEnd(here.End, archByte)}
		nameEnd := r.Span.Start + len(r.Name)
		p.fail(qualifier, "the qualifier goes directly after the package name", p.rewrite("Move the qualifier",
			Span{nameEnd, qualifier.End}, p.text[qualifier.Start:qualifier.End]+p.text[nameEnd:end]))
	case c == ')' || c == ']' || c == '>' || c == '}':
		p.unmatchedBracket()
	case c == '!' && !touchesName && classes[p.byteAt(here.End)]&alphanumeric != 0:
		term := Span{p.pos, p.runEnd(here.End, profileByte)}
		p.fail(term, p.quote(term)+" needs brackets: `<>` for a build profile, `[]` for an architecture", nil)
	case c == '{' && p.constraintInWrongBrackets():
	case c == '$' || c == '{':
		return p.badSubstvar(0)
	case c == '_' && touchesName:
		name := Span{r.Span.Start, p.runEnd(p.pos, nameByte)}
		for p.byteAt(name.End) == '_' {
			name.End = p.runEnd(name.End+1, nameByte)
		}
		corrected := strings.ReplaceAll(p.text[name.Start:name.End], "_", "-")
		p.fail(name, "a package name cannot contain `_`", &Repair{"Change to " + corrected, name, corrected})
	case touchesName:
		return p.unexpected("in a package name, which may contain only letters, digits and + - .")
	default:
		return p.unexpected("after " + p.quote(r.Span))
	}
	return false
}

func (p *parser) unmatchedBracket() {
	here := Span{p.pos, p.pos + 1}
	p.fail(here, "this "+p.quote(here)+" closes nothing", p.removal("Remove it", here))
}

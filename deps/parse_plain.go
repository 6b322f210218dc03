package deps

import "github.com/deps-lsp/deps-lsp/version"

// plainClause is a fast path for the two most common forms of clause, "name" and
// "name (op version)". For anything else it returns false and changes nothing.
func (p *parser) plainClause(c *Clause) bool {
	text, start := p.text, p.pos
	if classes[text[start]]&alphanumeric == 0 || p.broken {
		return false
	}

	nameEnd := p.runEnd(start, nameByte)
	end, op, bound := nameEnd, version.Any, version.Version("")
	if end+2 < len(text) && text[end:end+2] == " (" {
		if op, bound, end = p.plainConstraint(end + 2); op == version.Any {
			return false
		}
	}
	if end < len(text) && text[end] != ',' {
		return false
	}

	first := len(p.relations)
	p.relations = extend(p.relations)
	r := &p.relations[first]
	r.Name, r.Op, r.Version, r.Span = text[start:nameEnd], op, bound, Span{start, end}
	c.Alternatives, c.Span = p.relations[first:first+1:first+1], r.Span
	p.pos = end
	return true
}

// plainConstraint reads "op version)". It returns Any for anything else, including
// an operator that is obsolete or that the field forbids.
func (p *parser) plainConstraint(start int) (op version.Op, bound version.Version, end int) {
	space := p.runEnd(start, operatorByte)
	op, end = opOrAny(p.text[start:space]), p.runEnd(space+1, versionByte)
	if p.byteAt(space) != ' ' || p.byteAt(end) != ')' || op != version.Equal && (p.options.Exact || space-start == 1) {
		return version.Any, "", start
	}
	bound, err := version.Parse(p.text[space+1 : end])
	if err != nil {
		return version.Any, "", start
	}
	return op, bound, end + 1
}

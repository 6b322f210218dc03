package deps

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// Options say which kind of field is parsed, and how to reduce it. The zero value
// suits Depends and keeps every restriction.
type Options struct {
	// Union forbids alternatives, as Conflicts, Breaks and Replaces do.
	Union bool
	// Exact allows no operator but "=", as Provides and Built-Using do.
	Exact bool
	// Build allows the ":native" qualifier.
	Build bool
	// Tests allows ":native", and the "@" that stands for the packages under test.
	Tests bool

	// Arch, unless empty, reduces the result as [List.ReduceArch] does.
	Arch string
	// ReduceProfiles reduces the result for Profiles, as [List.ReduceProfiles] does.
	ReduceProfiles bool
	Profiles       []string
	// IgnoreArches and IgnoreProfiles drop restrictions without evaluating them.
	IgnoreArches, IgnoreProfiles bool
}

// Parse parses the value of a relationship field. The text may span lines, and
// a line after the first that starts with "#" is a comment.
//
// The list is usable even when there is an error, which is always a
// [SyntaxErrors]: a clause with a mistake is marked Broken and its neighbours
// are unaffected. Where only a comma is missing, the clauses on either side
// are read as if it were there, and neither is Broken.
func Parse(text string, options Options) (List, error) {
	p := parser{text: text, options: options}
	list := p.list()
	if options.IgnoreArches || options.IgnoreProfiles {
		list = list.withoutRestrictions(options.IgnoreArches, options.IgnoreProfiles)
	}
	if options.Arch != "" {
		list = list.ReduceArch(options.Arch)
	}
	if options.ReduceProfiles {
		list = list.ReduceProfiles(options.Profiles)
	}
	return list, p.err()
}

// ParseRelation parses text that holds exactly one relation. The options are those of
// [Parse], but nothing is reduced. The error, if any, is a [SyntaxErrors].
func ParseRelation(text string, options Options) (Relation, error) {
	p := parser{text: text, options: options}
	list := p.list()
	if len(p.errors) == 0 && (len(list) != 1 || len(list[0].Alternatives) != 1 || list[0].Verbatim != "") {
		p.fail(Span{0, len(text)}, "expected exactly one relation", nil)
	}
	if err := p.err(); err != nil {
		return Relation{}, err
	}
	return list[0].Alternatives[0], nil
}

// ParseFormula parses a build profile formula, such as the value of Build-Profiles.
// The error, if any, is a [SyntaxErrors].
func ParseFormula(text string) (Formula, error) {
	p := parser{text: text}
	var r Relation
	for p.skipSpace(); p.pos < len(text); p.skipSpace() {
		if p.peek() != '<' {
			p.bareProfiles()
			break
		}
		if !p.profileGroup(&r) {
			break
		}
	}
	return r.Profiles, p.err()
}

type parser struct {
	text    string
	pos     int
	options Options
	// relations, terms and groups back the slices in the result, to save allocations.
	relations []Relation
	terms     []string
	groups    Formula
	errors    SyntaxErrors
	// broken is set if an error was found since the last clause or comma.
	broken bool
	// afterComma is the position after the last comma, or 0.
	afterComma int
	// lastSoundStart is the start of the last alternative that the current clause reached without an error.
	lastSoundStart int
	// verbatim is set if the current clause has a placeholder that a Relation cannot represent.
	verbatim bool
	// searched counts the bytes read in search of closing brackets, or parsed twice.
	searched int
	// parts, if not nil, collects the pieces of what is parsed.
	parts *[]Part
}

func (p *parser) err() error {
	if len(p.errors) == 0 {
		return nil
	}
	slices.SortStableFunc(p.errors, func(a, b SyntaxError) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return p.errors
}

// maxPreallocated limits the capacity that is reserved from a count of separators.
const maxPreallocated = 1 << 16

func (p *parser) list() List {
	var list List
	for {
		if p.peek() == ',' {
			p.pos++
			p.broken, p.afterComma = false, p.pos
		}
		p.skipSpace()
		switch {
		case p.pos == len(p.text):
			return list
		case p.text[p.pos] == ',':
			continue
		case list == nil:
			// A clause takes at least two bytes, which limits the estimate for a run of commas.
			clauses := min(strings.Count(p.text, ",")+1, len(p.text)/2+1, maxPreallocated)
			list = make(List, 0, clauses)
			p.relations = make([]Relation, 0, clauses+min(strings.Count(p.text, "|"), maxPreallocated))
		}

		list = extend(list)
		if c := &list[len(list)-1]; !p.plainClause(c) {
			p.clauseWithinLines(c)
		}
		p.broken = false
	}
}

// extend appends a zero value. Spare capacity is zero already, so it need not be written.
func extend[S ~[]T, T any](items S) S { return slices.Grow(items, 1)[:len(items)+1] }

// clause parses up to the comma that ends a clause, or to where that is missing.
// It returns false if it had to skip text.
func (p *parser) clause(c *Clause) bool {
	start, first := p.pos, len(p.relations)
	p.verbatim, p.lastSoundStart = false, start
	end, ok := p.alternatives()
	if !ok {
		end = p.skipClause(start)
	}
	c.Span = Span{start, end}
	if last := len(p.relations); last > first {
		c.Alternatives = p.relations[first:last:last]
	}
	if p.broken || p.verbatim {
		c.Broken, c.Verbatim = p.broken, p.text[start:end]
	}
	return ok
}

// alternatives parses the relations of a clause and returns where it ends. ok is false
// after an error that it cannot parse past.
func (p *parser) alternatives() (end int, ok bool) {
	for {
		if !p.broken {
			p.lastSoundStart = p.pos
		}
		if !p.startsName() {
			if !p.expectedName() {
				return 0, false
			}
			end = p.pos
			if p.skipSpace(); p.atClauseEnd() {
				return end, true
			}
			continue
		}

		p.relations = extend(p.relations)
		r := &p.relations[len(p.relations)-1]
		if !p.relation(r) {
			return 0, false
		}
		end = r.Span.End
		if p.atClauseEnd() {
			return end, true
		}

		// The clause continues, so a "|" should come next.
		switch {
		case p.text[p.pos] == '|':
			p.pipe(end)
		case p.startsName() && p.joinsPlaceholder(r):
			p.verbatim = true
			continue
		case p.startsName():
			return end, p.missingSeparator(r)
		case !p.wrongSeparator(end):
			return 0, false
		}

		// dpkg accepts a "|" with nothing after it.
		end = p.pos
		if p.skipSpace(); p.atClauseEnd() {
			return end, true
		}
	}
}

func (p *parser) atClauseEnd() bool { return p.pos == len(p.text) || p.text[p.pos] == ',' }

// joinsPlaceholder reports whether there is a placeholder on either side of the gap after r.
// It may expand to nothing, a separator or a restriction, so a comma is not necessarily missing.
func (p *parser) joinsPlaceholder(r *Relation) bool {
	last := p.text[r.Span.End-1]
	return placeholder.Len(p.text[p.pos:]) > 0 || (last == '}' || last == '@') && placeholder.In(p.text[r.Span.Start:r.Span.End])
}

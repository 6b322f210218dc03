package deps

import (
	"cmp"
	"slices"
)

// A Part is a piece of a relation's text.
type Part struct {
	Kind PartKind
	Span Span
}

// A PartKind says what a [Part] is.
type PartKind uint8

// The kinds of part. The bracketed ones include their brackets.
const (
	NamePart         PartKind = iota
	QualifierPart             // any, without the colon
	ConstraintPart            // (>= 1)
	OperatorPart              // >=
	VersionPart               // 1
	ArchListPart              // [amd64 i386]
	ArchPart                  // amd64, or !amd64
	ProfileGroupPart          // <cross !nocheck>
	ProfilePart               // cross, or !nocheck
)

// Parts locates the pieces of r in the text that it was parsed from. They are in
// order, each bracketed part before its contents.
func (r Relation) Parts(text string) []Part {
	if r.Span.Start < 0 || r.Span.Start >= r.Span.End || r.Span.End > len(text) {
		return nil
	}
	var parts []Part
	p := parser{text: text[:r.Span.End], pos: r.Span.Start, options: Options{Tests: true}, parts: &parts}
	p.relation(&Relation{})
	slices.SortStableFunc(parts, func(a, b Part) int { return cmp.Compare(a.Span.Start, b.Span.Start) })
	return parts
}

func (p *parser) record(kind PartKind, start, end int) {
	if p.parts != nil && start < end {
		*p.parts = append(*p.parts, Part{kind, Span{start, end}})
	}
}

package analysis

import (
	"github.com/deps-lsp/deps-lsp/internal/format"
)

// A Style is a layout for control files. Its fields, but for KeepShortLists, are the options of wrap-and-sort.
type Style struct {
	// WrapAlways puts each item of a list on a line of its own.
	WrapAlways bool
	// ShortIndent indents wrapped lines by one space.
	ShortIndent bool
	// TrailingComma ends each list with a comma.
	TrailingComma bool
	// SortBinaries sorts the binary packages by name.
	SortBinaries bool
	// KeepFirst leaves the first binary package in place, since it is debhelper's main one.
	KeepFirst bool
	// KeepShortLists leaves on its one line a list of names, such as Restrictions, or of a single
	// item, whatever WrapAlways and TrailingComma say. Only the style of a tests file has it unasked.
	KeepShortLists bool
	// MaxLineLength is the length past which a list is wrapped. Zero means 79.
	MaxLineLength int
}

// Style returns the style that the file's X-Style field names, or else the one that is
// nearest to how the file is written.
func (d *Document) Style() Style { return Style(format.StyleOf(d.file, d.kind)) }

// FormatOptions are the options of [Document.Format].
type FormatOptions struct {
	// Style defaults to [Document.Style].
	Style *Style
	// Span, if not nil, limits the formatting to the fields that it overlaps.
	Span *Span
}

// Formatting is the result of [Document.Format].
type Formatting struct {
	Edits   []Edit
	Skipped []Skipped
}

// Skipped is a part of the file that cannot be formatted safely, and is left as it is.
type Skipped struct {
	Span Span
	// Field is empty if the part is not a field.
	Field  string
	Reason string
}

// Format returns the edits that lay the file out in a style. They keep its meaning and its comments.
func (d *Document) Format(options FormatOptions) Formatting {
	if options.Style == nil {
		options.Style = new(d.Style())
	}
	style := format.Style(*options.Style)

	isWanted := func(Span) bool { return true }
	if span := options.Span; span != nil && *span != (Span{End: d.Len()}) {
		style.SortBinaries = false
		isWanted = func(part Span) bool { return part.End > span.Start && part.Start < max(span.End, span.Start+1) }
	}

	var result Formatting
	edits, skipped := format.Format(d.file, d.kind, style)
	for _, edit := range edits {
		if isWanted(Span(edit.Span)) {
			result.Edits = append(result.Edits, fromSyntaxEdit(edit))
		}
	}
	for _, part := range skipped {
		if isWanted(Span(part.Span)) {
			result.Skipped = append(result.Skipped, Skipped{Span(part.Span), part.Field, part.Reason})
		}
	}
	return result
}

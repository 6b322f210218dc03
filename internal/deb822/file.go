package deb822

import (
	"slices"
	"sort"
	"strings"
)

// A File is an immutable sequence of stanzas whose texts, joined, are the file.
// It always has one stanza at least.
type File struct {
	Stanzas []*Stanza
	// origins has an entry for each stanza, and one for the end of the file.
	origins []origin
}

type origin struct{ offset, line int }

// Parse parses a whole file.
func Parse(text string) *File { return newFile(parseStanzas(text, nil)) }

// parseStanzas reuses those at either end of old whose text is unchanged.
func parseStanzas(text string, old []*Stanza) []*Stanza {
	var stanzas []*Stanza
	for text != "" {
		piece := text[:StanzaLen(text)]
		text = text[len(piece):]
		switch {
		case len(old) > 0 && len(stanzas) == 0 && old[0].Text == piece:
			stanzas, old = append(stanzas, old[0]), old[1:]
		case len(old) > 0 && text == "" && old[len(old)-1].Text == piece:
			stanzas = append(stanzas, old[len(old)-1])
		default:
			stanzas = append(stanzas, ParseStanza(piece))
		}
	}
	return stanzas
}

func newFile(stanzas []*Stanza) *File {
	if len(stanzas) == 0 {
		stanzas = []*Stanza{ParseStanza("")}
	}
	origins := make([]origin, len(stanzas)+1)
	for i, s := range stanzas {
		origins[i+1] = origin{origins[i].offset + len(s.Text), origins[i].line + s.breaks}
	}
	return &File{stanzas, origins}
}

// Edit returns the file after an edit. Stanzas that the edit does not touch are shared.
func (f *File) Edit(edit Edit) *File {
	first, last := f.IndexAt(edit.Start), f.IndexAt(edit.End)
	text := f.Stanzas[first].Text[:edit.Start-f.Start(first)] + edit.Text + f.Stanzas[last].Text[edit.End-f.Start(last):]
	if last+1 < len(f.Stanzas) && !endsBlank(text) {
		last++
		text += f.Stanzas[last].Text
	}
	if first > 0 && startsBlank(text) {
		first--
		text = f.Stanzas[first].Text + text
	}
	return newFile(slices.Concat(f.Stanzas[:first], parseStanzas(text, f.Stanzas[first:last+1]), f.Stanzas[last+1:]))
}

// Len returns the size of the file in bytes.
func (f *File) Len() int { return f.origins[len(f.Stanzas)].offset }

// Breaks returns the number of line breaks in the file.
func (f *File) Breaks() int { return f.origins[len(f.Stanzas)].line }

// Start returns the offset of the stanza at an index.
func (f *File) Start(index int) int { return f.origins[index].offset }

// IndexAt returns the index of the stanza that holds an offset. The last holds the end.
func (f *File) IndexAt(offset int) int {
	return sort.Search(len(f.Stanzas)-1, func(i int) bool { return f.origins[i+1].offset > offset })
}

// String returns the text of the file.
func (f *File) String() string {
	var text strings.Builder
	text.Grow(f.Len())
	for _, s := range f.Stanzas {
		text.WriteString(s.Text)
	}
	return text.String()
}

// Line returns the line of a number from 0 to [File.Breaks].
func (f *File) Line(number int) Line {
	index := sort.Search(len(f.Stanzas)-1, func(i int) bool { return f.origins[i+1].line > number })
	return f.place(index, f.Stanzas[index].line(number-f.origins[index].line))
}

// LineAt returns the line that holds an offset.
func (f *File) LineAt(offset int) Line {
	index := f.IndexAt(offset)
	return f.place(index, f.Stanzas[index].lineAt(offset-f.Start(index)))
}

func (f *File) place(index int, line Line) Line {
	return Line{line.Number + f.origins[index].line, line.Start + f.origins[index].offset, line.Text}
}

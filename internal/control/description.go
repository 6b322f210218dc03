package control

import (
	"hash/maphash"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// DescriptionHashes let the descriptions of a large file be compared on every keystroke.
// A part that is empty, in doubt or made with a substvar has the hash 0, and so has that of a udeb.
type DescriptionHashes struct{ Synopsis, Extended uint64 }

var descriptionSeed = maphash.MakeSeed()

// DescriptionParts returns the text on the first line of the Description, and that below it.
func (s *Stanza) DescriptionParts() (synopsis, extended string) {
	f := s.Field("Description")
	if f == nil || f.Broken {
		return "", ""
	}
	if f.ValueStart >= deb822.LineEnd(s.Text, f.Colon) {
		return "", f.Value
	}
	synopsis, extended, _ = strings.Cut(f.Value, "\n")
	return strings.TrimRight(synopsis, Blanks), extended
}

func (s *Stanza) hashDescription() DescriptionHashes {
	if s.Role != Binary || s.IsUdeb("") {
		return DescriptionHashes{}
	}
	hash := func(text string) uint64 {
		if text == "" || strings.Contains(text, "${") {
			return 0
		}
		return maphash.String(descriptionSeed, text)
	}
	synopsis, extended := s.DescriptionParts()
	return DescriptionHashes{hash(synopsis), hash(extended)}
}

package analysis

import (
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
)

// A Link is a web address and where it is written.
type Link struct {
	Span    Span
	Address string
}

// Links returns the web addresses in the values of fields, up to 50,000 of them.
func (d *Document) Links() []Link {
	var links []Link
	for start, s := range d.allStanzas() {
		for i := range s.Fields {
			f := &s.Fields[i]
			if f.IsRelation() || !strings.Contains(f.Value, "://") {
				continue
			}
			for line := range f.Lines() {
				for _, span := range addressesIn(line.Text) {
					if len(links) == maxAnswerItems {
						return links
					}
					links = append(links, Link{inFile(span, start+line.Span.Start), span.Of(line.Text)})
				}
			}
		}
	}
	return links
}

func addressesIn(line string) (spans []control.Span) {
	for pos := 0; ; {
		n := strings.Index(line[pos:], "http")
		if n < 0 {
			return spans
		}
		address := line[pos+n:]
		if end := strings.IndexFunc(address, func(r rune) bool { return r <= ' ' || r >= 0x7f || strings.ContainsRune(`<>"`, r) }); end >= 0 {
			address = address[:end]
		}
		start := pos + n
		pos = start + len(address)
		address = strings.TrimRight(address, ".,;:!?'")
		if !strings.Contains(address, "(") {
			address = strings.TrimRight(address, ").")
		}
		scheme, rest, _ := strings.Cut(address, "://")
		if (scheme == "http" || scheme == "https") && rest != "" && !placeholder.In(address) {
			spans = append(spans, control.Span{Start: start, End: start + len(address)})
		}
	}
}

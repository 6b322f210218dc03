package format

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

// A shape says how a field's value is split into items, and how they are ordered.
type shape uint8

const (
	notAList      shape = iota
	packages            // between commas, sorted, with a space either side of each "|"
	names               // between commas, sorted
	people              // between commas outside quotes, in the order given
	architectures       // between spaces, sorted
)

// shapeOf treats as lists only the fields that wrap-and-sort does, so that neither tool undoes the other.
func shapeOf(f *control.Field) shape {
	switch strings.ToLower(f.Name) {
	case "static-built-using":
		return notAList
	case "features", "restrictions", "tests", "xb-npp-mimetype":
		return names
	case "uploaders":
		return people
	case "architecture":
		return architectures
	}
	if f.IsRelation() {
		return packages
	}
	return notAList
}

// A list is a field split into items, in their final order. Its line breaks are all "\n".
type list struct {
	// head is the name and its colon.
	head  string
	shape shape
	items []item
	// tail is the comment lines that have no item below them.
	tail      string
	lineBreak string
	// flat is set if the field must be on one line, with no comma at its end.
	flat bool
	// keepsComma is set if the last item has a comma that a commented-out item below it needs.
	keepsComma bool
	// isShort is set for names, or a single item, written on one line with no comma at its end.
	isShort bool
}

type item struct {
	// above holds the comment lines above the item.
	above string
	// text may span lines, and have comments between them. key is text without those.
	text, key string
	// inherited is set if above was copied from an earlier item on the same line.
	inherited bool
}

// readList returns nil for a field that has nothing to lay out.
func (s *stanza) readList(f *control.Field, shape shape) *list {
	value := s.tidy(s.Text[f.Colon+1 : f.End])
	l := &list{head: s.Text[f.Start : f.Colon+1], shape: shape, lineBreak: deb822.LineBreak(value), flat: s.Kind == control.BinaryFile}
	value = strings.ReplaceAll(value, "\r\n", "\n")
	switch {
	case shape != architectures:
		l.splitAtCommas(value)
	case !f.HasComments:
		for _, name := range strings.FieldsFunc(value, func(r rune) bool { return strings.ContainsRune(blanks, r) }) {
			l.items = append(l.items, item{text: name, key: name})
		}
	}
	if len(l.items) == 0 {
		return nil
	}
	l.keepsComma = strings.HasSuffix(f.Value, ",") && (control.StartsWithCommentedItem(l.tail) || control.StartsWithCommentedItem(s.Text[f.End:]))
	if shape != people {
		l.sort()
	}
	l.isShort = (shape == names || len(l.items) == 1) && strings.Count(value, "\n") == 1 && !strings.HasSuffix(f.Value, ",")
	return l
}

// splitAtCommas fills l.items from value, attaching each comment to the item below it.
func (l *list) splitAtCommas(value string) {
	// The current item is value[start:end]. Comments gather in tail until their place is known.
	var start, end, lastStart int
	var above string
	var inherited bool
	var tail strings.Builder
	finish := func() {
		if end > start {
			l.items = append(l.items, l.newItem(above, value[start:end]))
			l.items[len(l.items)-1].inherited = inherited
		}
		start = end
	}

	quoted := false
	for pos := 0; pos < len(value); pos++ {
		switch c := value[pos]; {
		case c == '#' && pos > 0 && value[pos-1] == '\n':
			next := deb822.NextLine(value, pos)
			tail.WriteString(value[pos:next])
			pos = next - 1
		case c == ',' && !quoted:
			finish()
		case strings.IndexByte(blanks, c) < 0:
			if start == end {
				// A comment that silences a rule covers its whole line, so each item of that line needs it.
				if inherited = len(l.items) > 0 && !strings.Contains(value[lastStart:pos], "\n"); inherited {
					tail.WriteString(ignoreComments(above))
				}
				start, lastStart, above = pos, pos, tail.String()
			}
			tail.Reset()
			end = pos + 1
			quoted = quoted != (c == '"' && l.shape == people)
		}
	}
	finish()
	l.tail = tail.String()
}

func ignoreComments(comments string) (kept string) {
	for line := range strings.Lines(comments) {
		if codes, _ := control.IgnoredCodes(line); codes != nil {
			kept += line
		}
	}
	return kept
}

func (l *list) newItem(above, text string) item {
	if l.shape == people {
		return item{above: above, text: text, key: text}
	}
	var bare strings.Builder
	for line := range strings.Lines(text) {
		if bare.Len() == 0 || line[0] != '#' {
			bare.WriteString(line)
		}
	}
	key := bare.String()
	if l.shape == packages {
		key = normalizePipes(key)
	}
	if bare.Len() == len(text) {
		text = key
	}
	return item{above: above, text: text, key: key}
}

func normalizePipes(text string) string {
	alternatives := strings.Split(text, "|")
	for i, alternative := range alternatives {
		alternatives[i] = strings.Trim(alternative, blanks)
	}
	return strings.Trim(strings.Join(alternatives, " | "), blanks)
}

// sort orders the items and drops duplicates, whose comments move to the item that is kept.
func (l *list) sort() {
	slices.SortStableFunc(l.items, func(a, b item) int {
		return cmp.Or(l.rank(a.key)-l.rank(b.key), strings.Compare(a.key, b.key))
	})
	var kept []item
	for rest := l.items; len(rest) > 0; {
		first, comments := rest[0], []string{rest[0].above}
		for rest = rest[1:]; len(rest) > 0 && rest[0].text == first.key; rest = rest[1:] {
			if !rest[0].inherited {
				comments = append(comments, rest[0].above)
			}
		}
		first.above = strings.Join(comments, "")
		kept = append(kept, first)
	}
	l.items = kept
}

// rank puts wildcards before other architectures. Among packages, it puts build systems
// first, and puts last anything that does not start like a name, such as a substvar.
func (l *list) rank(key string) int {
	if l.shape == architectures {
		if strings.Contains(key, "any") {
			return -1
		}
		return 0
	}
	for _, prefix := range [...]string{"cdbs", "debhelper", "debputy", "dh-", "dpkg-build-api", "dpkg-dev"} {
		if strings.HasPrefix(key, prefix) {
			return -1
		}
	}
	if c := key[0]; 'a' <= c && c <= 'z' || '0' <= c && c <= '9' {
		return 0
	}
	return 1
}

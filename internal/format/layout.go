package format

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"
)

// layOut returns the whole field, from its name to its last line break.
func (l *list) layOut(style Style) string {
	fits := l.width() <= cmp.Or(style.MaxLineLength, defaultLineLength)
	if style.KeepShortLists && l.isShort && fits {
		style.WrapAlways, style.TrailingComma = false, false
	}

	end := ""
	if (style.TrailingComma || l.keepsComma) && !l.flat {
		end = ","
	}
	var text string
	switch {
	case l.shape == architectures:
		text = l.oneLine(" ", "")
	case l.hasComments(), !l.flat && (style.WrapAlways || !fits):
		text = l.wrapped(style.ShortIndent, end)
	default:
		text = l.oneLine(", ", end)
	}
	return strings.ReplaceAll(text+l.tail, "\n", l.lineBreak)
}

func (l *list) hasComments() bool {
	return slices.ContainsFunc(l.items, func(it item) bool { return it.above != "" || strings.Contains(it.text, "\n#") })
}

// width returns the length of l on one line. As in wrap-and-sort, a trailing comma does not count.
func (l *list) width() int {
	width := len(l.head) - len(",")
	for _, it := range l.items {
		width += len(", ") + utf8.RuneCountInString(it.text)
	}
	return width
}

func (l *list) oneLine(separator, end string) string {
	texts := make([]string, len(l.items))
	for i, it := range l.items {
		texts[i] = it.text
	}
	return l.head + " " + strings.Join(texts, separator) + end + "\n"
}

func (l *list) wrapped(shortIndent bool, end string) string {
	indent := " "
	if !shortIndent {
		indent = strings.Repeat(" ", len(l.head)+1)
	}
	var text strings.Builder
	text.WriteString(l.head)
	for i, it := range l.items {
		if i > 0 {
			text.WriteString(",")
		}
		if i == 0 && !shortIndent && it.above == "" {
			text.WriteString(" ")
		} else {
			text.WriteString("\n" + it.above + indent)
		}
		text.WriteString(it.text)
	}
	return text.String() + end + "\n"
}

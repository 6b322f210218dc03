// Package printable escapes text from a file or from apt, so that a terminal or an editor shows it literally.
package printable

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Escape replaces what a terminal would interpret or hide with Go escape sequences: control
// characters other than tab, bidirectional controls, and bytes that are not UTF-8.
func Escape(text string) string {
	if !strings.ContainsFunc(text, isUnsafe) {
		return text
	}
	var result strings.Builder
	for text != "" {
		r, size := utf8.DecodeRuneInString(text)
		if piece := text[:size]; isUnsafe(r) {
			result.WriteString(strings.Trim(strconv.Quote(piece), `"`))
		} else {
			result.WriteString(piece)
		}
		text = text[size:]
	}
	return result.String()
}

func isUnsafe(r rune) bool {
	if r < utf8.RuneSelf {
		return r < ' ' && r != '\t' || r == 0x7f
	}
	return r == utf8.RuneError || unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp)
}

// Line is [Escape] for text that must fit on one line. It truncates the text after maxBytes.
func Line(text string, maxBytes int) string {
	if len(text) > maxBytes {
		for maxBytes > 0 && !utf8.RuneStart(text[maxBytes]) {
			maxBytes--
		}
		text = text[:maxBytes] + "…"
	}
	if strings.Contains(text, "\n") {
		text = strings.Join(strings.Fields(text), " ")
	}
	return Escape(text)
}

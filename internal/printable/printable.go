// Package printable escapes text from a file or from apt, so that a terminal or a
// markdown viewer shows it literally.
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

// Markdown escapes one line of text so that markdown shows it as it is.
func Markdown(text string) string {
	var result strings.Builder
	text = Escape(text)
	for i := range len(text) {
		c := text[i]
		// A colon or a dot is escaped only where it would make a link of the text.
		if strings.IndexByte("\\`*_[]<>|&~$#!@", c) >= 0 || strings.HasPrefix(text[i:], "://") || c == '.' && strings.HasSuffix(text[:i], "www") {
			result.WriteByte('\\')
		}
		result.WriteByte(c)
	}
	return result.String()
}

// Code returns one line of text as a markdown code span.
func Code(text string) string {
	text = Escape(text)
	fence := "`"
	for strings.Contains(text, fence) {
		fence += fence
	}
	if len(fence) > 1 {
		text = " " + text + " "
	}
	return fence + text + fence
}

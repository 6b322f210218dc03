// Package markup writes pages in Markdown or plain text. It is the only place that makes Markdown
// out of text from a file or a list.
//
// A [Text] cannot hold Markdown. It knows only which of its characters are bold or code, and each
// line is escaped as a whole when it is written. So no piece, and no two pieces side by side, can
// make a link, an image, HTML or a block.
package markup

import (
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// A Text is one line, parts of which may be bold or code. Texts and constants can be joined with +.
type Text string

// These control characters turn a style on or off. Outside text has none, since they are escaped.
const (
	boldMark = "\x01"
	codeMark = "\x02"
)

// maxPieceLen bounds each piece of outside text.
const maxPieceLen = 300

// Plain returns a value as fmt prints it, on one line, and cut short if it is long.
func Plain[T any](value T) Text {
	if text, isText := any(value).(Text); isText {
		return text
	}
	return Text(printable.Line(fmt.Sprint(value), maxPieceLen))
}

// Bold is [Plain] in bold.
func Bold[T any](value T) Text { return boldMark + Plain(value) + boldMark }

// Code is [Plain] as code.
func Code[T any](value T) Text { return codeMark + Plain(value) + codeMark }

// Prose returns sentences that have code between backticks.
func Prose(sentences string) Text {
	if strings.Count(sentences, "`")%2 == 1 {
		return Text(printable.Line(sentences, len(sentences)))
	}
	return Text(strings.ReplaceAll(printable.Line(sentences, len(sentences)), "`", codeMark))
}

// Sprintf takes its format as [Prose]. Each argument is made [Plain], so its verb must be %s.
func Sprintf(format Text, args ...any) Text {
	texts := make([]any, len(args))
	for i, arg := range args {
		texts[i] = string(Plain(arg))
	}
	return Text(fmt.Sprintf(strings.ReplaceAll(string(format), "`", codeMark), texts...))
}

// Join is [strings.Join] for texts.
func Join(texts []Text, separator Text) (joined Text) {
	for i, text := range texts {
		if i > 0 {
			joined += separator
		}
		joined += text
	}
	return joined
}

// If returns text if a condition holds, and otherwise "".
func If(condition bool, text Text) Text {
	if condition {
		return text
	}
	return ""
}

// String returns t without its styles.
func (t Text) String() string { return strings.Join(t.words(false), " ") }

// Markdown returns t as a paragraph.
func (t Text) Markdown() string { return strings.Join(t.words(true), " ") }

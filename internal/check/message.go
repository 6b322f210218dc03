package check

import (
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// A Line is an argument of [Pass.Report] that prints as a line number. It is not an int,
// since a finding is kept while edits above its stanza change the number.
type Line struct{ offset int }

// LineOf returns the line on which a span starts.
func LineOf(span Span) Line { return Line{span.Start} }

// A message is formatted text in which only the line numbers are still to be filled in.
type message struct {
	// text has a lineSlot for each of lines.
	text  string
	lines []Line
}

// lineSlot cannot come from the file, because arguments are escaped.
const lineSlot = "\x00"

// maxQuoted bounds each piece of a file that goes into a message.
const maxQuoted = 400

func messagef(format string, args ...any) message {
	if false {
		_ = fmt.Sprintf(format, args...) // Makes go vet check the callers as it checks Sprintf.
	}

	var lines []Line
	wrapped := make([]any, len(args))
	for i, arg := range args {
		switch arg := arg.(type) {
		case int:
			wrapped[i] = arg // It may be a width, as in %*s.
		case Line:
			wrapped[i] = lineArg{arg, &lines}
		default:
			wrapped[i] = escapedArg{arg}
		}
	}
	text := fmt.Sprintf(format, wrapped...)
	return message{text, lines}
}

// An escapedArg formats its value as fmt would, and makes the result safe to show.
type escapedArg struct{ value any }

func (a escapedArg) Format(out fmt.State, verb rune) {
	text, isString := a.value.(string)
	if format := fmt.FormatString(out, verb); !isString || format != "%s" {
		text = fmt.Sprintf(format, a.value)
	}
	_, _ = io.WriteString(out, printable.Line(text, maxQuoted))
}

// A lineArg leaves a slot for its line, and records the line in the order of printing.
type lineArg struct {
	line    Line
	printed *[]Line
}

func (a lineArg) Format(out fmt.State, _ rune) {
	*a.printed = append(*a.printed, a.line)
	_, _ = io.WriteString(out, lineSlot)
}

// Message returns the text of f. lineAt gives the line number of an offset in f's stanza.
func (f *Finding) Message(lineAt func(offset int) int) string {
	text := f.message.text
	for _, line := range f.message.lines {
		text = strings.Replace(text, lineSlot, strconv.Itoa(lineAt(line.offset)), 1)
	}
	return text
}

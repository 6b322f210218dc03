package deps

import "fmt"

// A SyntaxError is something that dpkg cannot parse or that the field forbids.
type SyntaxError struct {
	Span    Span
	Message string
	// Repair is the most likely correction, or nil if none is clear.
	Repair *Repair
}

// A Repair is a suggested correction: it replaces Span, in the parsed text, with Text.
type Repair struct {
	Title string
	Span  Span
	Text  string
}

// Error returns the message with its byte offset.
func (e SyntaxError) Error() string { return fmt.Sprintf("at byte %d: %s", e.Span.Start, e.Message) }

// SyntaxErrors lists the errors in a text, in order, up to about 2,000 of them.
// It is the error that [Parse] returns.
type SyntaxErrors []SyntaxError

// Error describes the first error and counts the rest.
func (errs SyntaxErrors) Error() string {
	switch len(errs) {
	case 0:
		return "no errors"
	case 1:
		return errs[0].Error()
	}
	return fmt.Sprintf("%v (and %d more)", errs[0], len(errs)-1)
}

// Unwrap returns each [SyntaxError], so that [errors.As] finds the first one.
func (errs SyntaxErrors) Unwrap() []error {
	unwrapped := make([]error, len(errs))
	for i, err := range errs {
		unwrapped[i] = err
	}
	return unwrapped
}

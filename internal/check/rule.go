// Package check defines what a rule is and what it may use, and runs rules on stanzas, files
// and sources. It tracks what each rule read, so that an edit reruns as little as possible.
// It knows no rule, and none of the analyses that rules share.
package check

import "github.com/deps-lsp/deps-lsp/internal/control"

// A Rule is one check. docs/rules.md and "deps-lsp explain" are generated from it.
type Rule struct {
	Code     string
	Severity Severity
	// Summary is one line, without a full stop.
	Summary string
	// Explanation is markdown: why the problem matters, and what the fix does.
	Explanation string
	// Example is a piece of a file that the rule reports. ExamplePath defaults to debian/control.
	Example, ExamplePath string
	// ExampleSuite is the Packages index that Example is checked against, for a rule that needs a suite.
	ExampleSuite string
	// ExampleContents is the Contents list of that suite, for a rule that needs one.
	ExampleContents string
	// ExampleFiles are all the other files of the example's debian/, by their paths within it, for a rule that reads them.
	ExampleFiles map[string]string

	// Structural marks a rule that reports damage to the structure of a stanza, such as a stray
	// line. Other rules' findings on the damaged part are dropped, and none of their fixes is safe.
	Structural bool
	// Once merges the findings of a file that have the same message. Their fixes must have only Edits.
	Once bool
	// YieldsTo lists the rules that name the same cause better. A finding is dropped if one of
	// theirs is about the same text.
	YieldsTo []*Rule
	// FixAllTitle, if set, is the title of an action that makes the first fix of every finding
	// in the file. It has a %d for their number.
	FixAllTitle string

	// Roles selects the stanzas that Stanza is called for and that [FilePass.Stanzas] yields.
	// Zero selects every stanza, even one without fields.
	Roles control.Role
	// Stanza checks one stanza. Its findings are kept until that stanza is edited.
	Stanza func(*Pass)
	// File checks what no single stanza shows. It runs on every keystroke, so keep it cheap.
	// It does not run on an index, or on a file in which Roles selects no stanza.
	File func(*FilePass)
	// Source checks the whole source against all its targets. It may take long, so an editor
	// shows the findings of the other functions first. It does not run if the rule is turned off.
	Source func(*SourcePass)
}

func (r *Rule) selects(s *control.Stanza) bool { return r.Roles == 0 || s.Role.Is(r.Roles) }

package rich

import (
	"fmt"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Field is a kind of relationship field.
type Field uint8

// The kinds of field.
const (
	Hard  Field = iota // Depends, Pre-Depends and the Build-Depends fields
	Soft               // Recommends and Suggests, which have no negative counterpart
	Union              // Conflicts, Breaks and the like, where each relation matches alone
)

// A Context describes the field and stanza around an expression. The zero Context is an empty Depends.
type Context struct {
	Field Field
	// Given is what the rest of the stanza already requires or, for a Union, already matches.
	Given deps.List
	// Conflicts is the stanza's Conflicts or Build-Conflicts. A Union ignores it.
	Conflicts deps.List
}

// A Lowering is an expression in Debian's syntax. Both lists are empty if the
// expression adds nothing to its context.
type Lowering struct {
	// Relations take the place of the expression.
	Relations deps.List
	// Conflicts are to be added to Conflicts or Build-Conflicts.
	Conflicts deps.List
	// Notes are sentences on what to check. The first says that names and versions are unchanged.
	Notes []string
}

// A Refusal says why an expression has no Debian form. Its fields are phrases, with code in backticks.
type Refusal struct{ Reason, Workaround string }

// Error returns the reason and the workaround.
func (r *Refusal) Error() string { return r.Reason + "; " + r.Workaround }

// Lower returns relations that, together with the context, mean exactly what e does in
// every world and on every installation with one version of each package.
//
// The error is a [*Refusal]: Debian cannot express it, it can never be met, or it
// takes more than 256 clauses.
func (e *Expr) Lower(c Context) (result Lowering, err error) {
	// The budget panics with a *Refusal when it runs out.
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case *Refusal:
			err = cause
		default:
			panic(cause)
		}
	}()

	root := e.root()
	if c.Field == Union {
		// A union forbids what it matches, so it lowers as the conflicts of its negation.
		root, c = not(e.matches()), Context{Field: Union, Conflicts: c.Given}
	} else if e.pastedFrom == Soft {
		c.Field = Soft
	}
	if refusal := findUnwritable(root); refusal != nil {
		return Lowering{}, refusal
	}

	l := newLowerer(root, c)
	required, forbidden, refusal := l.resolveAll(l.requirements(root, false, everywhere()))
	if refusal != nil {
		return Lowering{}, refusal
	}

	result = Lowering{mergeRestrictions(required.Simplify(nil, c.Given...)), forbidden.SimplifyUnion(), e.allNotes(root)}
	if c.Field == Union {
		result.Relations, result.Conflicts = result.Conflicts, nil
	}
	return result, nil
}

func (e *Expr) allNotes(root *node) []string {
	notes := append([]string{"Package names and versions are carried over as they are; check that Debian uses the same."}, e.notes...)
	root.walk(func(n *node) {
		if n.kind == unlessKind {
			notes = append(notes, "RPM allows no `unless` among requirements; it is read as `or`.")
		}
	})
	return slices.Compact(notes)
}

// A lowerer holds the state of one call to Lower.
type lowerer struct {
	budget
	Context
	// archTerms are the architectures and wildcards that the expression names.
	archTerms []string
	// known is what the context, and the clauses lowered so far, say of each subject.
	known map[subject][]literal
}

func newLowerer(root *node, c Context) *lowerer {
	l := &lowerer{Context: c, known: map[subject][]literal{}}
	names := map[string]bool{}
	root.walk(func(n *node) {
		names[n.pkg.name] = true
		for _, term := range n.terms {
			l.spend(len(l.archTerms))
			if name := strings.ToLower(strings.TrimPrefix(term, "!")); !slices.Contains(l.archTerms, name) {
				l.archTerms = append(l.archTerms, name)
				if !arch.IsKnown(name) {
					l.archCost += 16
				}
			}
		}
	})
	l.learnContext(names)
	return l
}

// findUnwritable returns the refusal for the first leaf that Debian has no way to write.
func findUnwritable(root *node) (refusal *Refusal) {
	categories := map[string]string{}
	root.walk(func(n *node) {
		if refusal == nil {
			refusal = n.unwritable()
		}
		if refusal != nil || n.kind != packageKind || n.category == "" {
			return
		}
		if other, seen := categories[n.pkg.name]; seen && other != n.category {
			refusal = &Refusal{
				fmt.Sprintf("`%s/%s` and `%s/%[2]s` would get the same name", other, n.pkg.name, n.category),
				"write the Debian name of each",
			}
		}
		categories[n.pkg.name] = n.category
	})
	return refusal
}

// unwritable returns the reason why the leaf n cannot be written in Debian's syntax, or nil.
func (n *node) unwritable() *Refusal {
	restriction := deps.Relation{Name: "aa"}
	switch {
	case n.refusal != nil:
		refusal := *n.refusal
		return &refusal
	case n.kind == packageKind:
		return n.pkg.unwritable()
	case n.kind == archKind:
		restriction.Arches = n.terms
	case n.kind == profileKind:
		restriction.Profiles = deps.Formula{{n.name}}
	default:
		return nil
	}
	if placeholder.In(restriction.String()) || !parses(restriction) {
		return &Refusal{
			fmt.Sprintf("cannot tell where `%s` holds", step{node: n}),
			"name plain architectures and profiles, or write the relations out by hand",
		}
	}
	return nil
}

func (a atom) unwritable() *Refusal {
	switch r := a.relation(version.Constraint{}); {
	case r.FullName() != a.name || !parses(r):
		return &Refusal{
			fmt.Sprintf("`%s` does not name a Debian package", a.name),
			"write the name of the Debian package that provides it",
		}
	case a.isSymbolic() && !parses(a.relation(a.symbolic)):
		return &Refusal{fmt.Sprintf("`%s` is not a Debian version", a.symbolic.Version), useDebianVersion}
	}
	return nil
}

func parses(r deps.Relation) bool {
	list, err := deps.Parse(r.String(), deps.Options{Build: true})
	return err == nil && len(list) == 1 && list[0].Verbatim == ""
}

// mergeRestrictions joins the clauses that differ only in where they apply.
func mergeRestrictions(list deps.List) deps.List {
	var merged deps.List
next:
	for _, c := range list {
		for i, earlier := range merged {
			if len(c.Alternatives) > 1 || c.Compare(earlier) != 0 {
				continue
			}
			if both, ok := earlier.Alternatives[0].MergeUnion(c.Alternatives[0]); ok {
				merged[i] = both.Clause()
				continue next
			}
		}
		merged = append(merged, c)
	}
	return merged
}

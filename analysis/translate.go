package analysis

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/control"
)

// TranslateOptions are the options of [Translate].
type TranslateOptions struct {
	// Field is the relationship field that the expression is for.
	Field string
	// Text is the expression as it was written. If Field is empty, a label at its start, such as
	// "BuildRequires:", chooses the field. The default is Depends.
	Text string
}

// A Translation is an expression of another dialect in Debian's syntax.
type Translation struct {
	rich.Lowering
	// Field is where the Relations of the lowering go, and ConflictsField where its Conflicts do.
	Field, ConflictsField string
}

// Translate turns an expression into the relations that a field allows.
// If Debian has no equivalent, the error is a [*rich.Refusal].
func Translate(expr *rich.Expr, options TranslateOptions) (Translation, error) {
	spec := control.Lookup(cmp.Or(options.Field, fieldOfLabel(options.Text)), control.Binary)
	if spec == nil || spec.Relation == nil {
		return Translation{}, fmt.Errorf("%q is not a relationship field", options.Field)
	}

	lowering, err := spec.Lower(expr, nil, nil)
	if err != nil {
		return Translation{}, err
	}
	return Translation{lowering, spec.Name, spec.Relation.Conflicts}, nil
}

// fieldOfLabel returns the dependency field for the label that starts an expression.
// A label of conflicts negates the expression, so its relations end up in the opposite field.
func fieldOfLabel(text string) string {
	label, _, _ := strings.Cut(strings.TrimSpace(text), ":")
	variable, _, _ := strings.Cut(label, "=")
	switch label = strings.Replace(label, "Conflicts", "Depends", 1); {
	case strings.HasPrefix(label, "BuildRequires"), label == "BuildDepends", variable == "DEPEND", variable == "BDEPEND":
		return "Build-Depends"
	case label == "Requires(pre)":
		return "Pre-Depends"
	}

	if spec := control.Lookup(label, control.Binary); spec != nil && spec.Relation != nil && spec.Name == label {
		return label
	}
	return "Depends"
}

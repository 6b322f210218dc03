package version

import "errors"

// An Op is the operator of a version constraint.
type Op uint8

// The operators, in the order in which dpkg sorts relations.
const (
	Any          Op = iota // no constraint
	GreaterEqual           // >=
	Greater                // >>
	Equal                  // =
	Less                   // <<
	LessEqual              // <=
)

var opSymbols = [...]string{"", ">=", ">>", "=", "<<", "<="}

var errUnknownOp = errors.New("the operator must be one of <<, <=, =, >= and >>")

// ParseOp parses an operator as a control file spells it. As in dpkg, the obsolete
// "<" and ">" mean "<=" and ">=". For any other text, including the empty string,
// it returns [Any] and an error.
func ParseOp(s string) (Op, error) {
	switch s {
	case ">=", ">":
		return GreaterEqual, nil
	case ">>":
		return Greater, nil
	case "=":
		return Equal, nil
	case "<<":
		return Less, nil
	case "<=", "<":
		return LessEqual, nil
	}
	return Any, errUnknownOp
}

// String returns the operator as a control file spells it, or "" for [Any].
func (op Op) String() string {
	if int(op) >= len(opSymbols) {
		return "?"
	}
	return opSymbols[op]
}

// Holds reports whether "v op bound" is true.
func (op Op) Holds(v, bound Version) bool {
	order := Compare(v, bound)
	switch op {
	case GreaterEqual:
		return order >= 0
	case Greater:
		return order > 0
	case Equal:
		return order == 0
	case Less:
		return order < 0
	case LessEqual:
		return order <= 0
	default:
		return op == Any
	}
}

// A Constraint is an operator with its bound, such as ">= 1.2".
type Constraint struct {
	Op      Op
	Version Version
}

// String returns the constraint without parentheses, or "" if it allows any version.
func (c Constraint) String() string {
	if c.Op == Any {
		return ""
	}
	return c.Op.String() + " " + string(c.Version)
}

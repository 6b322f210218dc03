package control

import (
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/logic"
)

// A Spec is a row of the field table. A name has several rows if its meaning depends on the role.
type Spec struct {
	Name string
	// Roles are the stanzas where the field belongs, and Required those that must have it.
	Roles, Required Role
	Syntax          Syntax
	// Relation is set for a relationship field.
	Relation *Relationship
	// Values are the well-known values, or items of a list.
	Values  []Value
	Default string
	// Inherited says that a binary stanza without the field takes the source stanza's.
	Inherited bool
	// Doc is a sentence or two of markdown. Link is the field's section in its specification.
	Doc, Link string
	// Obsolete says why the field is no longer used. ReplacedBy names its successor, if any.
	Obsolete, ReplacedBy string
}

// A Value is a well-known value of a field.
type Value struct {
	Name, Doc string
	// Obsolete says why the value is no longer used. ReplacedBy names its successor, if any.
	Obsolete, ReplacedBy string
}

// Value finds a well-known value, or returns nil.
func (s *Spec) Value(name string) *Value {
	for i := range s.Values {
		if s.Values[i].Name == name {
			return &s.Values[i]
		}
	}
	return nil
}

// A Syntax is the shape of a field's value.
type Syntax uint8

// The shapes.
const (
	Simple    Syntax = iota // one word, address or version
	Text                    // free text, on any number of lines
	Words                   // items between spaces; Tests and Restrictions allow commas too
	Commas                  // items between commas
	Relations               // see [Relationship]
	Formula                 // a build profile formula
)

// A Relationship says how to read a relationship field.
type Relationship struct {
	Options deps.Options
	Reading logic.Reading
	// Fields count for one another only within a Family, and a lower Rank for a higher.
	Family Family
	Rank   int
	// Hard is set for a dependency that must be met.
	Hard bool
	// Conflicts names the field that says the opposite of a hard dependency.
	Conflicts string
}

// A Family is a group of relationship fields.
type Family uint8

// The families. A field that is Alone counts for no other.
const (
	Alone Family = iota
	Needs
	Clashes
	BuildNeeds
	BuildClashes
)

var specsByName = sync.OnceValue(func() map[string][]*Spec {
	byName := map[string][]*Spec{}
	for _, spec := range Specs() {
		lower := strings.ToLower(spec.Name)
		byName[lower] = append(byName[lower], spec)
		byName[spec.Name] = byName[lower]
	}
	return byName
})

// Specs returns the whole table, in the order in which fields are usually written.
func Specs() []*Spec { return slices.Concat(fieldTable...) }

// Lookup finds a field by its name in any case. It prefers the row for a role, but returns
// another if the field does not belong there. It returns nil for an unknown field.
func Lookup(name string, role Role) *Spec {
	specs := specsByName()[name]
	if specs == nil {
		if specs = specsByName()[strings.ToLower(name)]; specs == nil {
			return nil
		}
	}
	for _, spec := range specs {
		if role.Is(spec.Roles) {
			return spec
		}
	}
	return specs[0]
}

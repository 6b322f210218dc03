package control

import (
	"strings"
	"testing"
)

func TestEachRowIsWhole(t *testing.T) {
	covered := map[string]Role{}
	for _, spec := range Specs() {
		if !strings.HasSuffix(spec.Doc, ".") || !strings.HasPrefix(spec.Link, "https://") {
			t.Errorf("%s needs a sentence and a link", spec.Name)
		}
		if spec.Roles == 0 || spec.Required&^spec.Roles != 0 || covered[spec.Name].Is(spec.Roles) {
			t.Errorf("%s needs roles that no other row has, and can be required only in those", spec.Name)
		}
		covered[spec.Name] |= spec.Roles
		if (spec.Syntax == Relations) != (spec.Relation != nil) {
			t.Errorf("%s: Syntax and Relation disagree", spec.Name)
		}
		if spec.ReplacedBy != "" && Lookup(spec.ReplacedBy, spec.Roles) == nil {
			t.Errorf("%s is replaced by an unknown field", spec.Name)
		}
		if spec.Default != "" && spec.Values != nil && spec.Value(spec.Default) == nil {
			t.Errorf("the default of %s is not among its values", spec.Name)
		}
		for i, value := range spec.Values {
			if value.Doc == "" || spec.Value(value.Name) != &spec.Values[i] || value.ReplacedBy != "" && spec.Value(value.ReplacedBy) == nil {
				t.Errorf("%s: %s is undocumented, repeated, or replaced by an unknown value", spec.Name, value.Name)
			}
		}
	}
}

func TestLookupPrefersTheRole(t *testing.T) {
	if spec := Lookup("depends", Test); spec.Default != "@" {
		t.Errorf("Depends of a test = %+v", spec)
	}
	if spec := Lookup("Depends", Source); spec == nil || !Binary.Is(spec.Roles) {
		t.Errorf("a misplaced Depends = %+v", spec)
	}
	if spec := Lookup("Dependz", Binary); spec != nil {
		t.Errorf("an unknown field = %+v", spec)
	}
}

package control

import "testing"

func TestEachSubstvarIsWhole(t *testing.T) {
	for i, v := range Substvars {
		if v.Doc == "" || v.Link == "" || LookupSubstvar(v.Name) != &Substvars[i] {
			t.Errorf("%s is undocumented or repeated", v.Name)
		}
		if v.ReplacedBy != "" && LookupSubstvar(v.ReplacedBy) == nil {
			t.Errorf("%s is replaced by an unknown variable", v.Name)
		}
		for _, field := range v.Fields {
			if spec := Lookup(field, Binary); spec == nil || spec.Name != field {
				t.Errorf("%s goes in the unknown field %s", v.Name, field)
			}
		}
	}
	if v := LookupSubstvar("misc:depends"); v != nil {
		t.Errorf("case counts in a variable's name, but got %+v", v)
	}
}

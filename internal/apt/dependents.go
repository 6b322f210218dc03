package apt

import "bytes"

// dependents counts the packages that depend on each name.
type dependents map[string]*tally

type tally struct {
	count int
	// last is the package that was counted last. Two bounds on one name count once.
	last int
}

// count adds the fields of one package, which has a number above 0. It only picks out the
// names, since parsing every relation of an archive would take longer than all the rest.
func (d dependents) count(number int, fields ...[]byte) {
	for _, field := range fields {
		for relation := range bytes.FieldsFuncSeq(field, func(r rune) bool { return r == ',' || r == '|' }) {
			name := bytes.TrimSpace(relation)
			if end := bytes.IndexAny(name, " :("); end >= 0 {
				name = name[:end]
			}

			if t := d[string(name)]; t != nil && t.last != number {
				*t = tally{t.count + 1, number}
			} else if t == nil && len(d) < maxCounted && len(name) <= maxCountedName {
				d[string(name)] = &tally{1, number}
			}
		}
	}
}

// These bound the memory for a runaway list.
const (
	maxCounted     = 1 << 18
	maxCountedName = 128
)

func (d dependents) of(name string) int {
	if t := d[name]; t != nil {
		return t.count
	}
	return 0
}

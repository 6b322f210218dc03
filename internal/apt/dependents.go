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
		for len(field) > 0 {
			var name []byte
			name, field = cutName(field)
			if t := d[string(name)]; t != nil && t.last != number {
				*t = tally{t.count + 1, number}
			} else if t == nil && len(d) < maxCounted && len(name) <= maxCountedName {
				d[string(name)] = &tally{1, number}
			}
		}
	}
}

// cutName returns the name of the first relation in a field, and the relations after that.
func cutName(field []byte) (name, rest []byte) {
	field = bytes.TrimSpace(field)
	end := 0
	// Each byte that can follow a name is below "+" or is one of these three.
	for end < len(field) && field[end] >= '+' && field[end] != ',' && field[end] != '|' && field[end] != ':' {
		end++
	}
	for i := end; i < len(field); i++ {
		if field[i] == ',' || field[i] == '|' {
			return field[:end], field[i+1:]
		}
	}
	return field[:end], nil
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

package hover

import (
	"math/bits"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// Past these sizes a table would be unreadable.
const (
	maxAlternatives = 12
	maxProfiles     = 8
	maxColumns      = 8
	maxRows         = 16
)

// A worldTable says what a clause reduces to in each world of its stanza.
type worldTable struct {
	alternatives []deps.Relation
	scope        logic.Scope
	profiles     []string
	rows         []worldRow
}

// A worldRow is architectures with one outcome. It has a cell for each set of profiles, as a bit mask.
type worldRow struct {
	arches arch.Set
	cells  []string
}

// tableOf returns the heading and rows, or nil if they are too many or a placeholder decides.
func tableOf(alternatives []deps.Relation, scope logic.Scope) [][]string {
	if len(alternatives) > maxAlternatives || slices.ContainsFunc(alternatives, hasUnknownRestriction) {
		return nil
	}
	t := &worldTable{alternatives: alternatives, scope: scope}
	for _, r := range alternatives {
		for _, term := range slices.Concat(r.Profiles...) {
			if name := control.WithoutNegation(term); !slices.Contains(t.profiles, name) {
				if t.profiles = append(t.profiles, name); len(t.profiles) > maxProfiles {
					return nil
				}
			}
		}
	}
	if !t.fill() {
		return nil
	}
	columns := t.columns()
	if len(columns) > maxColumns {
		return nil
	}
	lines := [][]string{append([]string{""}, slicesx.Map(columns, t.heading)...)}
	for _, row := range t.rows {
		lines = append(lines, append([]string{t.label(row.arches)}, slicesx.Map(columns, func(mask int) string { return row.cells[mask] })...))
	}
	return lines
}

func (t *worldTable) fill() bool {
	classes := []arch.Set{arch.List(t.scope.Arches)}
	for _, r := range t.alternatives {
		var finer []arch.Set
		for _, class := range classes {
			finer = append(finer, class.Intersect(arch.List(r.Arches)), class.Minus(arch.List(r.Arches)))
		}
		if classes = slices.DeleteFunc(finer, arch.Set.IsEmpty); len(classes) > maxRows {
			return false
		}
	}
	for _, class := range classes {
		applying := slices.DeleteFunc(slices.Clone(t.alternatives), func(r deps.Relation) bool { return !class.SubsetOf(arch.List(r.Arches)) })
		row := worldRow{class, make([]string, 1<<len(t.profiles))}
		for mask := range row.cells {
			row.cells[mask] = t.cell(applying, t.set(mask))
		}
		if i := slices.IndexFunc(t.rows, func(other worldRow) bool { return slices.Equal(other.cells, row.cells) }); i >= 0 {
			t.rows[i].arches = t.rows[i].arches.Union(class)
		} else {
			t.rows = append(t.rows, row)
		}
	}
	return len(t.rows) > 0
}

func (t *worldTable) set(mask int) (profiles []string) {
	for i, name := range t.profiles {
		if mask&(1<<i) != 0 {
			profiles = append(profiles, name)
		}
	}
	return profiles
}

func (t *worldTable) cell(applying []deps.Relation, set []string) string {
	// The stanza is built if the profiles that the clause does not name can make a group hold.
	fails := func(term string) bool {
		name := control.WithoutNegation(term)
		return slices.Contains(t.profiles, name) && slices.Contains(set, name) == control.IsNegated(term)
	}
	if len(t.scope.Profiles) > 0 && !slices.ContainsFunc(t.scope.Profiles, func(group []string) bool { return !slices.ContainsFunc(group, fails) }) {
		return "not built"
	}
	var kept []string
	for _, r := range applying {
		if r.Profiles.Holds(set) {
			r.Arches, r.Profiles = nil, nil
			kept = append(kept, r.String())
		}
	}
	switch {
	case len(t.alternatives) == 1 && kept == nil:
		return "no"
	case len(t.alternatives) == 1:
		return "yes"
	case kept == nil:
		return "dropped"
	}
	return strings.Join(kept, " or ")
}

// columns leaves out a set of profiles only if it reads the same as each of the
// largest listed sets within it, so that a reader may go by any of those.
func (t *worldTable) columns() []int {
	masks := make([]int, 1<<len(t.profiles))
	for mask := range masks {
		masks[mask] = mask
	}
	slices.SortStableFunc(masks, func(a, b int) int { return bits.OnesCount(uint(a)) - bits.OnesCount(uint(b)) })
	listed := []int{0}
	for _, mask := range masks[1:] {
		misleads := func(part int) bool {
			isLarger := func(other int) bool { return other != part && other&part == part && other&mask == other }
			return part&mask == part && !slices.ContainsFunc(listed, isLarger) &&
				slices.ContainsFunc(t.rows, func(row worldRow) bool { return row.cells[part] != row.cells[mask] })
		}
		if slices.ContainsFunc(listed, misleads) {
			listed = append(listed, mask)
		}
	}
	return listed
}

func (t *worldTable) heading(mask int) string {
	switch {
	case len(t.profiles) == 0:
		return "any profiles"
	case mask == 0:
		return "no profiles"
	}
	return strings.Join(t.set(mask), " + ")
}

func (t *worldTable) label(arches arch.Set) string {
	terms := slices.Clone(t.scope.Arches)
	for _, r := range t.alternatives {
		terms = append(terms, r.Arches...)
	}
	return describeArches(arches, slicesx.Map(terms, control.WithoutNegation))
}

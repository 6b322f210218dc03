package check

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
)

func dependingOn(index int, targets ...int) *control.Stanza {
	text := fmt.Sprintf("Package: p%d\nDepends: libc6 (>= 2.38), ${misc:Depends}", index)
	for _, target := range targets {
		text += fmt.Sprintf(", p%d", target)
	}
	return control.NewStanza(deb822.ParseStanza(text+"\n"), control.SourceFile, false)
}

func outlineOfStanzas(stanzas []*control.Stanza) *Outline {
	summaries := make([]*Summary, len(stanzas))
	for i, s := range stanzas {
		summaries[i] = new(Summarize(s))
	}
	return NewOutline(summaries)
}

// TestCyclesFollowEdits keeps one outline through many edits, and compares each answer
// with the distances that Floyd and Warshall's algorithm gives.
func TestCyclesFollowEdits(t *testing.T) {
	const size, far = 8, 100
	random := rand.New(rand.NewPCG(1, 1))
	stanzas, targets := make([]*control.Stanza, size), make([][]int, size)
	for i := range stanzas {
		stanzas[i] = dependingOn(i)
	}
	outline := outlineOfStanzas(stanzas)
	for range 2000 {
		edited := random.IntN(size)
		targets[edited] = random.Perm(size)[:random.IntN(3)]
		stanzas[edited] = dependingOn(edited, targets[edited]...)

		var distance [size][size]int
		for i := range size * size {
			from, to := i/size, i%size
			if distance[from][to] = far; from != to && slices.Contains(targets[from], to) {
				distance[from][to] = 1
			}
		}
		for i := range size * size * size {
			via, from, to := i/size/size, i/size%size, i%size
			distance[from][to] = min(distance[from][to], distance[from][via]+distance[via][to])
		}
		var got, want [][2]int
		for i := range size {
			first := 0
			for first < i && distance[i][first]+distance[first][i] >= far {
				first++
			}
			if first == i && distance[i][i] < far {
				want = append(want, [2]int{i, distance[i][i]})
			}
		}
		for _, cycle := range outline.Cycles(func(i int) *control.Stanza { return stanzas[i] }, size) {
			got = append(got, [2]int{cycle[0].Stanza, len(cycle)})
			for i, step := range cycle {
				if next := stanzas[cycle[(i+1)%len(cycle)].Stanza]; step.Span.Of(stanzas[step.Stanza].Text) != next.Name() {
					t.Fatalf("in %v, step %d of %v does not lead to the next", targets, i, cycle)
				}
			}
		}
		if !slices.Equal(got, want) {
			t.Fatalf("in %v, the starts and lengths of cycles are %v, want %v", targets, got, want)
		}
	}
}

func BenchmarkCyclesAfterAnEdit(b *testing.B) {
	stanzas := make([]*control.Stanza, 20_000)
	for i := range stanzas {
		stanzas[i] = dependingOn(i, i+1, i+2)
	}
	outline := outlineOfStanzas(stanzas)
	for name, other := range map[string]*control.Stanza{"same edges": dependingOn(9, 10, 11), "other edges": dependingOn(9, 8)} {
		versions, turn := [2]*control.Stanza{dependingOn(9, 10, 11), other}, 0
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				turn++
				stanzas[9] = versions[turn%2]
				outline.Cycles(func(i int) *control.Stanza { return stanzas[i] }, 100)
			}
		})
	}
}

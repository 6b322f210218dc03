package cli

import (
	"sync/atomic"
	"testing"
)

func TestInOrderKeepsToTheFootprint(t *testing.T) {
	footprints := []int{1, maxFootprint / 2, maxFootprint / 2, 3 * maxFootprint, 0, 1, maxFootprint}
	var held atomic.Int64
	jobs := func(yield func(job[int]) bool) {
		for i := range 200 {
			footprint := footprints[i%len(footprints)]
			yield(job[int]{footprint: footprint, run: func() int {
				if total := held.Add(int64(footprint)); total > int64(max(maxFootprint, footprint)) {
					t.Errorf("job %d brings the footprint to %d", i, total)
				}
				return i
			}})
		}
	}

	next := 0
	for i := range inOrder(jobs) {
		if i != next {
			t.Errorf("got result %d, want %d", i, next)
		}
		held.Add(-int64(footprints[i%len(footprints)]))
		next++
	}
	if next != 200 {
		t.Errorf("got %d results", next)
	}
}

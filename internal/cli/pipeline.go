package cli

import (
	"iter"
	"runtime"
)

// A job is work that can run beside other work.
type job[T any] struct {
	run func() T
	// footprint is the memory that it takes, until its result has been used.
	footprint int
}

// maxFootprint bounds the memory of the jobs under way. A larger job runs alone.
const maxFootprint = 128 << 20

// inOrder runs jobs on every core and yields their results in the order of the jobs.
// The caller must take them all.
func inOrder[T any](jobs iter.Seq[job[T]]) iter.Seq[T] {
	return func(yield func(T) bool) {
		maxJobs := min(2*runtime.GOMAXPROCS(0), 24) + 1
		pending, used := make(chan chan T, maxJobs), make(chan struct{}, maxJobs)
		go func() {
			defer close(pending)
			var footprints []int
			total := 0
			awaitOldest := func() {
				<-used
				total, footprints = total-footprints[0], footprints[1:]
			}

			for next := range jobs {
				for len(footprints) == maxJobs || len(footprints) > 0 && total+next.footprint > maxFootprint {
					awaitOldest()
				}
				total, footprints = total+next.footprint, append(footprints, next.footprint)
				result := make(chan T, 1)
				pending <- result
				go func() { result <- next.run() }()

				// Even reading the next file would add too much to a job this large.
				if total > maxFootprint {
					awaitOldest()
				}
			}
		}()

		for result := range pending {
			if !yield(<-result) {
				return
			}
			used <- struct{}{}
		}
	}
}

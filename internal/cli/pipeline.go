package cli

import (
	"iter"
	"runtime"
)

// inOrder runs jobs on every core and yields their results in the order of the jobs.
// Only a few are under way at once, which bounds the memory. The caller must take them all.
func inOrder[T any](jobs iter.Seq[func() T]) iter.Seq[T] {
	return func(yield func(T) bool) {
		pending := make(chan chan T, min(2*runtime.GOMAXPROCS(0), 24))
		go func() {
			defer close(pending)
			for job := range jobs {
				result := make(chan T, 1)
				pending <- result
				go func() { result <- job() }()
			}
		}()
		for result := range pending {
			if !yield(<-result) {
				return
			}
		}
	}
}

package workspace

import (
	"context"
	"io"
	"os"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// DeferredReads say how the Sources and Contents lists are read, which happens only when a check needs them.
type DeferredReads struct {
	// OnError and OnLateResult are those of [analysis.SuiteOptions].
	OnError      func(error)
	OnLateResult func()
	// Begin, if not nil, is called for each list that is not in the cache. It returns
	// a function that is given the share that is done, and one to call at the end.
	Begin func(path string) (progress func(done float64), end func())
}

// deferred returns lists that each show their own progress.
func (d DeferredReads) deferred(ctx context.Context, lists []packageList) (deferred []analysis.List) {
	for _, list := range lists {
		m := &meter{ctx: ctx, progress: func(float64) {}}
		toRead := list.toRead(m)
		if open := toRead.Open; d.Begin != nil {
			toRead.Open = func() (io.ReadCloser, error) {
				if info, err := os.Stat(list.path); err == nil {
					m.total = info.Size()
				}
				progress, end := d.Begin(list.path)
				m.progress = progress
				content, err := open()
				if err != nil {
					end()
					return nil, err
				}
				return endingReader{content, end}, nil
			}
		}
		deferred = append(deferred, toRead)
	}
	return deferred
}

// An endingReader calls a function once it is closed.
type endingReader struct {
	io.ReadCloser
	end func()
}

func (r endingReader) Close() error {
	defer r.end()
	return r.ReadCloser.Close()
}

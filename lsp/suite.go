package lsp

import (
	"context"
	"encoding/json"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// A suiteChoice is what the settings ask to have read. It has no specs if no suite is chosen.
type suiteChoice struct{ specs, arches []string }

func (c suiteChoice) equal(other suiteChoice) bool {
	return slices.Equal(c.specs, other.specs) && slices.Equal(c.arches, other.arches)
}

// A watchedSuite is a suite that is kept current in the background.
type watchedSuite struct {
	suiteChoice
	setting string
	// stop is nil until the watcher starts.
	stop context.CancelFunc
	// suite is nil until the first read is done, and if the last one failed.
	suite *analysis.Suite
	// problem is what the user was told: why there is no suite, or a doubt about it.
	problem string
}

func (w *watchedSuite) state() string {
	switch {
	case len(w.specs) == 0:
		return "none"
	case w.suite != nil:
		return "ready"
	case w.problem != "":
		return "failed"
	}
	return "loading"
}

// watchedSuite returns the one that serves a choice. setting names it in messages.
func (s *server) watchedSuite(setting string, choice suiteChoice) *watchedSuite {
	if i := slices.IndexFunc(s.watchedSuites, func(w *watchedSuite) bool { return w.equal(choice) }); i >= 0 {
		return s.watchedSuites[i]
	}
	w := &watchedSuite{suiteChoice: choice, setting: setting}
	s.watchedSuites = append(s.watchedSuites, w)
	return w
}

func (d *document) uses(w *watchedSuite) bool {
	return d.config.suite == w || d.config.oldestSuite == w
}

// dropUnusedSuites is not called when a document closes, since the next may well need the same suite.
func (s *server) dropUnusedSuites() {
	s.watchedSuites = slices.DeleteFunc(s.watchedSuites, func(w *watchedSuite) bool {
		for _, d := range s.documents {
			if d.uses(w) {
				return false
			}
		}
		if w.stop != nil {
			w.stop()
		}
		return true
	})
}

// startSuiteWatchers is called once d has its first diagnostics, so that the reading does not delay them.
func (s *server) startSuiteWatchers(d *document) {
	for _, w := range []*watchedSuite{d.config.suite, d.config.oldestSuite} {
		if len(w.specs) == 0 || w.stop != nil {
			continue
		}
		watching, stop := context.WithCancel(s.running)
		w.stop = stop
		watcher := &suiteWatcher{server: s, watching: watching, suiteChoice: w.suiteChoice, into: w}
		go watcher.run()
	}
}

// A suiteWatcher reads a suite, and again whenever its lists change, appear or go.
type suiteWatcher struct {
	server   *server
	watching context.Context
	suiteChoice
	// into is the worker's to touch.
	into *watchedSuite
}

// A suiteVersion is comparable, and changes when a read would have another result.
type suiteVersion struct {
	stamp   workspace.Stamp
	failure string
}

func (w *suiteWatcher) run() {
	finder := w.server.suiteFinder()
	var read, seen suiteVersion
	for first := true; w.watching.Err() == nil; first = false {
		found, err := finder.Find(w.specs, w.arches)
		var version suiteVersion
		if err != nil {
			version.failure = err.Error()
		} else {
			version.stamp = found.Stamp()
		}

		// apt update replaces the files one at a time, so a change counts once it has settled.
		if first || version != read && version == seen {
			read = version
			w.read(found, err)
		}
		seen = version
		w.server.wait(w.server.suitePeriod)
	}
}

// read takes the result of finding the suite.
func (w *suiteWatcher) read(found *workspace.Suite, err error) {
	s := w.server
	progress := s.beginProgress("Reading " + strings.Join(w.specs, " + "))
	var suite *analysis.Suite
	var problem string
	if err == nil {
		yield := s.newYield()
		err = s.guard("reading the suite", func() (err error) {
			suite, err = found.Read(w.watching, func(done float64) {
				progress.report(done)
				yield()
			})
			if err == nil {
				problem = workspace.SuiteWarning(suite)
				suite.PrepareCompletion()
			}
			return err
		})
	}
	if err != nil {
		problem = err.Error()
	}

	s.later(func() {
		defer progress.end()
		if w.watching.Err() != nil {
			return
		}
		if problem != "" && problem != w.into.problem {
			s.tell("%s: %s", w.into.setting, problem)
		}

		w.into.suite, w.into.problem = suite, problem
		for _, d := range s.documents {
			if d.uses(w.into) {
				d.invalidate()
			}
		}
		s.targetsChanged()
	})
	debug.FreeOSMemory()
}

// suiteFinder reads apt's configuration, so it is for the background.
func (s *server) suiteFinder() workspace.SuiteFinder {
	finder := s.findApt().Suites()
	finder.Folder = s.root
	return finder
}

// suites answers depsLsp/suites, from which an editor builds its picker.
func (s *server) suites(json.RawMessage) (any, error) {
	return slowAnswer(func() (any, error) {
		choices := []object{}
		for _, suite := range s.suiteFinder().Names() {
			parts := slices.Clone(suite.Aliases)
			if len(suite.Arches) > 0 {
				parts = append(parts, strings.Join(suite.Arches, " "))
			}
			if suite.Chdist != "" {
				parts = append(parts, "~/.chdist/"+suite.Chdist)
			}
			choices = append(choices, object{"name": suite.Name, "description": strings.Join(parts, " · ")})
		}
		return choices, nil
	}), nil
}

package lsp

import (
	"context"
	"encoding/json"
	"errors"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// A watchedSuite has the lists of a choice of targets, and keeps them current in the background.
type watchedSuite struct {
	choice workspace.TargetChoice
	key    string
	// stop is nil until the watcher starts.
	stop context.CancelFunc
	// targets is nil until the first read is done, and if the last one failed with err.
	targets *workspace.Targets
	err     error
	// told is the last problem that the user was shown.
	told string
}

func (w *watchedSuite) state() string {
	switch {
	case !w.choice.HasSuite():
		return "none"
	case w.targets != nil:
		return "ready"
	case w.err != nil:
		return "failed"
	}
	return "loading"
}

// problem says why there are no targets, or gives the doubts about them.
func (w *watchedSuite) problem() string {
	switch {
	case w.err != nil:
		return w.err.Error()
	case w.targets != nil:
		return strings.Join(w.targets.Notes, "; ")
	}
	return ""
}

// fetchArgs returns the arguments of the command that gets the missing lists, or nil.
func (w *watchedSuite) fetchArgs() []string {
	if missing, ok := errors.AsType[*workspace.MissingSuiteError](w.err); ok {
		return missing.FetchArgs
	}
	return nil
}

// watchedSuite returns the one that serves a choice.
func (s *server) watchedSuite(choice workspace.TargetChoice) *watchedSuite {
	key := choice.Key()
	if i := slices.IndexFunc(s.watchedSuites, func(w *watchedSuite) bool { return w.key == key }); i >= 0 {
		return s.watchedSuites[i]
	}
	w := &watchedSuite{choice: choice, key: key}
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

// startSuiteWatchers is called once d has its diagnostics, so that the reading does not delay the first.
func (s *server) startSuiteWatchers(d *document) {
	for _, w := range []*watchedSuite{d.config.suite, d.config.oldestSuite} {
		if !w.choice.HasSuite() || w.stop != nil {
			continue
		}
		watching, stop := context.WithCancel(s.running)
		w.stop = stop
		watcher := &suiteWatcher{server: s, watching: watching, choice: w.choice, into: w}
		go watcher.run()
	}
	s.reportSuites(d)
	s.followChangelog(d)
}

// reportSuites shows each new problem with a suite that the user has asked for.
func (s *server) reportSuites(d *document) {
	report := func(setting string, w *watchedSuite) {
		problem := w.problem()
		if problem != "" && problem != w.told && w.fetchArgs() != nil {
			s.offer(fetchCommand, d, "%s: %s", setting, problem)
		} else if problem != "" && problem != w.told {
			s.tell("%s: %s", setting, problem)
		}
		w.told = problem
	}
	if !d.config.isDefaultSuite {
		report("suite", d.config.suite)
	}
	report("oldestSuite", d.config.oldestSuite)
}

// A suiteWatcher reads the lists of some targets, and again whenever they change, appear or go.
type suiteWatcher struct {
	server   *server
	watching context.Context
	choice   workspace.TargetChoice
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
	finder.Reads = w.deferredReads()
	var read, seen suiteVersion
	for first := true; w.watching.Err() == nil; first = false {
		var found *workspace.FoundTargets
		var version suiteVersion
		err := w.server.guard("finding the suite", func() (err error) {
			found, err = finder.FindTargets(w.choice)
			return err
		})
		if err != nil {
			version.failure = err.Error()
		} else {
			version.stamp = found.Stamp()
		}

		// apt update replaces the files one at a time, so a change counts once it has settled.
		if first || version != read && version == seen {
			if read = version; err != nil {
				w.deliver(nil, err)
			} else {
				w.read(found)
			}
		}
		seen = version
		w.server.wait(w.server.suitePeriod)
	}
}

func (w *suiteWatcher) read(found *workspace.FoundTargets) {
	s := w.server
	progress, yield := s.beginProgress("Reading "+found.Name()), s.newYield()
	var targets *workspace.Targets
	err := s.guard("reading the suite", func() error {
		read, err := found.Read(w.watching, func(done float64) {
			progress.report(done)
			yield()
		})
		if suite := read.MainSuite(); suite != nil {
			suite.PrepareCompletion()
		}
		targets = read
		return err
	})

	w.deliver(targets, err)
	s.later(progress.end)
	debug.FreeOSMemory()
}

// deliver hands the result of a read to the worker.
func (w *suiteWatcher) deliver(targets *workspace.Targets, err error) {
	s := w.server
	s.later(func() {
		if w.watching.Err() != nil {
			return
		}
		hasChanged := targets != w.into.targets
		w.into.targets, w.into.err = targets, err
		for _, d := range s.documents {
			if !d.uses(w.into) {
				continue
			}
			if s.reportSuites(d); hasChanged {
				d.invalidate()
			}
		}

		if hasChanged {
			s.refreshViews()
		} else {
			s.targetsChanged()
		}
	})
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
			} else if suite.IsFetched {
				parts = append(parts, "fetched")
			}
			choices = append(choices, object{"name": suite.Name, "description": strings.Join(parts, " · ")})
		}
		return choices, nil
	}), nil
}

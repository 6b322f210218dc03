package solve

import (
	"bytes"
	"errors"
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
)

// A Source is a stanza of a Sources index. Its relations are not parsed until they are asked
// for, so that another goroutine can do that.
type Source struct {
	Name, Version string
	// Arches is the text of the Architecture field.
	Arches string
	// relations has the text of each of buildFields.
	relations [6]string
}

// buildFields has those for every build first, and those for Architecture: all packages last.
var buildFields = []string{
	"Build-Depends", "Build-Conflicts", "Build-Depends-Arch", "Build-Conflicts-Arch", "Build-Depends-Indep", "Build-Conflicts-Indep",
}

// Sources yields the stanzas of an index in order, and ends with an error if it is damaged or truncated.
func Sources(list List) iter.Seq2[Source, error] {
	return func(yield func(Source, error) bool) {
		const directoryField, firstBuildField = archField + 1, archField + 2
		s := newScanner(slices.Concat(packageFields[:directoryField], []string{"Directory"}, buildFields))
		stopped := errors.New("stopped")
		err := s.scanList(list, directoryField, func() error {
			if err := s.require(packageField, versionField); err != nil {
				return err
			}
			source := Source{Name: string(s.value(packageField)), Version: string(s.value(versionField)), Arches: string(s.value(archField))}
			for i := range source.relations {
				source.relations[i] = string(bytes.TrimSpace(s.values[firstBuildField+i]))
			}
			if !yield(source, nil) {
				return stopped
			}
			return nil
		})
		if err != nil && !errors.Is(err, stopped) {
			yield(Source{}, err)
		}
	}
}

// IsFor reports whether the source builds a package on an architecture, even if only one for all.
func (s *Source) IsFor(arch string) bool {
	if s.Arches == "any" || s.Arches == "all" {
		return true
	}
	terms := strings.Fields(s.Arches)
	for i, term := range terms {
		if term == "all" {
			terms[i] = "any"
		}
	}
	return deps.Relation{Arches: terms}.ConcernsArch(arch)
}

// Relations parses the build dependencies and conflicts. archOnly leaves out the -Indep fields.
func (s *Source) Relations(archOnly bool) (depends, conflicts deps.List, err error) {
	var lists [2]deps.List
	for i, text := range s.relations {
		if text == "" || archOnly && strings.HasSuffix(buildFields[i], "-Indep") {
			continue
		}
		list, err := deps.Parse(text, deps.Options{Build: true, Union: i%2 == 1})
		if err != nil {
			return nil, nil, fmt.Errorf("%s is invalid: %w", buildFields[i], err)
		}
		if lists[i%2] != nil {
			list = append(lists[i%2], list...)
		}
		lists[i%2] = list
	}
	return lists[0], lists[1], nil
}

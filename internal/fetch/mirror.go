package fetch

import (
	"cmp"
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/changelog"
	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// repositories returns where a suite comes from. The flags have been laid over suite's own settings.
func (r *Request) repositories(suite workspace.FetchedSuite, system []workspace.SystemRepository) ([]project.Repository, error) {
	if r.Definition != nil {
		var all []project.Repository
		for _, line := range r.Definition {
			repository, err := project.ParseRepository(line)
			if err != nil {
				return nil, err
			}
			repository.Options["signed-by"] = cmp.Or(repository.Options["signed-by"], keyringOf(repository.URI, system))
			all = append(all, repository)
		}
		return all, nil
	}

	mirror, components := cmp.Or(r.Mirror, r.Project.Mirror, suite.Mirror), []string{"main"}
	if changelog.VendorOf(r.Name) == changelog.Ubuntu {
		components = append(components, "universe")
	}
	if mirror == "" {
		best := bestMirror(r.Name, system)
		if best == nil {
			return nil, fmt.Errorf("this machine's apt has no mirror of %s; name one with --mirror URL", describeArchive(r.Name))
		}
		if mirror = best.URI; best.Suite == r.Name {
			components = best.Components
		}
	}
	for _, chosen := range [][]string{suite.Components, r.Project.Components, r.Components} {
		if len(chosen) > 0 {
			components = chosen
		}
	}

	options := map[string]string{"signed-by": cmp.Or(suite.Keyring, keyringOf(mirror, system))}
	return []project.Repository{{Type: "deb", URI: mirror, Suite: r.Name, Components: components, Options: options}}, nil
}

// keyringOf returns the keys that the machine's apt holds a repository to, or "" for all that it trusts.
func keyringOf(uri string, system []workspace.SystemRepository) string {
	for _, r := range system {
		if strings.TrimSuffix(r.URI, "/") == strings.TrimSuffix(uri, "/") && r.Options["signed-by"] != "" {
			return r.Options["signed-by"]
		}
	}
	return ""
}

func isSecurity(suite string) bool { return strings.HasSuffix(suite, "-security") }

func describeArchive(suite string) string {
	if changelog.VendorOf(suite) == changelog.Debian && isSecurity(suite) {
		return "Debian's security updates"
	}
	return cmp.Or(changelog.VendorOf(suite), suite)
}

// bestMirror returns the machine's repository that is most likely to hold a suite, or nil.
func bestMirror(suite string, system []workspace.SystemRepository) (best *workspace.SystemRepository) {
	bestScore := 0
	for i, r := range system {
		if score := mirrorScore(suite, r); score > bestScore {
			best, bestScore = &system[i], score
		}
	}
	return best
}

// mirrorScore is 0 for a repository that cannot be expected to hold a suite. Vendors use the
// distributions' names for their own suites, so the name alone says little.
func mirrorScore(suite string, r workspace.SystemRepository) int {
	wanted := changelog.VendorOf(suite)
	offered, certainty := distributionAt(r)
	switch {
	case len(r.Components) == 0 || strings.HasPrefix(r.URI, "cdrom:"):
		return 0
	case wanted == "" && r.Suite == suite:
		return 10
	case offered == "" || wanted != "" && wanted != offered:
		return 0
	case offered == changelog.Debian && isSecurity(suite) != isSecurity(r.Suite):
		return 0 // Debian's security updates have an archive of their own.
	case r.Suite == suite:
		return 2*certainty + 1
	}
	return 2 * certainty
}

// distributionAt returns the distribution that a repository mirrors, if any, with a certainty from 1 to 3.
func distributionAt(r workspace.SystemRepository) (name string, certainty int) {
	if origin, _, _ := strings.Cut(r.Origin, " "); origin == changelog.Debian || origin == changelog.Ubuntu {
		return origin, 3
	}

	// A container's apt often has no lists yet, and so no Origin.
	if name = changelog.VendorOf(r.Suite); r.Origin != "" || name == "" || !slices.Contains(r.Components, "main") {
		return "", 0
	}
	if strings.HasPrefix(path.Base(r.URI), strings.ToLower(name)) {
		return name, 2
	}
	if r.Suite == "stable" {
		return "", 0
	}
	return name, 1
}

package workspace

import (
	"cmp"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/project"
)

// A SystemRepository is one that the machine's apt uses.
type SystemRepository struct {
	project.Repository
	// Origin is that of its Release file. It is empty if apt has not fetched that, or it has none.
	Origin string
}

// SystemRepositories returns the repositories of binary packages in apt's sources. It leaves out what it cannot read.
func SystemRepositories() (found []SystemRepository) {
	config, _ := readAptConfig(os.Getenv("APT_CONFIG")) // apt itself will say what is wrong.
	config["dir::etc::sourcelist"] = cmp.Or(config["dir::etc::sourcelist"], "sources.list")
	config["dir::etc::sourceparts"] = cmp.Or(config["dir::etc::sourceparts"], "sources.list.d")

	origins := map[string]string{}
	for _, release := range releasesIn(config.path("dir::state::lists")) {
		origins[pathInURL(releasePrefix(release))] = readReleaseHeader(release).origin
	}

	for i, file := range append([]string{config.path("dir::etc::sourcelist")}, entriesOf(config.path("dir::etc::sourceparts"))...) {
		var repositories []project.Repository
		if text, _ := readRegular(file); filepath.Ext(file) == ".sources" {
			repositories = parseSourceStanzas(text)
		} else if filepath.Ext(file) == ".list" || i == 0 {
			repositories = parseSourceLines(text)
		}

		for _, r := range repositories {
			if address, err := url.Parse(r.URI); err == nil && r.Type == "deb" {
				place := address.Host + strings.TrimSuffix(address.Path, "/") + "/dists/" + r.Suite + "/"
				found = append(found, SystemRepository{r, origins[place]})
			}
		}
	}
	return found
}

func parseSourceLines(text string) (repositories []project.Repository) {
	for line := range strings.Lines(text) {
		if r, err := project.ParseRepository(line); err == nil {
			repositories = append(repositories, r)
		}
	}
	return repositories
}

// parseSourceStanzas reads apt's deb822 format. Of the options it keeps only Signed-By, which may
// be a whole key on continuation lines.
func parseSourceStanzas(text string) (repositories []project.Repository) {
	fields, name := map[string]string{}, ""
	for line := range strings.Lines(text + "\n\n") {
		switch line = strings.TrimRight(line, " \t\r\n"); {
		case line == "":
			repositories = append(repositories, repositoriesOf(fields)...)
			clear(fields)
		case line[0] == '#':
		case line[0] == ' ' || line[0] == '\t':
			fields[name] += "\n" + line
		default:
			written, value, _ := strings.Cut(line, ":")
			name = strings.ToLower(written)
			fields[name] = strings.TrimSpace(value)
		}
	}
	return repositories
}

func repositoriesOf(fields map[string]string) (repositories []project.Repository) {
	if enabled := strings.ToLower(fields["enabled"]); enabled == "no" || enabled == "false" {
		return nil
	}
	options := map[string]string{"signed-by": fields["signed-by"]}
	for kind := range strings.FieldsSeq(fields["types"]) {
		for uri := range strings.FieldsSeq(fields["uris"]) {
			for suite := range strings.FieldsSeq(fields["suites"]) {
				repositories = append(repositories, project.Repository{Type: kind, URI: uri, Suite: suite, Components: strings.Fields(fields["components"]), Options: options})
			}
		}
	}
	return repositories
}

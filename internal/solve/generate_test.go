package solve

import (
	"cmp"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

var (
	native = Options{World: deps.World{Arch: "amd64"}}
	cross  = Options{World: deps.World{Arch: "arm64", Profiles: []string{"cross"}}, BuildArch: "amd64"}
)

func listOf(text string) archive.List {
	return archive.List{Name: "Packages", Open: func() (io.ReadCloser, error) { return io.NopCloser(strings.NewReader(text)), nil }}
}

func archiveOf(text string) *Archive {
	return New(testenv.Must(archive.NewSet(testenv.Must(archive.ReadPackages(listOf(text))))))
}

func allOf(a *Archive) []*archive.Package { return slices.Collect(a.All()) }

func sourcesOf(text string) (sources []archive.Source) {
	index := testenv.Must(archive.ReadSources(listOf(text)))
	for place := range index.Len() {
		sources = append(sources, index.At(place))
	}
	return sources
}

func parse(text string) deps.List { return testenv.Must(deps.Parse(text, deps.Options{Build: true})) }

// A generator writes random indexes, with so few names that their relations often meet.
type generator struct {
	*rand.Rand
	names      int
	arches     []string
	qualifiers []string
	// forDose leaves out the conflicts of a Multi-Arch: same package that have a bound or a name of its own.
	forDose bool
}

func (g generator) oneOf(choices ...string) string { return choices[g.IntN(len(choices))] }

func (g generator) name() string {
	if g.IntN(5) == 0 {
		return fmt.Sprint("virtual", g.IntN(1+g.names/4))
	}
	return fmt.Sprint("pkg", g.IntN(g.names))
}

func (g generator) relation(qualifiers []string) string {
	text := g.name()
	if len(qualifiers) > 0 && g.IntN(6) == 0 {
		text += ":" + g.oneOf(qualifiers...)
	}
	if g.IntN(4) == 0 {
		text += fmt.Sprintf(" (%s %d)", g.oneOf(">=", ">=", "<<", "=", "<=", ">>"), 1+g.IntN(3))
	}
	return text
}

// field returns a line with up to most clauses, or nothing.
func (g generator) field(name string, most int, clause func() string) string {
	var clauses []string
	for range g.IntN(most + 1) {
		clauses = append(clauses, clause())
	}
	if clauses == nil {
		return ""
	}
	return name + ": " + strings.Join(clauses, ", ") + "\n"
}

func (g generator) alternatives(relation func() string) func() string {
	return func() string {
		text := relation()
		for g.IntN(2) == 0 {
			text += " | " + relation()
		}
		return text
	}
}

// packages returns a Packages index with up to size stanzas, and the packages that builds need.
func (g generator) packages(size int) string {
	var text strings.Builder
	seen := map[string]bool{}
	for range size {
		name, version, arch := fmt.Sprint("pkg", g.IntN(g.names)), fmt.Sprint(1+g.IntN(3)), g.oneOf(g.arches...)
		// No archive has one version both for all architectures and for one.
		if seen[name+version+arch] || seen[name+version+"all"] || arch == "all" && seen[name+version] {
			continue
		}
		seen[name+version+arch], seen[name+version] = true, true

		multiArch := g.oneOf("no", "foreign", "allowed", "same", "same")
		if arch == "all" && multiArch == "same" {
			multiArch = "foreign"
		}
		fmt.Fprintf(&text, "Package: %s\nVersion: %s\nArchitecture: %s\nMulti-Arch: %s\n", name, version, arch, multiArch)
		if g.IntN(2*size) == 0 {
			text.WriteString("Essential: yes\n")
		}
		text.WriteString(g.relationFields(name, multiArch) + "\n")
	}
	return text.String() + "Package: build-essential\nVersion: 1\nArchitecture: amd64\n\n" +
		"Package: crossbuild-essential-arm64\nVersion: 1\nArchitecture: all\n\n"
}

func (g generator) relationFields(name, multiArch string) string {
	relation := func() string { return g.relation(g.qualifiers) }
	provided, conflict := g.name(), relation()

	fields := g.field(g.oneOf("Depends", "Depends", "Pre-Depends"), 2, g.alternatives(relation)) +
		g.field("Provides", 1, func() string { return provided + g.oneOf("", "", " (= 1)", " (= 2)") })
	if g.forDose && multiArch == "same" && (conflict == name || conflict == provided || strings.Contains(conflict, "(")) {
		return fields
	}
	return fields + g.field(g.oneOf("Conflicts", "Breaks"), 1, func() string { return conflict })
}

func (g generator) sources(size int) string {
	restricted := func(qualifiers []string) func() string {
		return func() string {
			return g.relation(qualifiers) + g.oneOf("", "", "", "", "", " [amd64]", " [!amd64]", " [linux-any]", " <!cross>", " <cross>")
		}
	}
	var text strings.Builder
	for i := range size {
		fmt.Fprintf(&text, "Package: source%d\nVersion: 1\nArchitecture: %s\n%s%s\n", i, g.oneOf("any", "any", "all", "amd64", "arm64 all"),
			g.field("Build-Depends", 3, g.alternatives(restricted(append([]string{"native"}, g.qualifiers...)))),
			g.field("Build-Conflicts", 1, restricted(g.qualifiers)))
	}
	return text.String()
}

// index expands lines such as "name:arch 1.0; Depends: other", and adds what builds need.
// The architecture defaults to amd64.
func index(short string) string {
	text := ""
	for line := range strings.Lines(strings.TrimSpace(short) + "\nbuild-essential 1\ncrossbuild-essential-arm64:all 1") {
		fields := strings.Split(strings.TrimSpace(line), "; ")
		fullName, version, _ := strings.Cut(fields[0], " ")
		name, arch, _ := strings.Cut(fullName, ":")
		fields[0] = fmt.Sprintf("Package: %s\nVersion: %s\nArchitecture: %s", name, version, cmp.Or(arch, "amd64"))
		text += strings.Join(fields, "\n") + "\n\n"
	}
	return text
}

package refactor

import (
	"cmp"
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/scaffold"
	"github.com/deps-lsp/deps-lsp/internal/view"
)

// addPackage offers the companions that a package lacks, on its name. On the name of the source,
// it offers those of the first package.
func addPackage(p *view.Place) (actions []Action) {
	file := p.File
	if p.Field.Is("Source") && p.Role == control.Source {
		if i := slices.IndexFunc(file.Stanzas, func(s *check.Checked) bool { return s.Role == control.Binary }); i >= 0 && !check.Summarize(file.Stanzas[i].Stanza).Broken {
			p = file.PlaceAt(file.Syntax.Start(i))
		}
	} else if !p.Field.Is("Package") {
		return nil
	}
	if !isPlainPackage(file, p.Stanza) || isCompanion(p.Name()) || path.Base(p.Value("Section")) == "oldlibs" {
		return nil
	}

	model := file.Stanzas[p.Index]
	companions := []scaffold.Package{devPackage(model), docPackage(model), dataPackage(model)}
	if isIndependent(p.Stanza) {
		companions = companions[1:]
	}
	for _, n := range companions {
		// Some keep the soname's version, as libxml2-dev does.
		suffix := n.Name[strings.LastIndexByte(n.Name, '-'):]
		if outline := file.Outline; outline.Binary(n.Name) != nil || outline.Binary(p.Name()+suffix) != nil {
			continue
		}
		var edits []deb822.Edit
		if suffix == "-data" && scaffold.ClausesOn(p.Stanza.Field("Depends"), n.Name) == nil {
			edits = append(edits, p.EditInFile(p.AddClause("Depends", n.Name+dataBound(p.Stanza), scaffold.ListStyleFor(file.File, p.Stanza))))
		}
		actions = append(actions, Action{"Add the package " + n.Name, scaffold.Change{Edits: append(edits, scaffold.Append(file.File, n))}})
	}
	return actions
}

// dataBound leaves room for newer data where two versions of a library may be installed together.
func dataBound(s *control.Stanza) string {
	if _, isLibrary := libraryStem(s.Name()); isLibrary {
		return " (>= ${source:Version})"
	}
	return " (= ${source:Version})"
}

// isPlainPackage reports whether s is a binary stanza of a source, with a name that is written out, and no udeb.
func isPlainPackage(file *view.File, s *control.Stanza) bool {
	return s.Role == control.Binary && s.Name() != "" && !placeholder.In(s.Name()) &&
		!strings.ContainsAny(s.Name(), control.Blanks) && !s.IsUdeb(file.Outline.Source.Section)
}

func isCompanion(name string) bool {
	suffixes := []string{"-dev", "-doc", "-docs", "-data", "-common", "-dbg", "-dbgsym"}
	return slices.ContainsFunc(suffixes, func(suffix string) bool { return strings.HasSuffix(name, suffix) })
}

// sharedLibrary matches a name that ends in a soname's version, such as libfoo1, libfoo2-3 or libfoo1t64.
var sharedLibrary = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^(lib.+?)-?[0-9]+(\.[0-9]+)*(t64|v5|[a-g])?$`)
})

// libraryStem returns the name of a package without the version of its soname.
func libraryStem(name string) (stem string, isLibrary bool) {
	if match := sharedLibrary().FindStringSubmatch(name); match != nil {
		return match[1], true
	}
	return name, false
}

// soundSynopsis returns the synopsis of s, or "" if a copy would repeat a finding.
func soundSynopsis(s *check.Checked) string {
	synopsis, _, _ := strings.Cut(s.Value("Description"), "\n")
	if synopsis == "" {
		return ""
	}
	span := control.TextSpan{End: len(synopsis)}.Within(s.Field("Description").ValueSpan())
	isOnSynopsis := func(f *check.Finding) bool { return span.Touches(f.Span.Start) }
	return phrase.If(!slices.ContainsFunc(s.Findings, isOnSynopsis), strings.TrimSpace(synopsis))
}

// synopsisFor adapts the synopsis of a package to a companion with other contents.
func synopsisFor(name, synopsis, contents string) string {
	form := " - %s"
	if i := strings.LastIndex(synopsis, " ("); i > 0 && strings.HasSuffix(synopsis, ")") {
		synopsis, form = synopsis[:i], " (%s)"
	} else if i := strings.LastIndex(synopsis, " - "); i > 0 {
		synopsis = synopsis[:i]
	}

	if full := synopsis + fmt.Sprintf(form, contents); synopsis != "" && len(full) <= scaffold.TextWidth {
		return full
	}
	return contents + " for " + name
}

// companion returns a package with some contents that belong with another, for the same architectures.
func companion(model *check.Checked, suffix, contents string) scaffold.Package {
	stem, _ := libraryStem(model.Name())
	if isCompanion(stem) {
		stem = stem[:strings.LastIndexByte(stem, '-')]
	}
	return scaffold.Package{
		Model: model.Stanza, Name: stem + suffix, Architecture: cmp.Or(model.Value("Architecture"), "all"),
		Depends:     []string{model.Name() + sameVersion(model.Stanza)},
		Synopsis:    synopsisFor(model.Name(), soundSynopsis(model), contents),
		Description: "This package contains the " + contents + " for " + model.Name() + ".",
	}
}

func isIndependent(s *control.Stanza) bool { return cmp.Or(s.Value("Architecture"), "all") == "all" }

// sameVersion is the bound between two packages for the architectures of s.
func sameVersion(s *control.Stanza) string {
	if isIndependent(s) {
		return " (= ${source:Version})"
	}
	return " (= ${binary:Version})"
}

func devPackage(model *check.Checked) scaffold.Package {
	n := companion(model, "-dev", "development files")
	n.MultiArch = phrase.If(model.Value("Multi-Arch") == "same", "same")
	n.Section = phrase.If(strings.HasPrefix(model.Name(), "lib"), "libdevel")
	return n
}

func docPackage(model *check.Checked) scaffold.Package {
	n := companion(model, "-doc", "documentation")
	n.Architecture, n.MultiArch, n.Depends, n.Section, n.Unless = "all", "foreign", nil, "doc", "nodoc"
	// The documentation of python3-foo is python-foo-doc.
	if module, isPython := strings.CutPrefix(model.Name(), "python3-"); isPython {
		n.Name = "python-" + module + "-doc"
	}
	return n
}

func dataPackage(model *check.Checked) scaffold.Package {
	n := companion(model, "-data", "data files")
	n.Architecture, n.MultiArch, n.Depends = "all", "foreign", nil
	return n
}

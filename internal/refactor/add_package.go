package refactor

import (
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

	for _, n := range companionsOf(file.Stanzas[p.Index]) {
		// Some keep the soname's version, as libxml2-dev does.
		suffix := n.name[strings.LastIndexByte(n.name, '-'):]
		if outline := file.Outline; outline.Binary(n.name) != nil || outline.Binary(p.Name()+suffix) != nil {
			continue
		}
		var edits []deb822.Edit
		if suffix == "-data" && clausesOn(p.Stanza.Field("Depends"), n.name) == nil {
			edits = append(edits, p.EditInFile(p.AddClause("Depends", n.name+dataBound(p.Stanza), file.ListStyleFor(p.Stanza))))
		}
		actions = append(actions, Action{Title: "Add the package " + n.name, Edits: append(edits, appendStanza(file, fieldsOf(file, n)))})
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

func companionsOf(checked *check.Checked) (companions []newPackage) {
	s, name, synopsis := checked.Stanza, checked.Name(), soundSynopsis(checked)
	stem, _ := libraryStem(name)
	companion := func(name, contents string) newPackage {
		return newPackage{
			model: s, name: name, architecture: "all", multiArch: "foreign",
			synopsis:    synopsisFor(s.Name(), synopsis, contents),
			description: "This package contains the " + contents + " for " + s.Name() + ".",
		}
	}

	if architecture := s.Value("Architecture"); architecture != "all" && architecture != "" {
		dev := companion(stem+"-dev", "development files")
		dev.architecture, dev.multiArch = architecture, phrase.If(s.Value("Multi-Arch") == "same", "same")
		dev.section = phrase.If(strings.HasPrefix(name, "lib"), "libdevel")
		dev.depends = []string{name + " (= ${binary:Version})"}
		companions = append(companions, dev)
	}

	// The documentation of python3-foo is python-foo-doc.
	doc := companion(stem+"-doc", "documentation")
	if module, isPython := strings.CutPrefix(name, "python3-"); isPython {
		doc.name = "python-" + module + "-doc"
	}
	doc.section, doc.unless = "doc", "nodoc"
	return append(companions, doc, companion(stem+"-data", "data files"))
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

	if full := synopsis + fmt.Sprintf(form, contents); synopsis != "" && len(full) <= textWidth {
		return full
	}
	return contents + " for " + name
}

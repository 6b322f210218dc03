package analysis_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/debtest"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// A debianFolder is the files of a source, by their paths within debian/.
type debianFolder struct {
	files map[string]string
	suite *analysis.Suite
}

func (f debianFolder) control() *analysis.Document {
	options := analysis.Options{Path: "debian/control", Files: f.files, Folders: packaging.FoldersOf(f.files), Suite: f.suite}
	return testenv.Must(analysis.Open(f.files["control"], options))
}

func (f debianFolder) after(edits []analysis.Edit, elsewhere []analysis.FileChange) debianFolder {
	f.files = maps.Clone(f.files)
	for _, change := range append([]analysis.FileChange{{Path: "control", Edits: edits}}, elsewhere...) {
		if f.files[change.Path] = spliced(f.files[change.Path], change.Edits...); change.NewPath != "" {
			f.files[change.NewPath] = f.files[change.Path]
			delete(f.files, change.Path)
		}
	}
	return f
}

func (f debianFolder) rename(old, name string, options analysis.RenameOptions) analysis.Renaming {
	return testenv.Must(f.control().Rename(strings.Index(f.files["control"], "Package: "+old+"\n")+len("Package: "), name, options))
}

func (f debianFolder) show(edits []analysis.Edit, elsewhere []analysis.FileChange) string {
	text := changedLines(f.control(), edits)
	for _, change := range elsewhere {
		text += strings.TrimSpace("> "+change.Path+" "+change.NewPath) + "\n" + changedLines(open("", f.files[change.Path]), change.Edits)
	}
	return text
}

// TestRefactoringsOfSources splits off the lines between two cursors in testdata/refactor/source. Without
// cursors it renames "old" to "new" and finishes that; a file "neighbour" is then another source's.
func TestRefactoringsOfSources(t *testing.T) {
	testenv.Archives(t, "../testdata/refactor/source/*.txtar", func(_ *testing.T, _, _, input string) []testenv.Output {
		control, files := testenv.SplitContext(input)
		files["control"] = control
		maps.Copy(files, changelog("demo (1:2.0-1) UNRELEASED"))
		folder, text := debianFolder{files: files}, ""

		for path, marked := range files {
			if pieces := strings.Split(marked, cursor); len(pieces) == 3 {
				files[path] = strings.Join(pieces, "")
				for _, action := range folder.control().Source().Refactorings(path, analysis.Span{Start: len(pieces[0]), End: len(pieces[0] + pieces[1])}) {
					text += "# " + action.Title + "\n" + folder.show(action.Edits, action.Elsewhere)
				}
				return []testenv.Output{{Name: "split", Text: text}}
			}
		}

		neighbour := open("other/debian/control", files["neighbour"])
		r := folder.rename("old", "new", analysis.RenameOptions{Neighbours: []*analysis.Document{neighbour}})
		text = folder.show(r.Edits, r.Elsewhere) + changedLines(neighbour, r.Neighbours[0])
		for _, left := range r.Left {
			text += fmt.Sprintln("# Left in", left.Path+":", left.Message)
		}
		folder = folder.after(r.Edits, r.Elsewhere)
		for _, action := range r.Finish(folder.control()) {
			text += "# " + action.Title + "\n" + folder.show(action.Edits, action.Elsewhere)
		}
		return []testenv.Output{{Name: "rename", Text: text}}
	})
}

// The upstream build installs one program, and the install file the other files.
var (
	upstream = map[string]string{
		"Makefile": "all:\ninstall:\n\tinstall -D tide $(DESTDIR)/usr/bin/tide\n",
		"tide":     "#!/bin/sh\n", "tide-gui": "#!/bin/sh\n", "ports.txt": "Brest\n", "tide.conf": "port = Brest\n",
	}
	tideFiles = map[string]string{
		"control": `Source: tide
Section: utils
Maintainer: Jo Doe <jo@example.org>
Build-Depends: debhelper-compat (= 13)
Standards-Version: 4.7.4
Homepage: https://example.org/tide

Package: tide
Architecture: any
Depends: ${misc:Depends}, ${shlibs:Depends}
Description: printer of tables of the tides
 It reads the gauges of harbours.
`,
		"rules":        "#!/usr/bin/make -f\n%:\n\tdh $@\n\nexecute_after_dh_install:\n\ttest -e debian/tide/usr/bin/tide\n",
		"tide.install": "tide-gui usr/bin\nports.txt usr/share/tide\ntide.conf etc\n",
	}
)

const buildTools = "Package: build-essential\nVersion: 1\nArchitecture: all\n\n" +
	"Package: debhelper\nVersion: 13.11\nArchitecture: all\nProvides: debhelper-compat (= 13)\n\n"

func (f debianFolder) build(t *testing.T) debtest.Repository {
	files := maps.Clone(upstream)
	for name, text := range f.files {
		files["debian/"+name] = text
	}
	return debtest.Build(t, files)
}

func tideAt(heading string) debianFolder {
	files := maps.Clone(tideFiles)
	maps.Copy(files, changelog(heading))
	return debianFolder{files: files}
}

func TestUpgradesWorkAfterRefactorings(t *testing.T) {
	released := tideAt("tide (1:1.4-1) unstable").build(t)
	suite := testenv.Must(analysis.ReadSuite(analysis.SuiteOptions{
		Name: "stable", Packages: listsWith(buildTools + released.Packages), Contents: listsWith(released.Contents),
	}))

	split := func(f debianFolder, line string) debianFolder {
		at := strings.Index(f.files["tide.install"], line)
		action := f.control().Source().Refactorings("tide.install", analysis.Span{Start: at, End: at})[0]
		return f.after(action.Edits, action.Elsewhere)
	}
	rename := func(f debianFolder) debianFolder {
		r := f.rename("tide", "tidal", analysis.RenameOptions{})
		if f = f.after(r.Edits, r.Elsewhere); r.InSuite != "1:1.4-1" {
			t.Errorf("the version in the suite is %q", r.InSuite)
		}
		action := r.Finish(f.control())[0]
		return f.after(action.Edits, action.Elsewhere)
	}

	paths := []string{"usr/bin/tide", "usr/bin/tide-gui", "usr/share/tide/ports.txt", "etc/tide.conf"}
	for name, c := range map[string]struct {
		distribution string
		change       func(debianFolder) debianFolder
		owners       []string
	}{
		"split twice": {"UNRELEASED", func(f debianFolder) debianFolder { return split(split(f, "tide-gui"), "ports.txt") }, []string{"tide", "tide-tools", "tide-data", "tide"}},
		"rename":      {"unstable", rename, []string{"tidal", "tidal", "tidal", "tidal"}},
	} {
		t.Run(name, func(t *testing.T) {
			folder := tideAt("tide (1:2.0-1) " + c.distribution)
			folder.suite = suite
			folder = c.change(folder)
			for _, f := range testenv.Must(folder.control().Source().Findings(t.Context())) {
				t.Errorf("%s: %s", f.Code, f.Message)
			}
			built := folder.build(t)

			// The check is clean because of the new relations.
			folder.files["control"] = strings.ReplaceAll(folder.files["control"], "Replaces:", "X-Was-Replaces:")
			found := testenv.Must(folder.control().Source().Findings(t.Context()))
			if !slices.ContainsFunc(found, func(f analysis.Finding) bool { return f.Code == "undeclared-file-conflict" }) {
				t.Errorf("without Replaces there are only %v", found)
			}

			// apt may unpack any of the new packages before it upgrades the old one.
			for _, owner := range slices.Compact(slices.Clone(c.owners)) {
				root := debtest.NewRoot(t)
				root.Install(released, "tide")
				if err := root.Unpack(built, owner); err != nil {
					t.Error(err)
				}
			}

			root := debtest.NewRoot(t)
			root.Install(released, "tide")
			if err := root.Upgrade(built); err != nil {
				t.Fatal(err)
			}
			for i, path := range paths {
				if owner := root.Owner(path); owner != c.owners[i] || root.Installed()[owner] != "1:2.0-1" {
					t.Errorf("%s belongs to %q, and there are %v", path, owner, root.Installed())
				}
			}
		})
	}
}

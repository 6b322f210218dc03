package lsp

import (
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

const misspelt = `Source: demo
Section: utils
Maintainer: Demo Team <demo@example.org>
Standards-Version: 4.7.4
Build-Depends: libfoo-dev (>= 1), libbaar-dev

Package: demo
Architecture: any
Description: tool that shows relations
 It exists for the tests of the server.
`

// A suiteClient talks to a server whose apt has the suite "nightly".
type suiteClient struct {
	*client
	server *server
	list   string
}

func startWithSuite(t *testing.T, capabilities, settings object) *suiteClient {
	lists := t.TempDir()
	t.Setenv("HOME", t.TempDir())
	s := newServer(t.Context(), Options{})
	s.suitePeriod, s.findApt = time.Millisecond, func() workspace.Apt { return workspace.Apt{Lists: lists} }
	c := &suiteClient{connect(t, s), s, filepath.Join(lists, "example.org_dists_nightly_main_binary-amd64_Packages")}
	c.setPackages("libfoo-dev", "libbar-dev")
	c.initialize(capabilities, with(with(settings, "hostArch", "amd64"), "aptIndex", false))
	return c
}

func (c *suiteClient) setPackages(names ...string) {
	var text strings.Builder
	for _, name := range append(names, "build-essential") {
		text.WriteString("Package: " + name + "\nVersion: 2\nArchitecture: amd64\n\n")
	}
	c.setList(text.String())
}

func (c *suiteClient) setList(text string) {
	if err := errors.Join(os.WriteFile(c.list+".new", []byte(text), 0o666), os.Rename(c.list+".new", c.list)); err != nil {
		c.Fatal(err)
	}
}

// awaitCode returns the first diagnostics that have a code, or the first that lack it.
func (c *suiteClient) awaitCode(code string, present bool) published {
	for {
		if p := c.diagnostics(); slices.Contains(p.codes(), code) == present {
			return p
		}
	}
}

// holdBackground stands in for a solver that takes long.
func (c *suiteClient) holdBackground() (release func()) {
	held := make(chan struct{})
	c.server.background.push(&task{do: func() { <-held }})
	return func() { close(held) }
}

func (c *suiteClient) wantMessage(part string) {
	c.Helper()
	if got := string(c.awaitMethod("window/showMessage").Params); !strings.Contains(got, part) {
		c.Errorf("got %s, want %s in it", got, part)
	}
}

func TestSuiteDelaysNothingAndDoesNotFlicker(t *testing.T) {
	c := startWithSuite(t, nil, object{"suite": "nightly"})
	if first := c.open(misspelt); slices.Contains(first.codes(), "unknown-package") {
		t.Errorf("the first diagnostics waited for the suite: %+v", first)
	}
	c.awaitCode("unknown-package", true)

	release := c.holdBackground()
	hover, cancelled := c.ask("textDocument/hover", at(4, 18)), c.ask("textDocument/hover", at(4, 18))
	c.change(2, object{"range": between(4, 15, 4, 15), "text": "\n libfoo-dev,\n "})
	p := c.diagnostics()
	i := slices.Index(p.codes(), "unknown-package")
	if *p.Version != 2 || !slices.Contains(p.codes(), "redundant-relation") || i < 0 {
		t.Fatalf("want the new finding beside the suite's old one, got %+v", p)
	}
	if want := (protocol.Position{Line: 6, Character: 20}); p.Diagnostics[i].Range.Start != want {
		t.Errorf("the suite's finding is at %v, want %v", p.Diagnostics[i].Range, want)
	}

	// The check of version 2 is now out of date, and must not be published.
	c.notify("$/cancelRequest", object{"id": json.RawMessage(cancelled)})
	c.change(3, object{"range": between(6, 24, 6, 25), "text": ""})
	c.diagnostics()
	release()
	if p := c.diagnostics(); *p.Version != 3 || slices.Contains(p.codes(), "unknown-package") {
		t.Errorf("want version 3 without the finding, got %+v", p)
	}
	if answer := c.awaitResponse(hover); !strings.Contains(string(answer.Result), "nightly") {
		t.Errorf("the hover does not name the suite: %s", answer.Result)
	}
	c.wantError(cancelled, codeRequestCancelled)
}

func TestSuiteFollowsItsListsAndTheSettings(t *testing.T) {
	c := startWithSuite(t, nil, object{"suite": []string{"nightly"}})
	c.open(misspelt)
	c.awaitCode("unknown-package", true)
	c.setPackages("libfoo-dev", "libbaar-dev")
	c.awaitCode("unknown-package", false)

	c.setPackages("libfoo-dev")
	c.awaitCode("unknown-package", true)
	c.setList("Package: libfoo-dev\nVers")
	c.wantMessage("binary-amd64_Packages")
	c.awaitCode("unknown-package", false)
	if got := c.result("depsLsp/targets", nil, nil); !strings.Contains(got, `"suiteState":"failed"`) {
		t.Errorf("got %s", got)
	}

	c.setPackages("libfoo-dev")
	c.awaitCode("unknown-package", true)
	c.notify("workspace/didChangeConfiguration", object{"settings": object{"suite": "", "oldestSuite": "nightly"}})
	if p := c.awaitCode("obsolete-version-constraint", true); slices.Contains(p.codes(), "unknown-package") {
		t.Errorf("the suite is still in use: %+v", p)
	}
}

func TestSuiteFindingReplacesTheGeneralOne(t *testing.T) {
	const general = "build-depends-on-obsolete-package"
	c := startWithSuite(t, nil, object{"suite": "nightly"})
	c.open(strings.Replace(misspelt, "libbaar-dev", "pkg-config", 1))
	if p := c.awaitCode("unknown-package", true); slices.Contains(p.codes(), general) {
		t.Errorf("one cause has two findings: %+v", p)
	}

	c.change(2, object{"range": between(4, 15, 4, 15), "text": "\n "})
	if p := c.diagnostics(); slices.Contains(p.codes(), general) {
		t.Errorf("an edit brought the general finding back: %+v", p)
	}

	c.setPackages("libfoo-dev", "pkg-config")
	if p := c.awaitCode("unknown-package", false); !slices.Contains(p.codes(), general) {
		t.Errorf("the general finding is still hidden: %+v", p)
	}
}

func TestSuiteThatCannotBeUsed(t *testing.T) {
	for want, settings := range map[string]object{
		"have nightly. To get one":            {"suite": "weekly"},
		"oldestSuite: no suite":               {"oldestSuite": "weekly"},
		"no packages for s390x":               {"suite": "nightly", "buildArch": "s390x"},
		"suite must be a string or a list of": {"suite": 12},
		"eachArch: ":                          {"eachArch": []string{"all"}},
		"eachSuite must be a list":            {"eachSuite": "nightly"},
		"buildArch: ":                         {"buildArch": "any"},
	} {
		c := startWithSuite(t, nil, settings)
		c.open(misspelt)
		c.wantMessage(want)
	}
}

func TestSuiteProgressAndChoices(t *testing.T) {
	c := startWithSuite(t, object{"window": object{"workDoneProgress": true}}, object{"suite": "nightly"})
	if got, want := c.result("depsLsp/suites", nil, nil), `[{"description":"amd64","name":"nightly"}]`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}

	c.open(misspelt)
	c.send(object{"id": c.awaitMethod("window/workDoneProgress/create").ID, "result": nil})
	for _, want := range []string{`"title":"Reading nightly"`, `"percentage":100`, `"kind":"end"`} {
		if got := string(c.awaitMethod("$/progress").Params); !strings.Contains(got, want) {
			t.Errorf("got %s, want %s in it", got, want)
		}
	}
	if got := c.result("depsLsp/targets", nil, nil); !strings.Contains(got, `"suite":["nightly"],"suiteName":"nightly","suiteState":"ready"`) {
		t.Errorf("got %s", got)
	}
}

func TestMoveSpan(t *testing.T) {
	for _, c := range []struct {
		start, end int
		text       string
		want       *analysis.Span
	}{
		{0, 2, "x", &analysis.Span{Start: 9, End: 19}},
		{10, 10, "x", &analysis.Span{Start: 11, End: 21}},
		{12, 12, "xx", &analysis.Span{Start: 10, End: 22}},
		{19, 20, "", &analysis.Span{Start: 10, End: 19}},
		{20, 20, "x", &analysis.Span{Start: 10, End: 20}},
		{10, 20, "x", nil},
		{5, 15, "", nil},
		{15, 25, "", nil},
	} {
		span := analysis.Span{Start: 10, End: 20}
		kept := moveSpan(&span, analysis.Edit{Span: analysis.Span{Start: c.start, End: c.end}, Text: c.text})
		if kept != (c.want != nil) || kept && span != *c.want {
			t.Errorf("%+v: got %v, kept %v", c, span, kept)
		}
	}
}

// addSuite gives apt a list with one package, beside build-essential.
func (c *suiteClient) addSuite(suite, arch, name string) {
	stanza := "Package: %s\nVersion: 2\nArchitecture: " + arch + "\n\n"
	list := filepath.Join(filepath.Dir(c.list), "example.org_dists_"+suite+"_main_binary-"+arch+"_Packages")
	write(c.TB.(*testing.T), list, fmt.Sprintf(stanza+stanza, name, "build-essential"))
}

// awaitTargets returns the first answer to depsLsp/targets that has some text.
func (c *suiteClient) awaitTargets(uri, part string) string {
	for {
		if answer := c.result("depsLsp/targets", object{"textDocument": object{"uri": uri}}, nil); strings.Contains(answer, part) {
			return answer
		}
		c.awaitMethod("depsLsp/targetsChanged")
	}
}

func TestEachSuiteAndArchitecture(t *testing.T) {
	c := startWithSuite(t, nil, object{"eachSuite": []any{"weekly+weekly-backports", []string{"nightly"}}, "eachArch": "any"})
	c.addSuite("nightly", "arm64", "libfoo-dev")
	c.addSuite("weekly", "amd64", "libfoo-dev")
	c.addSuite("weekly-backports", "amd64", "libbar-dev")
	c.open(strings.Replace(misspelt, "libbaar", "libbar", 1))

	wantAll(t, c.awaitTargets(uri, `"suiteState":"ready"`), `"suiteName":"weekly + weekly-backports, nightly"`,
		`"targets":[{"arch":"amd64","suite":"weekly + weekly-backports"},{"arch":"amd64","suite":"nightly"},{"arch":"arm64","suite":"nightly"}]`)
}

func TestChangelogChoosesTheSuiteByDefault(t *testing.T) {
	c := startWithSuite(t, nil, object{})
	control := filepath.Join(t.TempDir(), "debian", "control")
	setDistribution := func(name string) {
		write(t, filepath.Join(filepath.Dir(control), "changelog"), "demo (2) UNRELEASED; urgency=low\n\ndemo (1) "+name+"; urgency=low\n")
		c.notify("workspace/didChangeWatchedFiles", object{})
	}
	setDistribution("weekly")
	c.openFile(control, misspelt)
	wantAll(t, c.awaitTargets(fileURI(control), `"fetch":["fetch","weekly"`), `"suiteState":"none"`, "deps-lsp fetch weekly")

	c.addSuite("weekly", "amd64", "libfoo-dev")
	c.awaitCode("unknown-package", true)
	setDistribution("nightly")
	wantAll(t, c.awaitTargets(fileURI(control), `"targets":[{"arch":"amd64","suite":"nightly"}]`), `"suite":["auto"]`, `"distribution":"nightly"`)

	c.notify("workspace/didChangeConfiguration", object{"settings": object{"suite": []string{}}})
	c.awaitTargets(fileURI(control), `"suiteState":"none"`)
	if slices.ContainsFunc(c.passed, func(m message) bool { return m.Method == "window/showMessage" }) {
		t.Error("a suite that nobody asked for brought up a message")
	}
}

func TestMissingSuiteIsOfferedItsFetch(t *testing.T) {
	c := startWithSuite(t, object{"experimental": object{"commands": object{"commands": []string{fetchCommand}}}}, object{"eachSuite": []string{"weekly", "yearly"}})
	c.open(misspelt)
	wantAll(t, string(c.awaitMethod("depsLsp/offer").Params), "run: deps-lsp fetch weekly yearly", fetchCommand, uri)
}

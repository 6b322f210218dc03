package lsp

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/deps-lsp/deps-lsp/internal/rules"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

const sample = `Source: demo
Homepage: https://example.org/
Build-Depends: bb [i386], aa (>= 1), aa (>= 2)

Package: demo
Depends: demo-data

Package: demo-data
`

// onlyRelations turns off the rules that the short texts here would set off.
func onlyRelations() object {
	levels := object{}
	for _, code := range rules.Codes() {
		if code != "redundant-relation" && code != "relation-syntax" && code != "redundant-restriction" {
			levels[code] = "off"
		}
	}
	return object{"hostArch": "amd64", "rules": levels, "aptIndex": false}
}

var richClient = object{
	"workspace": object{"workspaceEdit": object{"documentChanges": true}},
	"textDocument": object{
		"hover":              object{"contentFormat": []string{"markdown"}},
		"completion":         object{"completionItem": object{"snippetSupport": true, "documentationFormat": []string{"plaintext"}}, "completionItemKind": object{"valueSet": []int{1}}},
		"codeAction":         object{"codeActionLiteralSupport": object{"codeActionKind": object{"valueSet": []string{}}}, "isPreferredSupport": true},
		"rename":             object{"prepareSupport": true},
		"publishDiagnostics": object{"relatedInformation": true, "tagSupport": object{"valueSet": []int{1, 2}}},
		"documentSymbol":     object{"hierarchicalDocumentSymbolSupport": true},
	},
}

// TestWireFormat keeps the JSON of each answer, for a client with every ability and for one with none.
func TestWireFormat(t *testing.T) {
	var transcript strings.Builder
	for _, capabilities := range []object{richClient, nil} {
		c := start(t, capabilities, onlyRelations())
		c.notify("textDocument/didOpen", object{"textDocument": object{"uri": uri, "version": 7, "text": sample}})
		transcript.WriteString("publishDiagnostics\n" + string(c.awaitMethod("textDocument/publishDiagnostics").Params) + "\n\n")
		for _, request := range []struct {
			method  string
			params  object
			differs bool
		}{
			{"hover", at(2, 15), true},
			{"codeAction", in(between(2, 27, 2, 27)), true},
			{"codeAction", with(in(between(0, 0, 0, 0)), "context", object{"only": []string{"source"}}), false},
			{"codeAction", with(in(between(0, 0, 0, 0)), "context", object{"triggerKind": 2}), false},
			{"completion", at(5, 12), false},
			{"definition", at(5, 12), false},
			{"references", with(at(7, 12), "context", object{"includeDeclaration": false}), false},
			{"documentHighlight", at(7, 12), false},
			{"prepareRename", at(5, 12), false},
			{"rename", with(at(5, 12), "newName", "demo-common"), true},
			{"documentSymbol", at(0, 0), true},
			{"foldingRange", at(0, 0), false},
			{"selectionRange", with(at(0, 0), "positions", []object{positionAt(5, 12)}), false},
			{"documentLink", at(0, 0), false},
			{"inlayHint", in(between(0, 0, 6, 0)), false},
			{"semanticTokens/full", at(0, 0), false},
			{"semanticTokens/range", in(between(7, 0, 7, 5)), false},
			{"formatting", at(0, 0), false},
			{"rangeFormatting", in(between(4, 0, 5, 0)), false},
			{"onTypeFormatting", with(at(3, 0), "ch", "\n"), false},
		} {
			if capabilities != nil || request.differs {
				transcript.WriteString(request.method + "\n" + c.result("textDocument/"+request.method, request.params, nil) + "\n\n")
			}
		}
	}
	testenv.Golden(t, "../testdata/lsp/wire.txt", []byte(strings.NewReplacer(uri, "URI", `\u003e`, ">").Replace(transcript.String())))
}

func TestSnippetsOnlyForClientsThatTakeThem(t *testing.T) {
	for _, capabilities := range []object{richClient, nil} {
		c := start(t, capabilities, onlyRelations())
		c.open("Source: a$b}\n\n")
		if answer := c.result("textDocument/completion", at(2, 0), nil); strings.Contains(answer, `${1:a\\$b\\}}`) != (capabilities != nil) {
			t.Errorf("for %v: %.300s", capabilities, answer)
		}
	}
}

func TestColumnsInEachEncoding(t *testing.T) {
	for name, column := range map[string]int{"utf-16": 21, "utf-8": 24} {
		c := start(t, object{"general": object{"positionEncodings": []string{name}}}, onlyRelations())
		found := c.open("Package: demo\r\nDepends: é🙂, aa, b, aa\r\n").Diagnostics
		if r := found[len(found)-1].Range; r.Start.Line != 1 || int(r.Start.Character) != column || int(r.End.Character) != column+2 {
			t.Errorf("in %s, the repeat is at %+v", name, r)
		}
		c.change(2, object{"range": between(1, 9, 1, column), "text": ""})
		if left := c.diagnostics(); len(left.Diagnostics) > 0 || *left.Version != 2 || !strings.HasPrefix(c.hoverText(1, 9), "aa") {
			t.Errorf("in %s, the edit leaves %+v", name, left)
		}
	}
}

func TestSettingsTakeEffectLive(t *testing.T) {
	c := start(t, object{"workspace": object{"configuration": true, "inlayHint": object{"refreshSupport": true}}}, onlyRelations())
	answer := func(section any) {
		c.send(object{"id": c.awaitMethod("workspace/configuration").ID, "result": []any{section}})
	}
	answer(nil)
	c.open(sample)
	if text := c.hoverText(2, 15); !strings.Contains(text, "(amd64, no profiles): does not apply") {
		t.Error(text)
	}
	c.notify("workspace/didChangeConfiguration", object{"settings": object{"depsLsp": object{"hostArch": "i386", "buildProfiles": []string{"nodoc"}}}})
	c.awaitMethod("workspace/inlayHint/refresh")
	if text, found := c.hoverText(2, 15), c.diagnostics(); !strings.Contains(text, "(i386, nodoc): applies") || len(found.Diagnostics) != 1 {
		t.Error(text, found)
	}
	c.notify("workspace/didChangeConfiguration", object{"settings": nil})
	answer(object{"hostArch": "linux-any", "buildProfiles": 3, "rules": object{"redundant-relation": "error", "nonesuch": "off", "required-field": "loud"}})
	warning := string(c.awaitMethod("window/showMessage").Params)
	for _, cause := range []string{"linux-any", "buildProfiles must be", "nonesuch", "loud"} {
		if !strings.Contains(warning, cause) {
			t.Errorf("%s does not name %s", warning, cause)
		}
	}
	found := c.diagnostics()
	if i := slices.Index(found.codes(), "redundant-relation"); i < 0 || found.Diagnostics[i].Severity != 1 {
		t.Errorf("got %+v", found)
	}
}

func TestMisspeltHostIsRemarkedOn(t *testing.T) {
	c := start(t, nil, object{"hostArch": "amd46"})
	if warning := string(c.awaitMethod("window/showMessage").Params); !strings.Contains(warning, "did you mean amd64") {
		t.Error(warning)
	}
}

func TestTargets(t *testing.T) {
	c := start(t, nil, onlyRelations())
	c.open(sample)
	for first, params := range map[string]any{"i386": at(0, 0), "amd64": nil} {
		var targets struct {
			HostArch                string
			Architectures, Profiles []struct{ Name, Description string }
		}
		if c.result("depsLsp/targets", params, &targets); targets.HostArch != "amd64" || targets.Architectures[0].Name != first || targets.Profiles[0].Description == "" {
			t.Errorf("got %+v", targets)
		}
	}
}

func write(t *testing.T, path, text string) {
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
		t.Fatal(err)
	}
}

func TestArchiveIsReadAndReadAgain(t *testing.T) {
	lists := t.TempDir()
	s := newServer(t.Context(), Options{})
	s.findApt = func() workspace.Apt { return workspace.Apt{Lists: lists, Status: filepath.Join(lists, "absent")} }
	c := connect(t, s)
	c.initialize(nil, object{"hostArch": "amd64"})
	list := filepath.Join(lists, "example_binary-amd64_Packages")
	write(t, list, "Package: aa\nVersion: 1.5\nArchitecture: amd64\n")
	c.open(sample)
	awaitHover := func(part string) {
		for deadline := time.Now().Add(time.Minute); !strings.Contains(c.hoverText(2, 38), part); time.Sleep(20 * time.Millisecond) {
			if time.Now().After(deadline) {
				t.Fatalf("the hover never says %q: %s", part, c.hoverText(2, 38))
			}
		}
	}
	awaitHover("cannot be met")
	write(t, list, "Package: aa\nVersion: 2.0-1\nArchitecture: amd64\n")
	awaitHover("can be met, by 2.0-1")
	c.notify("workspace/didChangeConfiguration", object{"settings": object{"aptIndex": false}})
	c.diagnostics()
	if text := c.hoverText(2, 38); strings.Contains(text, "machine") {
		t.Error(text)
	}
}

func TestLintianOverridesAreReadOnSave(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "é a", "debian")
	document := object{"uri": "file://" + strings.ReplaceAll(filepath.ToSlash(folder), " ", "%20") + "/control", "version": 1, "text": sample}
	c := start(t, nil, onlyRelations())
	c.notify("textDocument/didOpen", object{"textDocument": document})
	before := c.diagnostics()
	write(t, filepath.Join(folder, "source", "lintian-overrides"), "demo source: redundant-build-prerequisites\n")
	c.notify("textDocument/didSave", object{"textDocument": document})
	if after := c.diagnostics(); len(before.Diagnostics) != 1 || len(after.Diagnostics) != 0 {
		t.Errorf("before %v, after %v", before.codes(), after.codes())
	}
}

func TestStringsAreValidJSON(t *testing.T) {
	for _, text := range []string{"", "plain >= 1", "\"\\\n\x00\x7f", "é🙂\u2028"} {
		var back string
		if err := json.Unmarshal(appendString(nil, text), &back); err != nil || back != text {
			t.Errorf("%q came back as %q: %v", text, back, err)
		}
	}
}

package architecture

import (
	"go/importer"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

const module = "github.com/deps-lsp/deps-lsp/"

// layers returns the rows of the diagram, from the top, with "internal/" left out of the names.
func layers() (rows [][]string) {
	page := string(testenv.Must(os.ReadFile("../../docs/architecture.md")))
	for line := range strings.Lines(strings.Split(page, "```")[1]) {
		if words := strings.Fields(line); len(words) > 0 && line[0] == ' ' {
			rows = append(rows, words)
		} else if len(words) > 0 {
			rows = append(rows, words[1:]) // The first word is a label.
		}
	}
	return rows
}

func imports() map[string][]string {
	list := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, module+"...")
	all := map[string][]string{}
	for line := range strings.Lines(string(testenv.Must(list.Output()))) {
		words := strings.Fields(strings.NewReplacer(module+"internal/", "", module, "").Replace(line))
		all[words[0]] = words[1:]
	}
	return all
}

func TestImportsFollowTheDiagram(t *testing.T) {
	rows, all := layers(), imports()
	rowOf := func(name string) int {
		return slices.IndexFunc(rows, func(row []string) bool { return slices.Contains(row, name) })
	}
	boundary, firstShared := rowOf("analysis"), rowOf("phrase")
	isEngine := func(name string) bool {
		return rowOf(name) > boundary && rowOf(name) < firstShared || name == "logic"
	}

	for name, imported := range all {
		// These are no part of the product.
		if slices.Contains([]string{"architecture", "debtest", "markup/markuptest", "model", "testenv", "toolchain", "debian", "editors/nvim"}, name) || strings.HasPrefix(name, "bench") {
			continue
		}
		if rowOf(name) < 0 {
			t.Errorf("%s is not in the diagram", name)
		}
		for _, other := range imported {
			_, isOurs := all[other]
			switch {
			case isOurs && rowOf(other) <= rowOf(name):
				t.Errorf("%s imports %s, which is not below it", name, other)
			case isOurs && rowOf(name) < boundary && isEngine(other):
				t.Errorf("%s imports %s, rather than go through analysis", name, other)
			case other == "os" && rowOf(name) >= boundary, other == "os/exec" && name != "fetch", other == "net", other == "net/http":
				t.Errorf("%s imports %s", name, other)
			}
		}
	}
	for _, name := range slices.Concat(rows...) {
		if _, exists := all[name]; !exists {
			t.Errorf("the diagram has %s, which does not exist", name)
		}
	}
}

func TestPublicPackagesNameNoInternalType(t *testing.T) {
	internalType := regexp.MustCompile(module + `internal/\S+`)
	source := importer.ForCompiler(token.NewFileSet(), "source", nil)
	report := func(object types.Object, typ types.Type) {
		if found := internalType.FindString(typ.String()); found != "" && object.Exported() {
			t.Errorf("%s shows %s", object.Name(), found)
		}
	}

	scope := testenv.Must(source.Import(module + "analysis")).Scope()
	for _, name := range scope.Names() {
		object := scope.Lookup(name)
		report(object, types.Unalias(object.Type()))
		named, isNamed := object.Type().(*types.Named)
		if !isNamed || !object.Exported() {
			continue
		}
		for method := range types.NewMethodSet(types.NewPointer(named)).Methods() {
			report(method.Obj(), method.Obj().(*types.Func).Signature())
		}
		if fields, isStruct := named.Underlying().(*types.Struct); isStruct {
			for field := range fields.Fields() {
				report(field, field.Type())
			}
		}
	}
}

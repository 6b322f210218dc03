package rules_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/rules"
)

// These tests read the source of the rules, to catch mistakes that compile and then report nothing.

func parseSources(t *testing.T) (*token.FileSet, []*ast.File) {
	paths, err := filepath.Glob("*.go")
	if len(paths) == 0 {
		t.Fatalf("no source files: %v", err)
	}
	positions := token.NewFileSet()
	var files []*ast.File
	for _, path := range paths {
		if strings.HasSuffix(path, "_test.go") {
			continue
		}
		file, err := parser.ParseFile(positions, path, nil, parser.SkipObjectResolution)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
	}
	return positions, files
}

// ruleLiterals returns the fields of each Rule literal in a declaration, as source text.
func ruleLiterals(decl ast.Decl) (found []map[string]string) {
	for node := range ast.Preorder(decl) {
		literal, ok := node.(*ast.CompositeLit)
		if !ok || literal.Type == nil || strings.TrimPrefix(types.ExprString(literal.Type), "check.") != "Rule" {
			continue
		}
		fields := map[string]string{}
		for _, element := range literal.Elts {
			if pair, ok := element.(*ast.KeyValueExpr); ok {
				fields[types.ExprString(pair.Key)] = types.ExprString(pair.Value)
			}
		}
		found = append(found, fields)
	}
	return found
}

func TestEachRuleIsListedAndAboveItsFunction(t *testing.T) {
	positions, files := parseSources(t)
	declared := 0
	for _, file := range files {
		for i, decl := range file.Decls {
			for _, rule := range ruleLiterals(decl) {
				declared++
				where := positions.Position(decl.Pos())
				if rules.ByCode(strings.Trim(rule["Code"], `"`)) == nil {
					t.Errorf("%s: the rule %s never runs: add it to list.go", where, rule["Code"])
				}
				next, _ := file.Decls[min(i+1, len(file.Decls)-1)].(*ast.FuncDecl)
				if next == nil || next.Name.Name != rule["Stanza"] && next.Name.Name != rule["Suite"] && next.Name.Name != rule["File"] && next.Name.Name != rule["Source"] {
					t.Errorf("%s: the rule %s must be directly above its function", where, rule["Code"])
				}
			}
		}
	}
	if listed := len(rules.All()); declared != listed {
		t.Errorf("%d rules are declared, and %d listed", declared, listed)
	}
}

func TestFieldNamesAreInTheTable(t *testing.T) {
	takeFieldNames := []string{"Field", "Value", "Is", "Lookup", "literalField", "meansField", "hasInSomeForm", "checkChoice", "reportDefaults"}
	positions, files := parseSources(t)
	for _, file := range files {
		for node := range ast.Preorder(file) {
			call, ok := node.(*ast.CallExpr)
			if !ok {
				continue
			}
			// Spec.Value takes a value, and arch.Lookup an architecture.
			callee := types.ExprString(call.Fun)
			if !slices.Contains(takeFieldNames, callee[strings.LastIndexByte(callee, '.')+1:]) || strings.HasSuffix(callee, "Spec.Value") || callee == "arch.Lookup" {
				continue
			}
			for _, arg := range call.Args {
				if name, err := strconv.Unquote(types.ExprString(arg)); err == nil && control.Lookup(name, control.AnyRole) == nil {
					t.Errorf("%s: the table in internal/control has no field %q", positions.Position(arg.Pos()), name)
				}
			}
		}
	}
}

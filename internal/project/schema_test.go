package project

import (
	"bytes"
	"encoding/json"
	"fmt"
	"maps"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/google/jsonschema-go/jsonschema"
	"github.com/pelletier/go-toml/v2"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

const schemaPath = "../../docs/deps-lsp.schema.json"

type object = map[string]any

func readSchema[T any](t *testing.T) (schema T) {
	if err := json.Unmarshal(testenv.Must(os.ReadFile(schemaPath)), &schema); err != nil {
		t.Fatal(err)
	}
	return schema
}

// The schema's list of rules is written by -update.
func TestSchemaHasEveryRule(t *testing.T) {
	rules := object{}
	for _, rule := range analysis.Rules() {
		rules[rule.Code] = object{
			"description": fmt.Sprintf("%s. The default is %s.", rule.Summary, rule.Severity),
			"$ref":        "#/definitions/severity",
		}
	}
	schema := readSchema[object](t)
	schema["properties"].(object)["rules"].(object)["properties"] = rules

	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	if err := encoder.Encode(schema); err != nil {
		t.Fatal(err)
	}
	testenv.Golden(t, schemaPath, text.Bytes())
}

func TestSchemaAndPageHaveEveryKey(t *testing.T) {
	schema := readSchema[*jsonschema.Schema](t)
	for _, table := range append([]string{""}, tables...) {
		properties := schema.Properties
		if table != "" {
			properties = properties[table].Properties
		}
		if have, want := slices.Sorted(maps.Keys(properties)), slices.Sorted(slices.Values(namesIn(table))); !slices.Equal(have, want) {
			t.Errorf("in [%s] the schema has %v, and the code %v", table, have, want)
		}
	}

	page := string(testenv.Must(os.ReadFile("../../docs/configuration.md")))
	for _, k := range keys {
		if !strings.Contains(page, "`"+k.name+"`") {
			t.Errorf("the page lacks %s", k.name)
		}
	}
	_, example, _ := strings.Cut(strings.Split(page, "```")[1], "\n")
	if problems := Parse("/deps-lsp.toml", []byte(example)).Problems; problems != nil {
		t.Errorf("the page's example has the problems %v", problems)
	}
}

func TestSchemaAcceptsWhatTheCodeDoes(t *testing.T) {
	schema := testenv.Must(readSchema[*jsonschema.Schema](t).Resolve(nil))
	names := append([]string{"rules.redundant-relation"}, tables...)
	for _, k := range keys {
		names = append(names, dotted(k.table, k.name))
	}
	values := []string{
		`true`, `0`, `80`, `1.5`, `""`, `"amd64"`, `"all"`, `"linux-any"`, `"a b"`, `"off"`, `"warning"`, `{}`,
		`[]`, `[""]`, `[1]`, `["nocheck"]`, `["all"]`, `["any-e2k"]`, `["!nocheck"]`, `["a b"]`, `[["a"]]`,
	}

	for _, name := range names {
		for _, value := range values {
			text := []byte(name + " = " + value)
			var document object
			if err := toml.Unmarshal(text, &document); err != nil {
				t.Fatal(err)
			}
			file := Parse("/deps-lsp.toml", text)
			if err := schema.Validate(document); (err != nil) != file.Has(Invalid) {
				t.Errorf("%s: the schema says %v, and the code %v", text, err, file.Problems)
			}
		}
	}
}

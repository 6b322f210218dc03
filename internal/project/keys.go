package project

import (
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
)

// A key is one that a project file may have. Files that users have written rely on each, so none
// is ever removed or renamed.
type key struct {
	// table is empty at the top level.
	table, name string
	read        reader
}

// A reader stores a value in a file, or says why it is wrong.
type reader func(f *File, value any) error

// tables are those of [keys], "rules", whose keys are the codes, and "suites", whose keys are the user's.
var tables = []string{"target", "vendor", "format", "rules", "fetch", "suites"}

// These limit the lists whose items multiply, or are each looked for on the disk.
const (
	maxSuites = 64
	maxArches = 64
	maxNames  = 1000
)

var keys = []key{
	{"", "exclude", (*File).readExclude},

	{"target", "arch", func(f *File, v any) error { return readArch(&f.Arch, v) }},
	{"target", "build-arch", func(f *File, v any) error { return readArch(&f.BuildArch, v) }},
	{"target", "profiles", func(f *File, v any) error { return readShortList(&f.Profiles, v, maxNames, checkProfile) }},
	{"target", "suite", func(f *File, v any) error { return f.readSuite(&f.Suite, v) }},
	{"target", "each-suite", (*File).readEachSuite},
	{"target", "each-arch", func(f *File, v any) error { return readShortList(&f.EachArch, v, maxArches, CheckArchTerm) }},
	{"target", "oldest-suite", func(f *File, v any) error { return f.readSuite(&f.OldestSuite, v) }},

	{"fetch", "mirror", func(f *File, v any) error { return readMirror(&f.Fetch.Mirror, v) }},
	{"fetch", "components", func(f *File, v any) error { return readShortList(&f.Fetch.Components, v, maxSuites, checkComponent) }},
	{"fetch", "sources", func(f *File, v any) error { return readBool(&f.Fetch.Sources, v) }},
	{"fetch", "contents", func(f *File, v any) error { return readBool(&f.Fetch.Contents, v) }},

	{"vendor", "architectures", func(f *File, v any) error { return readShortList(&f.Vendor.Arches, v, maxNames, checkVendorArch) }},
	{"vendor", "profiles", func(f *File, v any) error { return readShortList(&f.Vendor.Profiles, v, maxNames, checkProfile) }},

	{"format", "wrap-always", func(f *File, v any) error { return readBool(&f.Format.WrapAlways, v) }},
	{"format", "short-indent", func(f *File, v any) error { return readBool(&f.Format.ShortIndent, v) }},
	{"format", "trailing-comma", func(f *File, v any) error { return readBool(&f.Format.TrailingComma, v) }},
	{"format", "sort-binary-packages", func(f *File, v any) error { return readBool(&f.Format.SortBinaries, v) }},
	{"format", "keep-first", func(f *File, v any) error { return readBool(&f.Format.KeepFirst, v) }},
	{"format", "max-line-length", func(f *File, v any) error { return readLength(&f.Format.MaxLineLength, v) }},
}

var ruleCodes = sync.OnceValue(func() (codes []string) {
	for _, rule := range analysis.Rules() {
		codes = append(codes, rule.Code)
	}
	return codes
})

// namesIn returns the keys of a table.
func namesIn(table string) (names []string) {
	if table == "rules" {
		return ruleCodes()
	}
	for _, k := range keys {
		if k.table == table {
			names = append(names, k.name)
		}
	}
	if table == "" {
		names = append(names, tables...)
	}
	return names
}

func expected(what string, value any) error {
	return fmt.Errorf("expected %s, found %s", what, describe(value))
}

func describe(value any) string {
	switch value := value.(type) {
	case string:
		return fmt.Sprintf("the string %q", value)
	case float64:
		return "a number with a fraction"
	case []any:
		return "a list"
	case map[string]any:
		return "a table"
	}
	return fmt.Sprint(value)
}

func readBool(into **bool, value any) error {
	truth, ok := value.(bool)
	if !ok {
		return expected("true or false", value)
	}
	*into = &truth
	return nil
}

func readLength(into *int, value any) error {
	length, ok := value.(int64)
	if !ok || length < 1 {
		return expected("a positive whole number", value)
	}
	*into = int(min(length, math.MaxInt32))
	return nil
}

func readArch(into *string, value any) error {
	name, ok := value.(string)
	if !ok {
		return expected(`an architecture, such as "amd64"`, value)
	}
	if _, err := analysis.CheckTarget(deps.World{Arch: name}, analysis.Vendor{}); err != nil {
		return err
	}
	*into = name
	return nil
}

func readList(into *[]string, value any, check func(item string) error) error {
	items, ok := value.([]any)
	if !ok {
		return expected("a list of strings", value)
	}

	list := make([]string, len(items))
	for i, item := range items {
		if list[i], _ = item.(string); list[i] == "" {
			return expected("a string that is not empty", item)
		}
		if err := check(list[i]); err != nil {
			return err
		}
	}
	*into = list
	return nil
}

func readShortList(into *[]string, value any, limit int, check func(item string) error) error {
	if items, _ := value.([]any); len(items) > limit {
		return tooManyItems(limit)
	}
	return readList(into, value, check)
}

func tooManyItems(limit int) error {
	return fmt.Errorf("the list has more than the limit of %d items", limit)
}

// readSuite makes each path absolute, so that it means the same wherever the command runs.
func (f *File) readSuite(into *[]string, value any) error {
	if _, isList := value.([]any); !isList {
		value = []any{value}
	}
	if err := readShortList(into, value, maxNames, func(string) error { return nil }); err != nil {
		return err
	}

	for i, spec := range *into {
		if isPath(spec) && !filepath.IsAbs(spec) && !strings.HasPrefix(spec, "~/") {
			(*into)[i] = filepath.Join(f.Folder, spec)
		}
	}
	return nil
}

func (f *File) readEachSuite(value any) error {
	items, ok := value.([]any)
	if !ok {
		return expected("a list of suites", value)
	}

	groups := make([][]string, len(items))
	for i, item := range items {
		if err := f.readSuite(&groups[i], item); err != nil {
			return err
		}
		if _, isString := item.(string); isString {
			groups[i] = SuiteGroup(groups[i][0])
		}
		if len(groups[i]) == 0 {
			return errors.New("a group of suites cannot be empty")
		}
	}
	if len(slices.Concat(groups...)) > maxSuites {
		return tooManyItems(maxSuites)
	}
	f.EachSuite = groups
	return nil
}

func checkProfile(name string) error {
	if strings.ContainsAny(name, " \t\r\n,!<>") {
		return fmt.Errorf("%q is not the name of one build profile", name)
	}
	return nil
}

// checkVendorArch lets wildcards through.
func checkVendorArch(name string) error {
	if name == "all" || strings.Trim(strings.ToLower(name), "abcdefghijklmnopqrstuvwxyz0123456789-") != "" {
		return fmt.Errorf("%q is not the name of an architecture", name)
	}
	return nil
}

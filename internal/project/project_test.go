package project

import (
	"path/filepath"
	"strings"
	"testing"
)

func TestProblems(t *testing.T) {
	for text, want := range map[string]Problem{
		"exclude =\n":   {1, Invalid, "unexpected end of line"},
		"# a\n[rules\n": {2, Invalid, "invalid TOML"},
		"[format]\nkeep-first = true\nkeep-first = false":   {3, Invalid, "already defined"},
		"[rules]\n\nredundant-relation = 'eror'":            {3, Invalid, `"eror" is not a severity`},
		"[rules]\nredundant-relation = false":               {2, Invalid, "expected a severity"},
		"\ufeff[format]\r\nwrap-always = 'yes'\r\n":         {2, Invalid, `expected true or false, found the string "yes"`},
		"\nformat = { keep-first = true, wrap-always = 1 }": {2, Invalid, "format.wrap-always: expected true"},
		"exclude = [\n'a',\n]\ntarget.arch = 'any'":         {4, Invalid, "not one architecture"},
		"\n[[rules]]":      {2, Invalid, "expected the table [rules]"},
		"exclude = ['a[']": {1, Invalid, "not a valid pattern"},
		"exclude = ['" + strings.Repeat("{,}", 40) + "X']":                              {1, Invalid, "the limit of 256 KiB"},
		"exclude = ['" + strings.Repeat("{", 20000) + strings.Repeat("}", 20000) + "']": {1, Invalid, "the limit of 256 KiB"},
		"target.each-suite = [" + strings.Repeat("'a+b',", 33) + "]":                    {1, Invalid, "the limit of 64 items"},
		"vendor.profiles = [" + strings.Repeat("'a',", 1001) + "]":                      {1, Invalid, "the limit of 1000 items"},
		"[target]\neach-arch = ['any', 'amd46']":                                        {2, Mistaken, "did you mean amd64?"},
		"[target]\neach-suite = [[]]":                                                   {2, Invalid, "cannot be empty"},
		"[fetch]\nmirror = 'file:/srv'":                                                 {2, Invalid, "not a plain http"},
		"[suites]\n'../a' = 'deb http://example.org a b'":                               {2, Invalid, "cannot be the name"},
		"exclude = ['../a']":                                                            {1, Invalid, "cannot lead out"},
		"[rules]\n'redundant-relaton' = 'off'":                                          {2, Mistaken, "did you mean redundant-relation?"},
		"\n\n[fromat]\nwrap-always = true":                                              {3, Mistaken, "did you mean format?"},
		"[format]\nwrap_always = true":                                                  {2, Mistaken, "did you mean wrap-always?"},
		"[format]\nwidth = 3":                                                           {2, Mistaken, "max-line-length"},
		"hostArch = 'i386'":                                                             {1, Mistaken, "did you mean arch, in [target]?"},
		"suite = 'sid'":                                                                 {1, Mistaken, "did you mean suite, in [target]?"},
		"redundant-relation = 'off'":                                                    {1, Mistaken, "in [rules]?"},
		"[rules]\nexclude = ['a']":                                                      {2, Mistaken, "at the top level?"},
		"[rules]\nignore = ['redundant-relation']":                                      {2, Mistaken, `code = "off"`},
		"[target]\narch = 'amd46'":                                                      {2, Mistaken, "did you mean amd64?"},
		"[target]\nprofiles = ['quite-new']":                                            {2, Unknown, "[vendor]"},
		"[rules]\nrule-of-a-later-version = 'off'":                                      {2, Unknown, "explain"},
		"\n[later.deeper.still]\nkey = { a = { b = 'c' } }\n":                           {2, Unknown, `"later"`},
	} {
		got := Parse("/deps-lsp.toml", []byte(text)).Problems
		if len(got) != 1 || got[0].Line != want.Line || got[0].Level != want.Level || !strings.Contains(got[0].Message, want.Message) {
			t.Errorf("%q has %v, not %v", text, got, want)
		}
	}
}

func TestExcludes(t *testing.T) {
	for _, c := range []struct {
		pattern, path string
		want          bool
	}{
		{"old", "a/old/debian/control", true},
		{"old/", "a/old/debian/control", true},
		{"old", "older/debian/control", false},
		{"/old", "old/debian/control", true},
		{"/old", "a/old/debian/control", false},
		{"./old", "a/old/debian/control", false},
		{"a/*/debian", "a/b/debian/control", true},
		{"a/*/debian", "a/b/c/debian/control", false},
		{"a/**/control", "a/b/c/debian/control", true},
		{"{old,new}", "a/new/debian/control", true},
		{"{a/b,c}", "c/debian/control", true},
		{"{a/b,c}", "x/c/debian/control", false},
		{"*.ctl", "a/b.ctl", true},
		{"root", "debian/control", false},
		{"*", "../debian/control", false},
	} {
		file := Parse("/root/deps-lsp.toml", []byte("exclude = ['"+c.pattern+"']"))
		if got := file.Excludes(filepath.Join("/root", c.path)); got != c.want {
			t.Errorf("%s on %s gives %v", c.pattern, c.path, got)
		}
	}
}

func FuzzProject(f *testing.F) {
	f.Add("exclude = ['a']\n[target]\n'arch' = \"i386\"\n\"\" = 1\n[a.b]\nc.d = { e = [1] }\n")
	f.Add("format = {\n # a comment\n \"keep\\u002dfirst\" = 1,\n}\n[[x]]\n[[x]]\n")
	f.Add(strings.Repeat("a = [", 13000))
	f.Fuzz(func(t *testing.T, text string) {
		for _, problem := range Parse("/deps-lsp.toml", []byte(text)).Problems {
			if problem.Line < 1 || problem.Line > strings.Count(text, "\n")+1 {
				t.Errorf("%v is outside the file", problem)
			}
		}
	})
}

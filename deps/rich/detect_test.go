package rich_test

import (
	"bufio"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/compressed"
	"github.com/deps-lsp/deps-lsp/internal/model"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

func TestDetect(t *testing.T) {
	for text, want := range map[string]string{
		"aa (>= 1, << 2)":          "dpkg-extended: aa (>= 1), aa (<< 2)",
		"aa (>= 1,\n# why\n << 2)": "dpkg-extended: aa (>= 1), aa (<< 2)",
		"aa != 3":                  "dpkg-extended: aa (<< 3) | aa (>> 3)",
		"(aa | bb) [amd64]":        "dpkg-extended: aa [amd64] | bb [amd64]",
		"!aa":                      "dpkg-extended: Conflicts: aa",
		"aa {i386: sse2}":          "dpkg-extended: refused",
		"aa>=1.2":                  "rpm: aa (>= 1.2)",
		"aa <2 <!nocheck>":         "rpm: aa (<< 2) <!nocheck>",
		"aa:any = ${v} | bb":       "rpm: aa:any (= ${v}) | bb",
		"(not aa)":                 "rpm: Conflicts: aa",
		"aa if bb":                 "rpm: refused",
		">=aa-1.2":                 "gentoo: aa (>= 1.2)",
		"virtual/aa":               "gentoo: aa",
		"|| ( aa bb )":             "gentoo: aa | bb",
		"aa <cross, stage1>":       "profiles-2013: aa <cross> <stage1>",
		"aa [!profile:stage1]":     "profiles-2013: aa <!stage1>",

		// The parts that are valid today keep today's meaning.
		"aa (< 1) or bb": "rpm: aa (<= 1) | bb",
		"aa <!profile.a> <!profile.b> | bb <a> <b>": "profiles-2013: aa <!a !b> | bb <a> <b>",
	} {
		e, found := rich.Detect(text)
		if !found {
			t.Errorf("%q is not detected", text)
			continue
		}
		result := "refused"
		if lowered, err := e.Lower(rich.Context{}); !isRefused(t, err) {
			result = show(lowered)
		}
		if got := e.Dialect().String() + ": " + result; got != want {
			t.Errorf("%q is %s, want %s", text, got, want)
		}
	}
}

func TestTyposAreNotDetectedAsDialects(t *testing.T) {
	for _, text := range []string{
		"", "aa bb", "aa || bb", "aa || (bb)", "aa (1.0)", "aa (optional)", "aa (>= 1", "aa >= 1)", "aa (>= 1) (<< 2)",
		"aa [amd64, i386]", "aa [amd64] [i386]", "aa [>= 1]", "aa !nocheck", "aa/bb", "aa*", "not needed", "Depends: aa",
		// A stray comma leaves these.
		"(>= 1)", "(1.0)", "[amd64]", "!amd64", ">= 1",
		// These are mistyped substitution variables.
		"{misc:Depends}", "aa | {shlibs:Depends}", "aa {misc:Depends}", "(misc:Depends)", "$(misc:Depends)",
	} {
		checkUndetected(t, text)
	}
}

func checkUndetected(t rapid.TB, text string) {
	t.Helper()
	if e, found := rich.Detect(text); found {
		t.Errorf("%q is taken for %v", text, e.Dialect())
	}
}

func TestValidRelationsAreNoDialect(t *testing.T) {
	for _, text := range []string{
		"aa <!stage1> <cross>", "aa <cross stage1>", "aa (< 1)", "aa <64bit>", "aa[1]", "or", "not | with", "@",
		"libprofile.so <a> <b>", "aa <pkg.profile.x>", "aa <!pkg.myprofile.x>",
	} {
		checkUndetected(t, text)
	}
	rapid.Check(t, func(t *rapid.T) { checkUndetected(t, model.Clause().Draw(t, "clause")) })
}

var relationField = regexp.MustCompile(`^(?i:(?:Pre-|Build-)?(?:Depends|Conflicts)(?:-Arch|-Indep)?|Recommends|Suggests|Enhances|Breaks|Replaces|Provides|(?:Static-)?Built-Using):`)

// validClauses adds to a set the text of each valid clause in a control file.
func validClauses(t *testing.T, path string, set map[string]bool) {
	t.Helper()
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	content, err := compressed.NewReader(path, file)
	if err != nil {
		t.Fatal(err)
	}
	defer content.Close()
	lines := bufio.NewScanner(io.MultiReader(content, strings.NewReader("\n\n")))
	lines.Buffer(nil, 1<<24)
	for value := ""; lines.Scan(); {
		line := lines.Text()
		if value != "" && line != "" && strings.Contains(" \t#", line[:1]) {
			value += "\n" + line
			continue
		}
		clauses, _ := deps.Parse(value, deps.Options{Tests: true})
		for _, c := range clauses {
			if !c.Broken {
				set[value[c.Span.Start:c.Span.End]] = true
			}
		}
		if value = ""; relationField.MatchString(line) {
			_, value, _ = strings.Cut(line+" ", ":")
		}
	}
	if err := lines.Err(); err != nil {
		t.Fatal(err)
	}
}

func checkNoneDetected(t *testing.T, paths []string) {
	clauses := map[string]bool{}
	for _, path := range paths {
		validClauses(t, path, clauses)
	}
	for text := range clauses {
		// These still parse, but are the 2013 spelling.
		if !strings.Contains(text, "<!profile.") && !strings.Contains(text, "<profile.") {
			checkUndetected(t, text)
		}
	}
	if t.Logf("%d distinct clauses in %d files", len(clauses), len(paths)); len(clauses) == 0 {
		t.Error("that is too few")
	}
}

func TestNoDialectInTheCorpus(t *testing.T) { checkNoneDetected(t, testenv.CorpusFiles(t)) }

func TestNoDialectInAptLists(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(workspace.SystemApt().Lists, "*_Packages*"))
	var lists []string
	for _, path := range paths {
		if strings.HasSuffix(compressed.PlainName(path), "_Packages") {
			lists = append(lists, path)
		}
	}
	if len(lists) == 0 {
		t.Skip("skipped: needs apt's lists")
	}
	checkNoneDetected(t, lists)
}

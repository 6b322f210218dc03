package deps_test

import (
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps"
)

func repaired(text string, repair *deps.Repair) string {
	if repair == nil {
		return ""
	}
	return text[:repair.Span.Start] + repair.Text + text[repair.Span.End:]
}

func checkTypo(t *testing.T, options deps.Options, text, marked, message, after string) {
	t.Helper()
	_, err := deps.Parse(text, options)
	errs := syntaxErrors(err)
	if len(errs) != 1 {
		t.Errorf("%q has %d errors: %v", text, len(errs), err)
		return
	}
	if e := errs[0]; cut(text, e.Span) != marked || e.Message != message || repaired(text, e.Repair) != after {
		t.Errorf("%q:\n got %q, %q, %q\nwant %q, %q, %q", text, cut(text, e.Span), e.Message, repaired(text, e.Repair), marked, message, after)
	}
	// Repairing a wrongly indented field moves it out of this value, so the result is not a list.
	if _, err := deps.Parse(after, options); err != nil && !strings.Contains(message, "is indented") {
		t.Errorf("%q is still wrong as %q: %v", text, after, err)
	}
}

func TestTypos(t *testing.T) {
	for _, c := range typos {
		checkTypo(t, deps.Options{}, c.text, c.marked, c.message, c.repaired)
	}
}

func TestAMissingOperatorSuitsTheField(t *testing.T) {
	exact := deps.Options{Exact: true}
	checkTypo(t, exact, "aa (1.0)", "1.0", "the version `1.0` needs an operator before it, such as `=`", "aa (= 1.0)")
	checkTypo(t, exact, "aa 1.0", "1.0", "a version needs an operator and parentheses, as in `(= 1.0)`", "aa (= 1.0)")
}

func TestWhatAFieldForbids(t *testing.T) {
	union, exact := deps.Options{Union: true}, deps.Options{Exact: true}
	checkTypo(t, union, "aa | bb", "|", "this field takes no alternatives: each relation counts on its own", "aa, bb")
	checkTypo(t, union, "aa,\n | bb", "|", "this `|` has no relation before it", "aa,\n bb")
	checkTypo(t, union, "aa (>= 1) (<< 2)", "(<< 2)", "a relation takes one version constraint; for a range, name the package twice", "")
	checkTypo(t, exact, "aa (>= 1)", ">=", "this field takes only an exact version, with `=`", "aa (= 1)")
}

func TestSeveralTyposAreRepairedInTurn(t *testing.T) {
	for text, want := range map[string]string{
		"aa\n bb\n cc":             "aa,\n bb,\n cc",
		"aa (>= 1\n bb (=> 2)":     "aa (>= 1),\n bb (>= 2)",
		"aa < 2, bb > 3":           "aa (<< 2), bb (>> 3)",
		"aa (1) <!a [amd64, i386]": "aa (>= 1) [amd64 i386] <!a>",
	} {
		for range 5 {
			_, err := deps.Parse(text, deps.Options{})
			for _, e := range syntaxErrors(err) {
				if e.Repair != nil {
					text = repaired(text, e.Repair)
					break
				}
			}
		}
		if text != want {
			t.Errorf("got %q, want %q", text, want)
		}
	}
}

func TestATypoDoesNotAffectOtherClauses(t *testing.T) {
	for _, c := range typos {
		text := "first (>= 1) [amd64] <a>, " + c.text + "\n ,last (>> 2) [i386] <b>"
		list, _ := deps.Parse(text, deps.Options{})
		first, last := list[0], list[len(list)-1]
		if first.Broken || last.Broken || first.String() != "first (>= 1) [amd64] <a>" || last.String() != "last (>> 2) [i386] <b>" {
			t.Errorf("%q is between %+v and %+v", c.text, first, last)
		}
	}
}

func TestAMistakeStaysOnItsLine(t *testing.T) {
	for _, line := range []string{"aa", "aa (", "aa (>=", "aa (>= 1", "aa (>= )", "aa [", "aa [amd64", "aa [amd64\n i386", "aa <", "aa <!no", "aa:", "${a", "aa | cc ("} {
		for _, next := range []string{"bb", "0ad (>= 1)", "bb [amd64] <a> | cc"} {
			text := line + "\n# Why (not)?\n " + next + ",\n dd"
			list, err := deps.Parse(text, deps.Options{})
			if errs := syntaxErrors(err); len(errs) != 1 || errs[0].Span.End > len(line) {
				t.Errorf("%q has the errors %v", text, errs)
			}
			if len(list) != 3 || list[1].Broken || list[1].String() != next {
				t.Errorf("%q is read as %+v", text, list)
			}
		}
	}
}

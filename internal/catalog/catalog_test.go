package catalog

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestMatchOf(t *testing.T) {
	for name, want := range map[string]Match{
		"gtk4": Exact, "gtk4-tools": Leading, "libgtk-4-dev": Leading, "dh-sequence-gtk4": Leading,
		"python3-gtk4": Inner, "gir1.2-gtk-4.0": Inner, "libgtkmm-4.0-dev": Scattered, "libgtk-3-dev": None, "": None,
	} {
		if got := MatchOf("gtk4", name); got != want {
			t.Errorf("%q: got %d, want %d", name, got, want)
		}
	}
}

func TestRanking(t *testing.T) {
	c := New([]Name{{"openssl", 90}, {"libssl3", 900}, {"libssl-dev", 50}, {"ssl-cert", 60}, {"sassy-lint", 999}, {"make", 9}})
	for forBuild, want := range map[bool]string{
		false: "libssl3 ssl-cert libssl-dev openssl sassy-lint",
		true:  "libssl-dev libssl3 ssl-cert openssl sassy-lint",
	} {
		if got := strings.Join(c.Search(Query{Typed: "ssl", ForBuild: forBuild, Limit: 9}), " "); got != want {
			t.Errorf("for a build: %v: got %s", forBuild, got)
		}
	}
}

func TestALanguageIsPreferredOnlyWhereItIsUsed(t *testing.T) {
	c := New([]Name{{"librust-libc-dev", 900}, {"libc6-dev", 9}})
	for field, want := range map[string]string{"cmake": "libc6-dev", "librust-log-dev": "librust-libc-dev"} {
		if got := c.Search(Query{Typed: "lib", ForBuild: true, Field: field, Limit: 1}); got[0] != want {
			t.Errorf("beside %s: got %s", field, got)
		}
	}
}

func TestSearchAgreesWithSortingEverything(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		texts := rapid.SliceOfNDistinct(rapid.StringMatching(`(lib)?[ab-]{1,4}(-dev)?`), 0, 40, rapid.ID).Draw(t, "names")
		var names []Name
		for i, text := range texts {
			names = append(names, Name{text, len(texts) - i})
		}
		q := Query{Typed: rapid.StringMatching(`[ab-]{0,3}`).Draw(t, "typed"), ForBuild: rapid.Bool().Draw(t, "build"), Limit: rapid.IntRange(1, 9).Draw(t, "limit")}

		isOther := func(name string) int {
			if q.ForBuild && !strings.HasSuffix(name, "-dev") {
				return 1
			}
			return 0
		}
		want := slices.DeleteFunc(texts, func(name string) bool { return MatchOf(q.Typed, name) == None })
		slices.SortStableFunc(want, func(a, b string) int {
			return cmp.Or(cmp.Compare(MatchOf(q.Typed, a), MatchOf(q.Typed, b)), isOther(a)-isOther(b))
		})
		if got := New(names).Search(q); !slices.Equal(got, want[:min(len(want), q.Limit)]) {
			t.Fatalf("got %q, want the first of %q", got, want)
		}
	})
}

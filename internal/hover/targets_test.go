package hover

import (
	"strings"
	"testing"
)

func TestManyArchitecturesAreNamedByTheOthers(t *testing.T) {
	all := strings.Fields("aa bb cc dd ee ff gg hh ii")
	for count, want := range map[int]string{4: "aa bb cc dd", 5: "aa bb cc dd ee", 7: "all but hh ii", 9: "all 9 architectures"} {
		if got := archesAmong(all[:count], all); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

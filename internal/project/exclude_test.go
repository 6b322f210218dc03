package project

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/bmatcuk/doublestar/v4"
)

func TestExpandedBracesMatchTheSame(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	join := func(pieces ...string) (text string) {
		for range 1 + random.IntN(7) {
			text += pieces[random.IntN(len(pieces))]
		}
		return text
	}

	for range 20000 {
		pattern, name := join("a", "b", "?", "{", "}", ",", "{a,}", "{b,{a,ab}}", `\{`, "[{,]"), join("a", "b", "a", "b", "{", ",")
		if !doublestar.ValidatePattern(pattern) {
			continue
		}
		got := slices.ContainsFunc(expandBraces(nil, pattern, new(maxExcludeSize)), func(plain string) bool { return doublestar.MatchUnvalidated(plain, name) })
		if got != doublestar.MatchUnvalidated(pattern, name) {
			t.Fatalf("%s on %s gives %v", pattern, name, got)
		}
	}
}

package spelling

import "testing"

func TestNearest(t *testing.T) {
	known := []string{"amd64", "arm64", "Build-Depends"}
	for word, want := range map[string]string{
		"amd46": "amd64", "ARM64": "arm64", "ard64": "amd64", "biuld-depend": "Build-Depends", "sw64": "", "": "",
	} {
		if got := Nearest(word, known); got != want {
			t.Errorf("Nearest(%q) = %q, want %q", word, got, want)
		}
	}
}

func TestDistanceUpToAgreesWithDistance(t *testing.T) {
	words := []string{""}
	for i := 0; len(words[i]) < 5; i++ {
		words = append(words, words[i]+"a", words[i]+"b", words[i]+"c")
	}
	for _, a := range words {
		for _, b := range words {
			for limit := range 3 {
				if got, want := distanceUpTo(limit, a, b), Distance(a, b); min(got, limit+1) != min(want, limit+1) {
					t.Fatalf("%q and %q are %d apart, not %d", a, b, want, got)
				}
			}
		}
	}
}

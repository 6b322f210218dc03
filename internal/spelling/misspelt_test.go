package spelling

import (
	"testing"

	"github.com/golangci/misspell"
)

// The search relies on the order of the list, which a new release might change.
func TestEveryListedMisspellingIsFound(t *testing.T) {
	for i := 0; i < len(misspell.DictMain); i += 2 {
		if wrong, right := misspell.DictMain[i], misspell.DictMain[i+1]; Correction(wrong) != right {
			t.Errorf("Correction(%q) = %q, want %q", wrong, Correction(wrong), right)
		}
	}
}

//nolint:misspell // The inputs are misspelt.
func TestCorrectionAndCapitals(t *testing.T) {
	for word, want := range map[string]string{"Langauge": "Language", "LANGAUGE": "", "langAuge": "", "language": "", "": ""} {
		if got := Correction(word); got != want {
			t.Errorf("Correction(%q) = %q, want %q", word, got, want)
		}
	}
}

func BenchmarkLookUp(b *testing.B) {
	for b.Loop() {
		lookUp("development")
	}
}

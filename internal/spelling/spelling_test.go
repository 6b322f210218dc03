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

package printable

import "testing"

func TestTextStaysText(t *testing.T) {
	for _, c := range [][2]string{
		{Escape("é\t\x1b[31m\xff\u202e\u009b"), `é` + "\t" + `\x1b[31m\xff\u202e\u009b`},
		{Line("a,\n  b", 99), "a, b"},
		{Line("aéé", 4), "aé…"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

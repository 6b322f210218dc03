package compressed

import "testing"

func TestPlainName(t *testing.T) {
	for name, want := range map[string]string{"Sources.xz": "Sources", "a.b_Packages": "a.b_Packages", "x.tar.zst": "x.tar", "x.bz2": "x.bz2"} {
		if got := PlainName(name); got != want {
			t.Errorf("PlainName(%s) = %s", name, got)
		}
	}
}

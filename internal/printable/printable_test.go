package printable

import "testing"

func TestTextStaysText(t *testing.T) {
	for _, c := range [][2]string{
		{Escape("é\t\x1b[31m\xff\u202e\u009b"), `é` + "\t" + `\x1b[31m\xff\u202e\u009b`},
		{Line("a,\n  b", 99), "a, b"},
		{Line("aéé", 4), "aé…"},
		{Markdown("![x](https://a) <b> www.a *c* &lt;"), "`![x](https://a`) `<b>` `www.a` `*c*` `&lt`;"},
		{Markdown("aa (<< 1.0~rc1), bb (>= 2) & more!"), "aa (<< `1.0~rc1`), bb (>= 2) & more!"},
		{Code("a"), "`a`"},
		{Code("`a``"), "```` `a`` ````"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

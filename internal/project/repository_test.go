package project

import (
	"fmt"
	"strings"
	"testing"
)

func TestWhatASuiteMayAskOfApt(t *testing.T) {
	const url = " http://example.org/debian "
	for line, want := range map[string]string{
		"deb" + url + "trixie main contrib # a comment":                                "",
		"deb https://example.org:8443/a:/b%2Bc/ ./":                                    "",
		"deb [ arch=amd64,all signed-by=/etc/apt/keyrings/v.asc ]" + url + "a/b c":     "",
		"deb [signed-by=" + strings.Repeat("A", 40) + "]" + url + "sid main":           "",
		"deb [trusted=yes]" + url + "sid main":                                         `"trusted" is refused`,
		"deb [Trusted=yes]" + url + "sid main":                                         "is refused",
		"deb [arch=amd64 allow-insecure=yes]" + url + "sid main":                       "is refused",
		"deb [check-valid-until=no]" + url + "sid main":                                "is refused",
		"deb [inrelease-path=../x]" + url + "sid main":                                 "is refused",
		"deb [arch=amd64] [trusted=yes]" + url + "sid main":                            "not a plain http",
		"deb [signed-by=./debian/key.gpg]" + url + "sid main":                          "is refused",
		"deb [signed-by=/tmp/key.gpg]" + url + "sid main":                              "is refused",
		"deb [signed-by=/etc/apt/keyrings/../../../tmp/k.gpg]" + url + "sid main":      "is refused",
		"deb [signed-by=/etc/apt/keyrings/a.gpg,/tmp/k.gpg]" + url + "sid main":        "is refused",
		"deb [signed-by=/usr/share/keyrings/debian-removed-keys.gpg]" + url + "sid xx": "is refused",
		"deb [arch=any]" + url + "sid main":                                            "not one architecture",
		"deb file:/srv/repo sid main":                                                  "not a plain http",
		"deb copy:/srv/repo ./":                                                        "not a plain http",
		"deb ssh://example.org/debian sid main":                                        "not a plain http",
		"deb mirror+http://example.org/list sid main":                                  "not a plain http",
		"deb http://example.org/a%0aTrusted:yes sid main":                              "not a plain http",
		"deb http://example.org/$(ARCH) ./":                                            "not a plain http",
		"deb http://me:secret@example.org/ sid main":                                   "auth.conf",
		"deb" + url + "sid main\nTrusted: yes":                                         "a string of its own",
		"deb" + url + "../../x main":                                                   "not the name of a suite",
		"deb" + url + "sid ../main":                                                    "not the name of a component",
		"deb" + url + "sid":                                                            "needs a component",
		"deb [arch=amd64" + url + "sid main":                                           "expected a URL",
		"deb-src" + url + "sid main":                                                   `starts with "deb"`,
		"#include /etc/passwd":                                                         "expected a line",
	} {
		file := Parse("/deps-lsp.toml", fmt.Appendf(nil, "[suites]\nmine = %q", line))
		if want == "" && (file.Problems != nil || file.Suites["mine"] == nil) ||
			want != "" && (file.Suites != nil || !file.Has(Invalid) || !strings.Contains(file.Problems[0].Message, want)) {
			t.Errorf("%q has %v, not %q", line, file.Problems, want)
		}
	}
}

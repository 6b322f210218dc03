package archive

import (
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/deps"
)

func TestReadStatus(t *testing.T) {
	facts, err := ReadStatus(strings.NewReader(stanzas(
		"perl 5.36 amd64; Multi-Arch: allowed; Provides: libfoo-perl (= 2), perl5"+isInstalled,
		"make 4 i386; Multi-Arch: foreign"+isInstalled,
		"lib32 1 i386; Multi-Arch: same"+isInstalled,
		"held 1 all; Status: hold ok installed",
		"unpacked 1 amd64; Provides: early; Status: install ok unpacked",
		"half 1 amd64; Status: install ok half-installed",
		"removed 1 amd64; Status: deinstall ok config-files",
	)))
	must(t, err)
	facts.HostArch = "amd64"
	for want, text := range map[deps.Truth]string{
		deps.True:  "perl:any (>= 5), libfoo-perl (>= 2), perl5, make, lib32:i386, held",
		deps.False: "perl (>= 6), perl5 (>= 1), make:any, lib32, unpacked, early, half, removed",
	} {
		list, err := deps.Parse(text, deps.Options{})
		must(t, err)
		for _, c := range list {
			if got := c.Evaluate(facts); got != want {
				t.Errorf("%v is %v", c, got)
			}
		}
	}
}

func TestAListIsNoStatusFile(t *testing.T) {
	const want = "cannot be read as a dpkg status file: the stanza at line 1 has no Status field"
	if _, err := ReadStatus(strings.NewReader(oneStanza)); err == nil || err.Error() != want {
		t.Errorf("got %v", err)
	}
}

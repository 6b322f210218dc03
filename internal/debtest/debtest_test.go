package debtest

import (
	"fmt"
	"strings"
	"testing"
)

func binary(name, version, relations string, paths ...string) Package {
	const control = "Package: %s\nVersion: %s\nArchitecture: all\nMaintainer: Jo Doe <jo@example.org>\n%sDescription: demo\n"
	return Package{fmt.Sprintf(control, name, version, relations), paths}
}

func TestAFileMovesOnlyWithReplaces(t *testing.T) {
	old := Pack(t, binary("aa", "1", "", "usr/bin/tool"))
	for relations, isRefused := range map[string]bool{"": true, "Breaks: aa (<< 2)\nReplaces: aa (<< 2)\n": false} {
		next := Pack(t, binary("aa", "2", ""), binary("bb", "2", relations, "usr/bin/tool"))
		root := NewRoot(t)
		root.Install(old, "aa")
		if err := root.Unpack(next, "bb"); (err != nil) != isRefused || isRefused && !strings.Contains(err.Error(), "trying to overwrite") {
			t.Errorf("with %q: %v", relations, err)
		}
		if isRefused {
			continue
		}
		root = NewRoot(t)
		root.Install(old, "aa")
		if err := root.Upgrade(next, "bb"); err != nil || root.Owner("usr/bin/tool") != "bb" || root.Installed()["aa"] != "2" {
			t.Errorf("the upgrade leaves %v: %v", root.Installed(), err)
		}
	}
}

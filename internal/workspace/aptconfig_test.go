package workspace

import (
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// configureApt writes some files below a new Dir, for which ROOT stands, and makes the one named env APT_CONFIG.
func configureApt(t *testing.T, files map[string]string) {
	root := t.TempDir()
	files["env"] = `Dir "ROOT";` + files["env"]
	for name, text := range files {
		name = filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(name), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(strings.ReplaceAll(text, "ROOT", root)+"\n"), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	t.Setenv("APT_CONFIG", filepath.Join(root, "env"))
}

func TestAptPathsAgreeWithAptConfig(t *testing.T) {
	aptConfig := testenv.Program(t, "apt-config")
	const parts, main = "etc/apt/apt.conf.d/", "etc/apt/apt.conf"
	for _, files := range []map[string]string{
		{},
		{"env": `Dir::State "s";`},
		{"env": `Dir::State "/s/apt/";`},
		{"env": `Dir::State "";`},
		{"env": `dir { state { LISTS "l"; status "st" }; };`},
		{"env": `Dir::State "/s" { lists "./l" };`},
		{"env": `Dir::State::lists /a%20b; Dir::State::status "/a%20b" "c";`},
		{"env": "Dir::State::lists\n\"/a//b#c;\"; // Dir \"/x\";\n# Dir \"/y\";\n/* Dir\n\"/z\"; */"},
		{"env": `Dir::State::lists { "/item"; }; Other { Dir "/x"; };`},
		{"env": `Dir::State::status "/s"; #clear Dir::State; Dir::State::lists "l";`},
		{"env": `#include "ROOT/more"; #include "ROOT/folder/";`, "more": `Dir::State "/s";`, "folder/a": `Dir::State::lists "l";`},
		{"env": `Dir::State::lists "/env";`, parts + "10a": `Dir::State::lists "/a";`, parts + "20b.conf": `Dir::State::lists "/b";`},
		{parts + "a.dpkg-old": `Dir "/a";`, parts + "b~": `Dir "/b";`, parts + ".conf": `Dir "/c";`, parts + "d e": `Dir "/d";`},
		{parts + "a": `Dir::State "/part";`, main: `Dir::State "/main";`},
		{parts + "a": `Dir::Etc::main "other";`, main: `Dir::State "/main";`, "etc/apt/other": `Dir::State "/other";`},
	} {
		configureApt(t, files)
		want := testenv.Must(exec.CommandContext(t.Context(), aptConfig, "shell", "L", "Dir::State::lists/f", "S", "Dir::State::status/f").Output())
		quoted := strings.Split(string(want), "'")
		if got := SystemApt(); got != (Apt{Lists: path.Clean(quoted[1]), Status: path.Clean(quoted[3])}) {
			t.Errorf("for %q: got %+v, but apt has %s", files, got, want)
		}
	}
}

func TestBadAptConfigurationIsReported(t *testing.T) {
	configureApt(t, map[string]string{"env": `#include "ROOT/loop"; Dir::State::lists "/lost"`, "loop": `#include "ROOT/loop";`})
	if _, err := SystemApt().ReadIndex("amd64", func() {}); err == nil || !strings.Contains(err.Error(), "has no semicolon") {
		t.Errorf("got %v", err)
	}
}

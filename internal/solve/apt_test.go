package solve

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// aptCanBuild asks apt, with a list of its own and nothing installed.
func aptCanBuild(t *testing.T, packages, fields string, options Options) bool {
	t.Helper()
	program, root := testenv.Program(t, "apt-get"), t.TempDir()
	config := fmt.Sprintf(`Dir %q; Dir::State::status "%[1]s/status"; Dir::Cache ""; APT::Architecture "amd64"; APT::Architectures {"amd64"; "arm64";};`, root)
	for name, text := range map[string]string{
		"apt.conf": config + "\n", "status": "", "etc/apt/sources.list": "", "var/lib/apt/lists/partial/.keep": "",
		"Packages": strings.ReplaceAll(packages, "Version:", "Filename: demo.deb\nSize: 1\nVersion:"),
		"demo.dsc": "Source: demo\nVersion: 1\n" + fields + "\n",
	} {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}

	apt := exec.Command(program, "--simulate", "--with-source", "./Packages", "-a", options.World.Arch, "build-dep", "./demo.dsc")
	apt.Dir, apt.Env = root, append(os.Environ(), "LC_ALL=C", "APT_CONFIG="+filepath.Join(root, "apt.conf"))
	output, err := apt.CombinedOutput()
	if err != nil && !strings.Contains(string(output), "unmet dependencies") {
		t.Fatalf("%v: %s", err, output)
	}
	return err == nil
}

const multiArchPackages = `
	allowed 2; Multi-Arch: allowed; Provides: by-allowed (= 2)
	foreign 2; Multi-Arch: foreign; Provides: by-foreign
	plain 2
	plain:arm64 2
	same 2; Multi-Arch: same
	same:arm64 2; Multi-Arch: same
	data:all 2
	lib 2; Multi-Arch: same; Breaks: lib
	breaker 2; Multi-Arch: same; Breaks: by-allowed (<< 3)
	tool 2
	tool:arm64 2; Provides: lib`

// TestVerdictsAgreeWithApt includes the cases in which dose3 does not.
func TestVerdictsAgreeWithApt(t *testing.T) {
	packages := index(multiArchPackages)
	archive := archiveOf(packages)
	for _, c := range []struct {
		depends, conflicts string
		options            Options
		doseDiffers        bool
	}{
		{"allowed:any", "", cross, false},
		{"allowed:any (>= 2)", "", native, false},
		{"allowed:any (>= 3)", "", native, true},
		{"by-allowed:any", "", cross, false},
		{"by-allowed:any (>= 3)", "", native, false},
		{"plain:any", "", native, true},
		{"foreign:any", "", native, true},
		{"allowed", "", cross, false},
		{"foreign", "", cross, false},
		{"by-foreign", "", cross, false},
		{"foreign:native", "", cross, false},
		{"foreign:arm64", "", cross, true},
		{"foreign:amd64", "", cross, false},
		{"data", "", cross, false},
		{"data:native", "", cross, false},
		{"plain, plain:native", "", cross, false},
		{"same, same:native", "", cross, false},
		{"same", "same:native", cross, false},
		{"same:native", "same", cross, false},
		{"same:native", "same:arm64", cross, false},
		{"plain:native", "plain", cross, false},
		{"foreign", "foreign", cross, false},
		{"foreign", "by-foreign", cross, false},
		{"breaker, allowed", "", native, true},
		{"lib:native, tool:native", "", cross, true},
		{"allowed:any", "allowed:any (<< 2)", native, true},
	} {
		t.Run(c.depends+" against "+c.conflicts, func(t *testing.T) {
			fields := "Build-Depends: " + c.depends + "\nBuild-Conflicts: " + c.conflicts
			ours := archive.CheckBuild(parse(c.depends), parse(c.conflicts), c.options).Verdict == Installable
			if apt := aptCanBuild(t, packages, fields, c.options); ours != apt {
				t.Errorf("we say %v, and apt says %v", ours, apt)
			}

			sources := writeFile(t, "Sources", "Package: demo\nVersion: 1\nArchitecture: any\n"+fields+"\n")
			dose := doseVerdicts(t, func(name, _, _ string) string { return name }, testenv.Program(t, "dose-builddebcheck"),
				"--deb-host-arch="+c.options.World.Arch, writeFile(t, "Packages", packages), sources)["demo"]
			if (dose != ours) != c.doseDiffers {
				t.Errorf("we say %v, and dose3 says %v", ours, dose)
			}
		})
	}
}

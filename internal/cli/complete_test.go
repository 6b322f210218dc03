package cli

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// typeInShell has zsh's zpty type each line of its input into a shell, press Tab, and run the line
// with printf in front. Its arguments are the shell's command and the line that sets the shell up.
const typeInShell = `
zmodload zsh/zpty
zpty shell $1
await() { until [[ -e $1 ]]; do zpty -rt shell >/dev/null; ((SECONDS < 60)) || exit 1; sleep 0.02; done }
zpty -w shell "$2; touch ready"
await ready
while IFS= read -r line; do
	rm ready
	zpty -w shell "$line"$'\t\C-a'"printf '[%s]' "$'\C-e'" >>typed; echo >>typed; touch ready"
	await ready
done
zpty -d shell
`

func TestCompletionInRealShells(t *testing.T) {
	cases := [][2]string{
		{"che", "[check]"},
		{"check --stat", "[check][--statistics]"},
		{"check --format sa", "[check][--format][sarif]"},
		{"check --color=al", "[check][--color=always]"},
		{"check --select redundant-rel", "[check][--select][redundant-relation]"},
		{"check --ignore=never-applies,obsolete-op", "[check][--ignore=never-applies,obsolete-operator]"},
		{"explain never-ap", "[explain][never-applies]"},
		{"eval --arch elb", "[eval][--arch][elbrus]"},
		{"solve --profiles cross,noche", "[solve][--profiles][cross,nocheck]"},
		{"fmt -ast with", "[fmt][-ast][with space.ctl]"},
		{"check --config=deps", "[check][--config=deps-lsp.toml]"},
		{"completion fi", "[completion][fish]"},
	}
	var lines, want string
	for _, c := range cases {
		lines, want = lines+"deps-lsp "+c[0]+"\n", want+"[deps-lsp]"+c[1]+"\n"
	}

	for shell, start := range map[string][2]string{
		"bash": {"bash --norc", "source <(deps-lsp completion bash)"},
		"zsh":  {"zsh -f", "bindkey -e; deps-lsp completion zsh >_deps-lsp; fpath+=($PWD); autoload compinit; compinit -u -D"},
		"fish": {"fish --no-config", "deps-lsp completion fish | source"},
	} {
		t.Run(shell, func(t *testing.T) {
			t.Parallel()
			testenv.Program(t, shell)
			folder := t.TempDir()
			for name, text := range map[string]string{"with space.ctl": "", "deps-lsp.toml": "vendor.architectures = ['elbrus']"} {
				if err := os.WriteFile(filepath.Join(folder, name), []byte(text), 0o666); err != nil {
					t.Fatal(err)
				}
			}

			driver := exec.Command(testenv.Program(t, "zsh"), "-fc", typeInShell, "zsh", start[0], start[1])
			driver.Dir, driver.Stdin = folder, strings.NewReader(lines)
			driver.Env = []string{"PATH=" + os.Getenv("PATH"), "HOME=" + folder, "TERM=dumb"}
			output, err := driver.CombinedOutput()
			if typed, _ := os.ReadFile(filepath.Join(folder, "typed")); err != nil || string(typed) != want {
				t.Errorf("%v %s\nthe lines were completed to:\n%s", err, output, typed)
			}
		})
	}
}

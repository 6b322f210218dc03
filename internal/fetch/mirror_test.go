package fetch

import (
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/testenv"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// systemOf takes apt's lines, each with its Origin as a comment.
func systemOf(lines ...string) (system []workspace.SystemRepository) {
	for _, line := range lines {
		_, origin, _ := strings.Cut(line, "# ")
		system = append(system, workspace.SystemRepository{Repository: testenv.Must(project.ParseRepository(line)), Origin: origin})
	}
	return system
}

func TestMirrorOfTheMachine(t *testing.T) {
	onDebian := systemOf(
		"deb http://docker.invalid/debian trixie stable # Docker",
		"deb http://browser.invalid/deb stable main",
		"deb cdrom:x trixie main # Debian",
		"deb http://m.invalid/security bookworm-security main # Debian",
		"deb [signed-by=/k.gpg] http://m.invalid/pub bookworm main contrib # Debian",
		"deb http://tool.invalid/deb nodistro main # Tool",
	)
	onUbuntu := systemOf("deb http://browser.invalid/deb stable main", "deb http://ppa.invalid/x noble main", "deb http://m.invalid/ubuntu/ noble main")

	for _, c := range []struct {
		system      []workspace.SystemRepository
		suite, want string
	}{
		{onDebian, "bookworm", "http://m.invalid/pub main contrib /k.gpg"},
		{onDebian, "trixie", "http://m.invalid/pub main /k.gpg"},
		{onDebian, "stable", "http://m.invalid/pub main /k.gpg"},
		{onDebian, "a-later-release", "http://m.invalid/pub main /k.gpg"},
		{onDebian, "trixie-security", "http://m.invalid/security main"},
		{onDebian, "nodistro", "http://tool.invalid/deb main"},
		{onDebian, "noble", ""},
		{onUbuntu, "jammy-security", "http://m.invalid/ubuntu/ main universe"},
		{onUbuntu, "stable", ""},
	} {
		got := ""
		if found, err := (&Request{Name: c.suite}).repositories(workspace.FetchedSuite{}, c.system); err == nil {
			got = strings.TrimSpace(found[0].URI + " " + strings.Join(found[0].Components, " ") + " " + found[0].Options["signed-by"])
		}
		if got != c.want {
			t.Errorf("%s comes from %q, not %q", c.suite, got, c.want)
		}
	}
}

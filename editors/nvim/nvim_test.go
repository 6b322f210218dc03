// Package nvim tests the runtime files, together with the server, in real headless Neovim.
package nvim

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// TestNeovim runs testdata/scenario.lua in the nvim on PATH, whatever its version.
func TestNeovim(t *testing.T) {
	nvim := testenv.Program(t, "nvim")
	bin := t.TempDir()
	if output, err := exec.Command("go", "build", "-o", bin, "../../cmd/deps-lsp").CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, output)
	}
	runtime, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}

	for _, scenario := range []string{
		"fix", "target", "suite", "several", "fetch", "project", "mistake", "helpers", "neighbours", "filetypes",
		"explain", "help", "health", "complete", "autocomplete", "indent",
	} {
		t.Run(scenario, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), 2*time.Minute)
			defer cancel()
			command := exec.CommandContext(ctx, nvim, "--headless", "-n", "-i", "NONE",
				"-u", filepath.Join(runtime, "testdata", "init.lua"), "-c", "lua require('scenario').run('"+scenario+"')")
			command.Dir = t.TempDir()
			command.Env = []string{"HOME=" + command.Dir, "PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH")}
			if output, err := command.CombinedOutput(); err != nil {
				t.Fatalf("nvim: %v\n%s", err, output)
			}
		})
	}
}

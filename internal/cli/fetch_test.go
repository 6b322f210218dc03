package cli

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// A signer has two keys: "trusted", which apt is given, and "other".
type signer struct{ home string }

func newSigner(t *testing.T) signer {
	testenv.Program(t, "gpg")
	// The path of the agent's socket must be short.
	s := signer{testenv.Must(os.MkdirTemp("", "gpg"))}
	t.Cleanup(func() {
		_ = exec.Command("gpgconf", "--homedir", s.home, "--kill", "gpg-agent").Run()
		_ = os.RemoveAll(s.home)
	})
	for _, name := range []string{"trusted", "other"} {
		s.gpg(nil, "--passphrase", "", "--quick-generate-key", name+"@example.org", "ed25519", "sign", "never")
	}
	return s
}

func (s signer) gpg(input []byte, args ...string) []byte {
	command := exec.Command("gpg", append([]string{"--homedir", s.home, "--batch"}, args...)...)
	command.Stdin = bytes.NewReader(input)
	return testenv.Must(command.Output())
}

// publish KEY FOLDER writes the Release file of a suite from its file "header", signed unless KEY is "none".
func (s signer) publish(ts *testscript.TestScript, _ bool, args []string) {
	folder := ts.MkAbs(args[1])
	m := ts.Value(mirrorKey{}).(*mirror)
	m.published = m.published.Add(time.Minute)

	release := ts.ReadFile(filepath.Join(folder, "header")) + "Date: " + m.published.Format(time.RFC1123) + "\nSHA256:\n"
	ts.Check(fs.WalkDir(os.DirFS(folder), ".", func(name string, entry fs.DirEntry, err error) error {
		if err == nil && !entry.IsDir() && name != "header" && !strings.HasSuffix(name, "Release") {
			text := ts.ReadFile(filepath.Join(folder, name))
			release += fmt.Sprintf(" %x %d %s\n", sha256.Sum256([]byte(text)), len(text), name)
		}
		return err
	}))

	path, text := filepath.Join(folder, "Release"), []byte(release)
	if args[0] != "none" {
		path, text = filepath.Join(folder, "InRelease"), s.gpg(text, "--local-user", args[0]+"@example.org", "--clearsign")
	}
	ts.Check(os.WriteFile(path, text, 0o666))
	ts.Check(os.Chtimes(path, m.published, m.published))
}

// A mirror serves the folder www of a script, on loopback.
type mirror struct {
	files     http.Handler
	published time.Time

	mutex    sync.Mutex
	requests []string
	// stalled, unless it is nil, gets each request for a list, which is then never answered.
	stalled chan bool
}

type mirrorKey struct{}

func (m *mirror) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	m.mutex.Lock()
	m.requests = append(m.requests, r.URL.Path)
	stalled := m.stalled
	m.mutex.Unlock()

	if stalled == nil || !strings.Contains(r.URL.Path, "Packages") {
		m.files.ServeHTTP(w, r)
		return
	}
	stalled <- true
	<-r.Context().Done()
}

// mirror requests prints the paths that were asked for since the last time. After mirror stall, no
// list is sent, and mirror await waits until one is asked for.
func mirrorCommand(ts *testscript.TestScript, _ bool, args []string) {
	m := ts.Value(mirrorKey{}).(*mirror)
	if args[0] == "await" {
		select {
		case <-m.stalled:
		case <-time.After(time.Minute):
			ts.Fatalf("no list was asked for")
		}
		return
	}

	m.mutex.Lock()
	defer m.mutex.Unlock()
	if args[0] == "stall" {
		m.stalled = make(chan bool, 100)
		return
	}
	_, _ = fmt.Fprint(ts.Stdout(), strings.Join(m.requests, "\n"))
	m.requests = nil
}

// expand FILE... replaces the variables in files.
func expand(ts *testscript.TestScript, _ bool, args []string) {
	for _, name := range args {
		ts.Check(os.WriteFile(ts.MkAbs(name), []byte(os.Expand(ts.ReadFile(name), ts.Getenv)), 0o666))
	}
}

// recipe HEADING runs the commands in the YAML under a heading of the page on CI, with its variables
// set. It fails unless they made each path that the recipe keeps. The last command may find problems.
func recipe(ts *testscript.TestScript, _ bool, args []string) {
	_, section, _ := strings.Cut(ts.Getenv("CI_PAGE"), "\n## "+args[0]+"\n")
	yaml := strings.Split(section, "```")[1]
	matches := func(pattern string) [][]string {
		found := regexp.MustCompile(pattern).FindAllStringSubmatch(yaml, -1)
		if found == nil {
			ts.Fatalf("the recipe has no %s", pattern)
		}
		return found
	}

	script := "set -e\n"
	for _, variable := range regexp.MustCompile(`(?m)^ +([A-Z_]+): (.*)$`).FindAllStringSubmatch(yaml, -1) {
		script += fmt.Sprintf("export %s=\"%s\"\n", variable[1], variable[2])
	}
	for _, command := range matches(`(?m)^ +- (?:run: )?(deps-lsp .*)$`) {
		script += "\n" + command[1]
	}
	ts.Check(ts.Exec("sh", "-c", script+" || [ $? = 1 ]"))
	for _, kept := range matches(`(?m)^ +(?:paths?|codequality): \[?([^\]\n]+)`) {
		_, err := os.Stat(ts.MkAbs(strings.Replace(kept[1], "~", ts.Getenv("HOME"), 1)))
		ts.Check(err)
	}
}

// TestFetch runs the real apt, with a configuration that knows only the script's mirror.
func TestFetch(t *testing.T) {
	testenv.Program(t, "apt-get")
	s := newSigner(t)
	keys := map[string][]byte{
		"etc/trusted.gpg.d/trusted.gpg": s.gpg(nil, "--export", "trusted@example.org"), "other.gpg": s.gpg(nil, "--export", "other@example.org"),
	}
	fingerprint := regexp.MustCompile(`[0-9A-F]{40}`).Find(s.gpg(nil, "--list-keys", "trusted@example.org"))

	testscript.Run(t, testscript.Params{
		Dir: "../../testdata/fetch", RequireExplicitExec: true,
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "is-json": isJSON, "publish": s.publish, "mirror": mirrorCommand, "expand": expand, "recipe": recipe,
		},
		Setup: func(env *testscript.Env) error {
			m := &mirror{files: http.FileServer(http.Dir(filepath.Join(env.WorkDir, "www"))), published: time.Now().UTC().Add(-time.Hour)}
			server := httptest.NewServer(m)
			env.Defer(func() { server.CloseClientConnections(); server.Close() })
			env.Values[mirrorKey{}] = m
			env.Setenv("URL", server.URL)
			env.Setenv("FINGERPRINT", string(fingerprint))
			env.Setenv("HOME", filepath.Join(env.WorkDir, "home"))
			env.Setenv("APT_CONFIG", filepath.Join(env.WorkDir, "apt.conf"))
			env.Setenv("CI_PAGE", string(testenv.Must(os.ReadFile("../../docs/ci.md"))))

			for _, folder := range []string{"etc/trusted.gpg.d", "etc/apt.conf.d", "etc/sources.list.d", "state/lists"} {
				if err := os.MkdirAll(filepath.Join(env.WorkDir, folder), 0o777); err != nil {
					return err
				}
			}
			for name, key := range keys {
				if err := os.WriteFile(filepath.Join(env.WorkDir, name), key, 0o666); err != nil {
					return err
				}
			}
			config := fmt.Sprintf("Dir::Etc \"%[1]s/etc\";\nDir::State \"%[1]s/state\";\nDir::Cache \"%[1]s/state\";\nAcquire::Retries \"0\";\n", env.WorkDir)
			return os.WriteFile(filepath.Join(env.WorkDir, "apt.conf"), []byte(config), 0o666)
		},
	})
}

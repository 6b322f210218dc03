package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/deps-lsp/deps-lsp/internal/testenv"
)

// A process is the real program, speaking on its standard input and output.
type process struct {
	*testing.T
	*exec.Cmd
	in  io.WriteCloser
	out *bufio.Reader
}

func serve(t *testing.T, args ...string) *process {
	command := exec.Command("deps-lsp", args...)
	in, _ := command.StdinPipe()
	out, _ := command.StdoutPipe()
	if err := command.Start(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = command.Process.Kill() })
	return &process{t, command, in, bufio.NewReader(out)}
}

func (p *process) send(format string, args ...any) {
	body := fmt.Sprintf(`{"jsonrpc":"2.0",`+format+"}", args...)
	if _, err := fmt.Fprintf(p.in, "Content-Length: %d\r\n\r\n%s", len(body), body); err != nil {
		p.Fatal(err)
	}
}

// receive reads one message, and fails on any output that is not the protocol's.
func (p *process) receive(into any) (body []byte) {
	p.Helper()
	var length int
	if _, err := fmt.Fscanf(p.out, "Content-Length: %d\r\n\r\n", &length); err != nil {
		p.Fatal(err)
	}
	body = make([]byte, length)
	if _, err := io.ReadFull(p.out, body); err != nil || json.Unmarshal(body, into) != nil {
		p.Fatalf("%v in %q", err, body)
	}
	return body
}

// expect reads one message, which must have some parts.
func (p *process) expect(parts ...string) {
	p.Helper()
	var message any
	body := p.receive(&message)
	for _, part := range parts {
		if !strings.Contains(string(marshal(message)), part) {
			p.Errorf("%s is not in %s", part, body)
		}
	}
}

func (p *process) expectExit(code int) {
	p.Helper()
	rest, _ := io.ReadAll(p.out)
	if _ = p.Wait(); p.ProcessState.ExitCode() != code || len(rest) > 0 {
		p.Errorf("it ends with %v, after %q", p.ProcessState, rest)
	}
}

func TestMainJobOverStdio(t *testing.T) {
	log := t.TempDir() + "/log"
	p := serve(t, "--stdio", "--clientProcessId=1", "-vv", "--log-file", log)
	const document = `"textDocument":{"uri":"file:///nowhere/debian/control"`
	p.send(`"id":1,"method":"initialize","params":{"capabilities":{"textDocument":{"codeAction":{"codeActionLiteralSupport":{}}}},"initializationOptions":{"hostArch":"arm64"}}`)
	p.expect(`"version":"` + release + `"`)
	p.send(`"method":"textDocument/didOpen","params":{%s,"version":1,"text":"Source: demo\nBuild-Depends: aa [amd64]\n"}}`, document)
	p.expect(`"version":1`)
	p.send(`"method":"textDocument/didChange","params":{%s,"version":2},"contentChanges":[{"range":{"start":{"line":1,"character":25},"end":{"line":1,"character":25}},"text":", aa"}]}`, document)
	p.expect(`"version":2`, "aa [amd64] is redundant: aa on line 2 implies it")
	p.send(`"id":2,"method":"textDocument/hover","params":{%s},"position":{"line":1,"character":16}}`, document)
	p.expect("For your target (arm64, no profiles): does not apply")
	p.send(`"id":3,"method":"textDocument/codeAction","params":{%s},"range":{"start":{"line":0,"character":0},"end":{"line":0,"character":0}},"context":{"only":["source.fixAll"]}}`, document)
	p.expect(`{"newText":"","range":{"end":{"character":27,"line":1},"start":{"character":15,"line":1}}}`)
	p.send(`"id":4,"method":"shutdown"`)
	p.expect(`"result":null`)
	p.send(`"method":"exit"`)
	p.expectExit(0)
	if text, _ := os.ReadFile(log); !strings.Contains(string(text), "received textDocument/hover") {
		t.Errorf("the log is %q", text)
	}
}

func TestServerEndsWithItsInput(t *testing.T) {
	p := serve(t)
	_ = p.in.Close()
	p.expectExit(1)
}

func TestServerEndsWithItsClient(t *testing.T) {
	client := exec.Command(testenv.Program(t, "sleep"), "600")
	if err := client.Start(); err != nil {
		t.Fatal(err)
	}
	p := serve(t, "serve")
	p.send(`"id":1,"method":"initialize","params":{"processId":%d}`, client.Process.Pid)
	p.expect("capabilities")
	_, _ = client.Process.Kill(), client.Wait()
	p.expectExit(1)
}

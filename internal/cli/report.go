package cli

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/printable"
)

// A report prints findings as they come. An error in writing stays in the writer.
type report interface {
	add(finding)
	// fail records that a path could not be handled. Standard error already has the message.
	fail(path string, err error)
	finish()
}

func newReport(format string, statistics bool, out *bufio.Writer, destination *os.File) report {
	if statistics {
		return statisticsReport{out, paletteFor(destination), format == "json", map[string]*statistic{}}
	}
	switch format {
	case "json":
		return &jsonReport{jsonArray{out: out}}
	case "sarif":
		return newSarifReport(out)
	case "gitlab":
		return newGitlabReport(jsonArray{out: out})
	case "github":
		return githubReport{out}
	}
	return textReport{out, paletteFor(destination)}
}

// A jsonArray is written an element to a line, so that it is never all in memory.
type jsonArray struct {
	out     *bufio.Writer
	started bool
}

func (a *jsonArray) append(element any) {
	separator := ",\n"
	if !a.started {
		separator, a.started = "[\n", true
	}
	_, _ = a.out.WriteString(separator)
	_, _ = a.out.Write(marshal(element))
}

func (a *jsonArray) close() {
	if a.started {
		_, _ = a.out.WriteString("\n]")
	} else {
		_, _ = a.out.WriteString("[]")
	}
}

// marshal leaves "<" and ">" readable. It takes only values that cannot fail to encode.
func marshal(value any) []byte {
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(value); err != nil {
		panic(err)
	}
	return bytes.TrimSpace(text.Bytes())
}

type jsonReport struct{ jsonArray }

func (r *jsonReport) add(f finding) { r.append(f) }

func (*jsonReport) fail(string, error) {}

func (r *jsonReport) finish() {
	r.close()
	_ = r.out.WriteByte('\n')
}

// A githubReport prints the workflow commands that GitHub Actions turns into annotations.
type githubReport struct{ out *bufio.Writer }

var (
	githubLevels   = [...]string{analysis.Error: "error", analysis.Warning: "warning", analysis.Information: "notice", analysis.Hint: "notice"}
	githubData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
)

func (r githubReport) add(f finding) {
	place := fmt.Sprintf("line=%d,endLine=%d", f.Start.Line, f.End.Line)
	// GitHub takes columns only within one line.
	if f.Start.Line == f.End.Line {
		place += fmt.Sprintf(",col=%d,endColumn=%d", f.Start.Column, f.End.Column)
	}
	file := printable.Escape(githubProperty.Replace(filepath.ToSlash(f.File)))
	message := strings.Join(append([]string{f.Message}, f.notes()...), "\n")
	_, _ = fmt.Fprintf(r.out, "::%s file=%s,%s,title=%s::%s\n", githubLevels[f.severity], file, place, f.Code, githubData.Replace(message))
}

func (githubReport) fail(string, error) {}

func (githubReport) finish() {}

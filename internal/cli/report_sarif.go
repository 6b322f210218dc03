package cli

import (
	"bufio"
	"fmt"
	"net/url"
	"path/filepath"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// A sarifReport is a SARIF 2.1.0 log with one run.
type sarifReport struct {
	results   jsonArray
	ruleIndex map[string]int
	// failures are the notifications of the invocation.
	failures []object
}

type object = map[string]any

var sarifLevels = [...]string{analysis.Error: "error", analysis.Warning: "warning", analysis.Information: "note", analysis.Hint: "note", analysis.Off: "none"}

func newSarifReport(out *bufio.Writer) *sarifReport {
	r := &sarifReport{results: jsonArray{out: out}, ruleIndex: map[string]int{}}
	var descriptors []object
	for i, rule := range analysis.Rules() {
		r.ruleIndex[rule.Code] = i
		descriptors = append(descriptors, object{
			"id":                   rule.Code,
			"shortDescription":     sarifMessage(rule.Summary),
			"fullDescription":      sarifMessage(rule.Explanation),
			"help":                 object{"text": sarifText.Replace(rule.Explanation), "markdown": sarifBraces.Replace(rule.Explanation)},
			"defaultConfiguration": object{"level": sarifLevels[rule.Severity]},
		})
	}
	tool := object{"driver": object{"name": "deps-lsp", "version": release, "rules": descriptors}}
	_, _ = fmt.Fprintf(out, `{"$schema":"https://json.schemastore.org/sarif-2.1.0.json","version":"2.1.0","runs":[{"tool":%s,"columnKind":"unicodeCodePoints","results":`, marshal(tool))
	return r
}

func (r *sarifReport) add(f finding) {
	result := object{
		"ruleId": f.Code, "ruleIndex": r.ruleIndex[f.Code], "level": sarifLevels[f.severity],
		"message":   sarifMessage(f.Message),
		"locations": []object{{"physicalLocation": sarifPlace(f.File, f.Start, f.End)}},
	}
	var related []object
	for i, other := range f.allRelated {
		related = append(related, object{"id": i, "message": sarifMessage(other.Message), "physicalLocation": sarifPlace(other.File, other.Start, other.End)})
	}
	if related != nil {
		result["relatedLocations"] = related
	}
	if f.Targets != nil {
		result["properties"] = object{"targets": f.Targets}
	}
	r.results.append(result)
}

// maxSarifFailures bounds the memory that failures take, since they are written last.
const maxSarifFailures = 1000

func (r *sarifReport) fail(path string, err error) {
	if len(r.failures) < maxSarifFailures {
		r.failures = append(r.failures, object{
			"level": "error", "message": sarifMessage(err.Error()),
			"locations": []object{{"physicalLocation": object{"artifactLocation": sarifArtifact(path)}}},
		})
	}
}

func (r *sarifReport) finish() {
	r.results.close()
	invocation := object{"executionSuccessful": r.failures == nil}
	if r.failures != nil {
		invocation["toolExecutionNotifications"] = r.failures
	}
	_, _ = fmt.Fprintf(r.results.out, `,"invocations":[%s]}]}`+"\n", marshal(invocation))
}

var (
	// sarifBraces doubles braces, which otherwise mark a placeholder (section 3.11.5).
	sarifBraces = strings.NewReplacer("{", "{{", "}", "}}")
	// sarifText also keeps "[text](target)" from being read as a link.
	sarifText = strings.NewReplacer("{", "{{", "}", "}}", "](", "] (")
)

func sarifMessage(text string) object { return object{"text": sarifText.Replace(text)} }

func sarifArtifact(path string) object {
	uri := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	return object{"uri": uri.String()}
}

func sarifPlace(path string, start, end location) object {
	return object{
		"artifactLocation": sarifArtifact(path),
		"region":           object{"startLine": start.Line, "startColumn": start.Column, "endLine": end.Line, "endColumn": end.Column},
	}
}

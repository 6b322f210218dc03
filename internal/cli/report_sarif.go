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
}

type object = map[string]any

var sarifLevels = [...]string{analysis.Error: "error", analysis.Warning: "warning", analysis.Information: "note", analysis.Hint: "note"}

func newSarifReport(out *bufio.Writer) *sarifReport {
	r := &sarifReport{jsonArray{out: out}, map[string]int{}}
	var descriptors []object
	for i, rule := range analysis.Rules() {
		r.ruleIndex[rule.Code] = i
		descriptors = append(descriptors, object{
			"id":                   rule.Code,
			"shortDescription":     object{"text": rule.Summary},
			"fullDescription":      object{"text": rule.Explanation},
			"help":                 object{"text": rule.Explanation, "markdown": rule.Explanation},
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
	for i, other := range f.related {
		related = append(related, object{"id": i, "message": sarifMessage(other.message), "physicalLocation": sarifPlace(f.File, other.start, other.end)})
	}
	if related != nil {
		result["relatedLocations"] = related
	}
	r.results.append(result)
}

func (r *sarifReport) finish() {
	r.results.close()
	_, _ = r.results.out.WriteString("}]}\n")
}

// sarifMessage keeps "[text](target)" from being read as a link.
func sarifMessage(text string) object { return object{"text": strings.ReplaceAll(text, "](", "] (")} }

func sarifPlace(path string, start, end location) object {
	uri := url.URL{Path: filepath.ToSlash(path)}
	if filepath.IsAbs(path) {
		uri.Scheme, uri.Path = "file", "/"+strings.TrimPrefix(uri.Path, "/")
	}
	return object{
		"artifactLocation": object{"uri": uri.String()},
		"region":           object{"startLine": start.Line, "startColumn": start.Column, "endLine": end.Line, "endColumn": end.Column},
	}
}

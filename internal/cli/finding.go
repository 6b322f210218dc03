package cli

import (
	"context"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/position"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
)

// A finding is a diagnostic as the command line shows it. Its JSON form is a public interface.
type finding struct {
	File     string   `json:"file"`
	Code     string   `json:"code"`
	Severity string   `json:"severity"`
	Message  string   `json:"message"`
	Start    location `json:"start"`
	End      location `json:"end"`
	Fix      *fixNote `json:"fix,omitempty"`
	// Targets are those where it holds, if it comes from a suite.
	Targets []targetName `json:"targets,omitempty"`
	// Related is the part of allRelated that the message does not tell: the places in other files, and
	// for a finding from a suite all of them, with the chain to its cause at the finding's own place.
	Related []relatedPlace `json:"related,omitempty"`

	severity   analysis.Severity
	allRelated []relatedPlace
	// line is the first line of the finding, and marked the part of it that is meant.
	line   string
	marked analysis.Span
}

// A location is a line and a column, which count from 1. Columns are characters.
type location struct {
	Line   int `json:"line"`
	Column int `json:"column"`
}

// A targetName is a target in JSON.
type targetName struct {
	Suite string `json:"suite"`
	Arch  string `json:"arch"`
}

func nameOfTarget(t analysis.Target) targetName { return targetName{t.Suite.Name(), t.World.Arch} }

func targetNames(targets []analysis.Target) (names []targetName) {
	for _, target := range targets {
		if target.Suite != nil {
			names = append(names, nameOfTarget(target))
		}
	}
	return names
}

type fixNote struct {
	Title string `json:"title"`
	Safe  bool   `json:"safe"`
}

type relatedPlace struct {
	File    string   `json:"file"`
	Start   location `json:"start"`
	End     location `json:"end"`
	Message string   `json:"message"`
}

// notes returns the related information as lines.
func (f finding) notes() (lines []string) {
	const maxPlaces = 5
	places := 0
	for _, other := range f.Related {
		switch isSameFile := other.File == f.File; {
		case isSameFile && other.Start == f.Start:
			lines = append(lines, other.Message)
		case places >= maxPlaces:
			places++
		case isSameFile:
			lines, places = append(lines, fmt.Sprintf("line %d: %s", other.Start.Line, other.Message)), places+1
		default:
			lines, places = append(lines, fmt.Sprintf("line %d of %s: %s", other.Start.Line, other.File, other.Message)), places+1
		}
	}
	if places > maxPlaces {
		lines = append(lines, "and "+counted(places-maxPlaces, "more place", "more places"))
	}
	return slicesx.Map(lines, printable.Escape)
}

// characters does not count a byte-order mark, which no editor shows.
func characters(text string) int { return utf8.RuneCountInString(text) - strings.Count(text, "\ufeff") }

// findingsOf is [analysis.Source.Findings] with lines and columns. Standard input stands for one file alone.
func findingsOf(s source, d *analysis.Document) (_ []finding, err error) {
	var found []analysis.Finding
	if s.fromStdin {
		found, err = d.Findings()
	} else {
		found, err = d.Source().Findings(context.Background())
	}

	// Related places have rulers of their own, since one is quickest when it moves forward.
	files, relatedFiles := newLocators(s.path, d), newLocators(s.path, d)
	findings := make([]finding, len(found))
	for i, f := range found {
		file := files(f.Path)
		line := file.Document.LineAt(f.Span.Start)
		inLine := func(offset int) int { return min(offset-line.Start, len(line.Text)) }
		findings[i] = finding{
			File: file.path, Code: f.Code, Message: f.Message, Severity: f.Severity.String(), severity: f.Severity,
			Start: file.locate(f.Span.Start), End: file.locate(f.Span.End), Targets: targetNames(f.Targets),
			line: line.Text, marked: analysis.Span{Start: inLine(f.Span.Start), End: inLine(f.Span.End)},
		}
		if len(f.Fixes) > 0 && !f.Fixes[0].EditorOnly {
			findings[i].Fix = &fixNote{f.Fixes[0].Title, f.Fixes[0].Safe}
		}
		for _, other := range f.Related {
			file := relatedFiles(other.Path)
			place := relatedPlace{file.path, file.locate(other.Span.Start), file.locate(other.Span.End), other.Message}
			findings[i].allRelated = append(findings[i].allRelated, place)
			if findings[i].Targets != nil || place.File != findings[i].File {
				findings[i].Related = append(findings[i].Related, place)
			}
		}
	}
	return findings, err
}

// A locator finds the lines and columns of one file.
type locator struct {
	path string
	position.Ruler
	firstLine int
}

// newLocators returns a function that gives the locator for an [analysis.Finding.Path].
func newLocators(controlPath string, d *analysis.Document) func(string) *locator {
	locators := map[string]*locator{}
	return func(name string) *locator {
		if locators[name] == nil {
			file := d.Source().File(name)
			locators[name] = &locator{pathBeside(controlPath, name), position.Ruler{Document: file, Width: characters}, file.Options().LinesBefore + 1}
		}
		return locators[name]
	}
}

func (l *locator) locate(offset int) location {
	line, column := l.Locate(offset)
	return location{line.Number + l.firstLine, column + 1}
}

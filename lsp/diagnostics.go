package lsp

import (
	"encoding/json"
	"fmt"
	"strconv"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
)

// maxPublished limits the diagnostics of a file. It includes the note that says how many more there are.
const maxPublished = 1000

const failureNote = "deps-lsp failed on this text; its log has the cause"

func (s *server) publishChanged() {
	for _, d := range s.documents {
		if !d.unpublished {
			continue
		}
		d.unpublished = false
		if d.config.hasSuite() {
			s.followNeighbours(d)
		}
		if err := s.guard("the diagnostics", func() error { s.publish(d); return nil }); err != nil {
			// Those of the last version would be at the wrong places.
			s.send(appendNote(s.start(d.uri, &d.version), analysis.Information, failureNote))
		}
		s.followNeighbours(d)
		s.updateArchiveWatchers(d)
		s.startSuiteWatchers(d)
	}
}

func (s *server) publish(d *document) {
	d.slow.cancel()
	snap := s.snapshotOf(d)
	if snap == nil {
		s.send(appendNote(s.start(d.uri, &d.version), analysis.Warning, "this file is not checked: "+d.refusal.Error()))
		s.publishElsewhere(d, nil, nil)
		return
	}

	found, isComplete := s.findingsToPublish(snap)
	files, own := s.filesOf(snap), inOwnFile(found)
	if s.sendFindings(files, own); isComplete {
		s.publishElsewhere(d, files, found[len(own):])
	}
}

func (s *server) sendFindings(files *sourceFiles, found []analysis.Finding) {
	s.send(s.appendFindings(s.start(files.main.open.uri, &files.main.version), files, found))
}

// publishElsewhere takes all the findings of d that are in other files, in order. It
// publishes for each file whose findings have changed, and clears those that have none left.
func (s *server) publishElsewhere(d *document, files *sourceFiles, found []analysis.Finding) {
	earlier := d.publishedElsewhere
	d.publishedElsewhere = nil
	for len(found) > 0 {
		count := 1
		for count < len(found) && found[count].Path == found[0].Path {
			count++
		}
		f := files.at(found[0].Path)
		b := s.appendFindings(s.start(f.uri, f.version), files, found[:count])
		if d.publishedElsewhere == nil {
			d.publishedElsewhere = map[string]string{}
		}
		if d.publishedElsewhere[f.uri], found = string(b), found[count:]; earlier[f.uri] != string(b) {
			s.send(b)
		}
	}
	for uri := range earlier {
		if d.publishedElsewhere[uri] == "" {
			s.send(s.start(uri, nil))
		}
	}
}

// appendFindings writes the JSON by hand, since on a large file encoding/json would be most of a keystroke's cost.
func (s *server) appendFindings(b []byte, files *sourceFiles, found []analysis.Finding) []byte {
	more := 0
	if len(found) > maxPublished {
		more = len(found) - (maxPublished - 1)
		found = mostSevere(found, maxPublished-1)
	}

	for i, diagnostic := range found {
		if i > 0 {
			b = append(b, ',')
		}
		b = s.appendDiagnostic(b, files, diagnostic)
	}
	if more > 0 {
		b = appendNote(append(b, ','), analysis.Information, fmt.Sprintf("%d more findings are not shown; they appear as these are fixed", more))
	}
	return b
}

func mostSevere(found []analysis.Finding, count int) []analysis.Finding {
	kept := make([]analysis.Finding, 0, count)
	for severity := analysis.Error; severity < analysis.Off; severity++ {
		for i := 0; i < len(found) && len(kept) < count; i++ {
			if found[i].Severity == severity {
				kept = append(kept, found[i])
			}
		}
	}
	return kept
}

// start begins a notification of diagnostics. The version is nil for a file that is not open.
func (s *server) start(uri string, version *protocol.Integer) []byte {
	b := appendString(append(s.buffer[:0], `{"jsonrpc":"2.0","method":"textDocument/publishDiagnostics","params":{"uri":`...), uri)
	if version != nil {
		b = strconv.AppendInt(append(b, `,"version":`...), int64(*version), 10)
	}
	return append(b, `,"diagnostics":[`...)
}

func (s *server) send(b []byte) {
	b = append(b, "]}}"...)
	s.check(s.stream.write(b))
	s.buffer = keptForReuse(b)
}

// appendNote adds a diagnostic about the file as a whole.
func appendNote(b []byte, severity analysis.Severity, message string) []byte {
	return append(appendCommon(b, protocol.Range{}, severity, message), '}')
}

func appendCommon(b []byte, r protocol.Range, severity analysis.Severity, message string) []byte {
	b = appendRange(append(b, `{"range":`...), r)
	b = append(append(b, `,"severity":`...), '0'+byte(severity))
	return appendString(append(b, `,"source":"deps-lsp","message":`...), message)
}

func (s *server) appendDiagnostic(b []byte, files *sourceFiles, f analysis.Finding) []byte {
	client := &s.client.TextDocument.PublishDiagnostics
	b = appendCommon(b, files.at(f.Path).rangeOf(f.Span), f.Severity, f.Message)
	b = appendString(append(b, `,"code":`...), f.Code)
	if f.Unnecessary && client.hasTag(protocol.DiagnosticTagUnnecessary) {
		b = append(b, `,"tags":[1]`...)
	} else if f.Deprecated && client.hasTag(protocol.DiagnosticTagDeprecated) {
		b = append(b, `,"tags":[2]`...)
	}
	if len(f.Related) == 0 || !client.RelatedInformation {
		return append(b, '}')
	}

	opening := `,"relatedInformation":[`
	for _, related := range locationsThatFit(files.main.open, f.Related, maxPublished) {
		place := files.at(related.Path)
		b = appendString(append(append(b, opening...), `{"location":{"uri":`...), place.uri)
		b = appendRange(append(b, `,"range":`...), place.rangeOf(related.Span))
		b, opening = append(appendString(append(b, `},"message":`...), related.Message), '}'), ","
	}
	return append(b, "]}"...)
}

func appendRange(b []byte, r protocol.Range) []byte {
	b = appendPosition(append(b, `{"start":`...), r.Start)
	return append(appendPosition(append(b, `,"end":`...), r.End), '}')
}

func appendPosition(b []byte, p protocol.Position) []byte {
	b = strconv.AppendUint(append(b, `{"line":`...), uint64(p.Line), 10)
	return append(strconv.AppendUint(append(b, `,"character":`...), uint64(p.Character), 10), '}')
}

func appendString(b []byte, text string) []byte {
	for i := range len(text) {
		if c := text[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			quoted, _ := json.Marshal(text)
			return append(b, quoted...)
		}
	}
	return append(append(append(b, '"'), text...), '"')
}

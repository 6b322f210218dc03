package project

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pelletier/go-toml/v2"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

// FileName is the name of a project file.
const FileName = "deps-lsp.toml"

// A File is a project file. The zero value stands for none.
type File struct {
	// Path is absolute.
	Path string
	// Settings lack the keys that have a problem.
	Settings
	Fetch Fetch
	// Problems are in the order of their lines.
	Problems []Problem

	// exclude has no braces, and each pattern starts at the file's folder.
	exclude []string
}

// Fetch has the defaults of deps-lsp fetch.
type Fetch struct {
	Mirror            string
	Components        []string
	Sources, Contents *bool
}

// A Problem is something in a project file that was not understood.
type Problem struct {
	// Line counts from 1.
	Line    int
	Level   Level
	Message string
}

// A Level says how far a [Problem] puts the settings in doubt.
type Level uint8

// The levels, from the mildest.
const (
	// Unknown is a name like no known one. It may be for a later version.
	Unknown Level = iota + 1
	// Mistaken is a name that was probably meant as a known one, whose setting is then missing.
	Mistaken
	// Invalid is a syntax error or a wrong value.
	Invalid
)

// Has reports whether f has a problem of some level, or a worse one.
func (f *File) Has(level Level) bool {
	return slices.ContainsFunc(f.Problems, func(p Problem) bool { return p.Level >= level })
}

// Parse reads the text of the project file at an absolute path. It keeps all that it understands.
func Parse(path string, text []byte) File {
	text = bytes.TrimPrefix(text, []byte("\ufeff"))
	p := &parser{File: File{Path: path, Settings: Settings{Folder: filepath.Dir(path)}}}

	var document map[string]any
	if err := toml.Unmarshal(text, &document); err != nil {
		line := 1
		if syntax, ok := errors.AsType[*toml.DecodeError](err); ok {
			line, _ = syntax.Position()
		}
		cause := strings.NewReplacer("toml: ", "", "character U+000A", "end of line", "character U+000D", "end of line").Replace(err.Error())
		if strings.HasSuffix(cause, "at start of value") {
			cause += "; a string needs quotes"
		}
		p.Problems = []Problem{{line, Invalid, "invalid TOML: " + cause}}
		return p.File
	}

	p.lines = linesOfKeys(text)
	p.readTable("", document)
	p.checkTarget()
	slices.SortStableFunc(p.Problems, func(a, b Problem) int { return a.Line - b.Line })
	return p.File
}

type parser struct {
	File
	// lines has the line of each key, by its dotted name.
	lines map[string]int
}

func (p *parser) report(key string, level Level, format string, args ...any) {
	p.Problems = append(p.Problems, Problem{max(1, p.lines[key]), level, fmt.Sprintf(format, args...)})
}

func dotted(table, name string) string {
	if table == "" {
		return name
	}
	return table + "." + name
}

// readTable takes "" for the top of the file.
func (p *parser) readTable(table string, members map[string]any) {
	for _, name := range slices.Sorted(maps.Keys(members)) {
		value, full := members[name], dotted(table, name)
		inner, isTable := value.(map[string]any)
		i := slices.IndexFunc(keys, func(k key) bool { return k.table == table && k.name == name })
		switch {
		case table == "" && slices.Contains(tables, name) && isTable:
			p.readTable(name, inner)
		case table == "" && slices.Contains(tables, name):
			p.report(full, Invalid, "%s: expected the table [%s], found %s", name, name, describe(value))
		case i >= 0:
			if err := keys[i].read(&p.File, value); err != nil {
				p.report(full, Invalid, "%s: %v", full, err)
			}
		case table == "suites":
			if err := p.readSuiteDefinition(name, value); err != nil {
				p.report(full, Invalid, "%s: %v", full, err)
			}
		case table == "rules" && slices.Contains(ruleCodes(), name):
			p.readRule(name, value)
		default:
			p.reportUnknown(table, name, value)
		}
	}
}

func (p *parser) readRule(code string, value any) {
	full := dotted("rules", code)
	name, isString := value.(string)
	severity, err := analysis.ParseSeverity(name)
	if !isString {
		err = expected(`a severity, such as "error" or "off"`, value)
	}
	if err != nil {
		p.report(full, Invalid, "%s: %v", full, err)
		return
	}

	if p.Rules == nil {
		p.Rules = map[string]analysis.Severity{}
	}
	p.Rules[code] = severity
}

// reportUnknown looks for the key that was meant: the same name in another table, or else a like one, in its own table first.
func (p *parser) reportUnknown(table, name string, value any) {
	full, spelt := dotted(table, name), plainSpelling(name)
	order := slices.Concat([]string{table, ""}, tables)
	if i := slices.IndexFunc(order, func(other string) bool { return slices.Contains(namesIn(other), spelt) }); i >= 0 {
		order = order[i:]
	}
	for _, other := range order {
		switch nearest := spelling.Nearest(spelt, namesIn(other)); {
		case nearest == "":
			continue
		case other == table:
			p.report(full, Mistaken, "unknown key %q; did you mean %s?", full, nearest)
		case other == "":
			p.report(full, Mistaken, "unknown key %q; did you mean %s, at the top level?", full, nearest)
		default:
			p.report(full, Mistaken, "unknown key %q; did you mean %s, in [%s]?", full, nearest, other)
		}
		return
	}

	_, isString := value.(string)
	switch known := strings.Join(namesIn(table), ", "); {
	case table == "rules" && !isString, slices.Contains([]string{"select", "ignore", "lint", "check"}, spelt):
		p.report(full, Mistaken, `unknown key %q; a rule is set as code = "off", or another severity, in [rules]`, full)
	case table == "rules":
		p.report(full, Unknown, "unknown key %q; deps-lsp explain lists the rules", full)
	case table == "format":
		// Whatever it is, it was meant to change the layout.
		p.report(full, Mistaken, "unknown key %q; the keys here are %s", full, known)
	default:
		p.report(full, Unknown, "unknown key %q; the keys here are %s", full, known)
	}
}

// otherNames are what an editor's settings and the command call some keys.
var otherNames = map[string]string{"hostarch": "arch", "buildprofiles": "profiles", "fmt": "format", "arches": "architectures", "eachsuite": "each-suite", "eacharch": "each-arch"}

func plainSpelling(name string) string {
	name = strings.ReplaceAll(strings.ToLower(name), "_", "-")
	return cmp.Or(otherNames[strings.ReplaceAll(name, "-", "")], name)
}

// checkTarget runs last, since it needs the vendor's names.
func (p *parser) checkTarget() {
	type setting struct {
		name  string
		world deps.World
	}
	settings := []setting{
		{"target.arch", deps.World{Arch: p.Arch}},
		{"target.build-arch", deps.World{Arch: p.BuildArch}},
		{"target.profiles", deps.World{Profiles: p.Profiles}},
	}
	for _, name := range p.NamedArches() {
		settings = append(settings, setting{"target.each-arch", deps.World{Arch: name}})
	}

	for _, k := range settings {
		k.world.Arch = cmp.Or(k.world.Arch, arch.Host())
		unknown, _ := analysis.CheckTarget(k.world, p.Vendor) // A name that it refuses was not stored.
		for _, name := range unknown {
			if name.Nearest != "" {
				p.report(k.name, Mistaken, "%s: %s If not, list it in [vendor].", k.name, name.Message)
			} else {
				p.report(k.name, Unknown, "%s: %s; list it in [vendor] if it is yours", k.name, name.Message)
			}
		}
	}
}

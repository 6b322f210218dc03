package check

import (
	"strconv"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/version"
)

// A Summary is all that the checks of other stanzas may know of a stanza. It is small and
// comparable, since an edit that leaves it equal makes no other stanza be checked again.
type Summary struct {
	Role control.Role
	Name string
	// Broken says that the structure of the stanza is in doubt. Values that it touches are left empty.
	Broken                                bool
	Architecture, MultiArch, PackageType  string
	Section, Priority, Homepage, Profiles string
	Provides                              string
	// NamesDebian says that the people or the repository of a source stanza have an address at Debian.
	NamesDebian bool
	Debhelper
}

// Debhelper is what a source stanza says of its build system.
type Debhelper struct {
	// Compat is the declared compat level, or 0.
	Compat int
	// NeedsSubstvars says that the source uses a debhelper that applies only the substvars that are written out.
	NeedsSubstvars bool
	// Tools is what the build dependencies bring in.
	Tools control.BuildTools
}

// Summarize returns the summary of s.
func Summarize(s *control.Stanza) Summary { return summarize(s, doubtOf(s, false)) }

func summarize(s *control.Stanza, doubt *doubt) Summary {
	value := func(name string) string {
		if f := s.Field(name); f != nil && !f.Broken && !doubt.covers(f.NameSpan()) {
			return f.Value
		}
		return ""
	}

	summary := Summary{
		Role: s.Role, Name: s.Name(), Broken: doubt.isStructural(),
		Architecture: value("Architecture"), MultiArch: value("Multi-Arch"), PackageType: value("Package-Type"),
		Section: value("Section"), Priority: value("Priority"), Homepage: value("Homepage"), Profiles: value("Build-Profiles"),
		Provides: value("Provides"),
	}
	if s.Role == control.Source {
		summary.NamesDebian = strings.Contains(value("Maintainer")+value("Uploaders")+value("Vcs-Git")+value("Vcs-Browser"), "debian.")
		summarizeDebhelper(s, &summary)
	}
	return summary
}

func summarizeDebhelper(s *control.Stanza, summary *Summary) {
	level, usesDebputy := s.Value("X-DH-Compat"), strings.Contains(s.Value("Build-Driver"), "debputy")
	usesDebhelper := false
	for i := range s.Fields {
		if f := &s.Fields[i]; f.IsRelation() && f.Spec.Relation.Family == control.BuildNeeds {
			for _, clause := range f.Relations {
				for _, r := range clause.Alternatives {
					isAddOn := strings.HasPrefix(r.Name, "dh-sequence-")
					usesDebhelper = usesDebhelper || isAddOn || r.Name == "debhelper" || r.Name == "debhelper-compat"
					usesDebputy = usesDebputy || isAddOn && strings.Contains(r.Name, "debputy")
					if r.Name == "debhelper-compat" && r.Op == version.Equal {
						level = string(r.Version)
					}
				}
			}
		}
	}

	var err error
	summary.Compat, err = strconv.Atoi(level)
	// With no level here it is in debian/compat, which debhelper refuses for later levels.
	isEarly := level == "" || err == nil && summary.Compat < control.FirstCompatWithSubstvars
	summary.NeedsSubstvars = usesDebhelper && isEarly && !usesDebputy
	summary.Tools = s.BuildTools()
}

// An Outline is the summaries of the stanzas of one file.
type Outline struct {
	// Source is the zero Summary if the file has no source stanza.
	Source Summary
	// Broken reports whether any stanza is broken.
	Broken    bool
	summaries []*Summary
	*binaryIndex
}

// A binaryIndex is shared by outlines whose binary stanzas are alike and in the same places.
type binaryIndex struct {
	// HasArch and HasIndep say that some binary package is, or may be, of that sort.
	HasArch, HasIndep bool
	// HasDuplicates says that two binary stanzas have one name.
	HasDuplicates bool

	// binaries holds indexes into the summaries.
	binaries map[string]int32
	provided func() providedNames
	graph    dependencyGraph
}

// NewOutline gathers summaries, which it keeps.
func NewOutline(summaries []*Summary) *Outline {
	x := &binaryIndex{binaries: make(map[string]int32, len(summaries))}
	x.provided = sync.OnceValue(func() providedNames { return gatherProvided(summaries) })
	for i, s := range summaries {
		if s.Role != control.Binary {
			continue
		}
		x.HasArch = x.HasArch || s.Architecture != "all"
		x.HasIndep = x.HasIndep || s.Architecture == "all" || s.Architecture == "" || strings.ContainsAny(s.Architecture, "$@")
		if _, found := x.binaries[s.Name]; found {
			x.HasDuplicates = true
		} else if s.Name != "" {
			x.binaries[s.Name] = int32(i)
		}
	}
	return newOutline(summaries, x)
}

func newOutline(summaries []*Summary, binaries *binaryIndex) *Outline {
	o := &Outline{summaries: summaries, binaryIndex: binaries}
	for _, s := range summaries {
		o.Broken = o.Broken || s.Broken
		if s.Role == control.Source && o.Source.Role == 0 {
			o.Source = *s
		}
	}
	return o
}

// Summaries has an element for each stanza. The slice is shared.
func (o *Outline) Summaries() []*Summary { return o.summaries }

// Binary returns the summary of the first binary stanza of a name, or nil.
func (o *Outline) Binary(name string) *Summary {
	if i, found := o.binaries[name]; found {
		return o.summaries[i]
	}
	return nil
}

type providedNames struct {
	// names counts how often each is provided.
	names map[string]int
	// unknown says that a name holds a placeholder, or may be lost in a broken stanza.
	unknown bool
}

func gatherProvided(summaries []*Summary) providedNames {
	provided := providedNames{names: map[string]int{}}
	for _, s := range summaries {
		provided.unknown = provided.unknown || s.Broken || s.Role == control.Binary && (s.Name == "" || placeholder.In(s.Name))
		for item := range strings.SplitSeq(s.Provides, ",") {
			name := strings.TrimLeft(item, control.Blanks)
			if end := strings.IndexAny(name, control.Blanks+"([<"); end >= 0 {
				name = name[:end]
			}
			provided.names[name]++
			provided.unknown = provided.unknown || placeholder.In(name)
		}
	}
	return provided
}

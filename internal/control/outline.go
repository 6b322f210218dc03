package control

import (
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/version"
)

// A Summary is all that the checks of other stanzas may know of a stanza. It is small and
// comparable, since an edit that leaves it equal makes no other stanza be checked again.
type Summary struct {
	Role Role
	Name string
	// Sound is false if the stanza has lines that are not understood.
	Sound                                 bool
	Architecture, MultiArch, PackageType  string
	Section, Priority, Homepage, Profiles string
	// Compat is the debhelper compat level that a source stanza declares, or 0.
	Compat int
	// UsesDebhelper says that a source stanza build-depends on debhelper.
	UsesDebhelper bool
}

// Summary returns the summary of s.
func (s *Stanza) Summary() Summary {
	summary := Summary{
		Role: s.Role, Name: s.Name(), Sound: s.Sound(),
		Architecture: s.Value("Architecture"), MultiArch: s.Value("Multi-Arch"), PackageType: s.Value("Package-Type"),
		Section: s.Value("Section"), Priority: s.Value("Priority"), Homepage: s.Value("Homepage"), Profiles: s.Value("Build-Profiles"),
	}
	if s.Role == Source {
		summary.Compat, summary.UsesDebhelper = s.debhelper()
	}
	return summary
}

func (s *Stanza) debhelper() (compat int, used bool) {
	compat, _ = strconv.Atoi(s.Value("X-DH-Compat"))
	for i := range s.Fields {
		if f := &s.Fields[i]; f.IsRelation() && f.Spec.Relation.Family == BuildNeeds {
			for _, clause := range f.Relations {
				for _, r := range clause.Alternatives {
					used = used || r.Name == "debhelper" || r.Name == "debhelper-compat" || strings.HasPrefix(r.Name, "dh-sequence-")
					if r.Name == "debhelper-compat" && r.Op == version.Equal {
						compat, _ = strconv.Atoi(string(r.Version))
					}
				}
			}
		}
	}
	return compat, used
}

// An Outline is the summaries of the stanzas of one debian/control or template.
// For other kinds of file it is empty.
type Outline struct {
	// Source is the zero Summary if the file has no source stanza.
	Source Summary
	// HasArch and HasIndep say that some binary package is, or may be, of that sort.
	HasArch, HasIndep bool
	// Sound says that every stanza is.
	Sound bool
	// HasDuplicates says that two binary stanzas have one name.
	HasDuplicates bool
	binaries      map[string]*Summary
}

// NewOutline gathers summaries, which it keeps.
func NewOutline(summaries []*Summary) *Outline {
	o := &Outline{Sound: true, binaries: make(map[string]*Summary, len(summaries))}
	for _, s := range summaries {
		o.Sound = o.Sound && s.Sound
		switch {
		case s.Role == Source && o.Source.Role == 0:
			o.Source = *s
		case s.Role == Binary:
			unknown := s.Architecture == "" || strings.ContainsAny(s.Architecture, "$@")
			o.HasArch = o.HasArch || s.Architecture != "all"
			o.HasIndep = o.HasIndep || s.Architecture == "all" || unknown
			if o.binaries[s.Name] != nil {
				o.HasDuplicates = true
			} else if s.Name != "" {
				o.binaries[s.Name] = s
			}
		}
	}
	return o
}

// Binary returns the summary of the first binary stanza of a name, or nil.
func (o *Outline) Binary(name string) *Summary { return o.binaries[name] }

package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/lazy"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

const rulesPath = "rules"

// A dhBuild is what the rules on debian/rules and debhelper's files know of debian/control.
type dhBuild struct {
	// source is the index of the source stanza.
	source int
	// packages has the binary packages in order, and stanzaOf the index of each one's stanza.
	packages []string
	stanzaOf map[string]int
	// hasAllPackages says that the build can have no others, as it may if a template is filled in.
	hasAllPackages bool
	// buildNeeds has every alternative of the build dependencies, and hasAllNeeds says that all were understood.
	buildNeeds  []relationAt
	hasAllNeeds bool
	*folderFacts
}

// folderFacts is what follows from the other files and a little of debian/control, so most keystrokes leave it as it is.
type folderFacts struct {
	folderInputs
	sequence packaging.Sequence
	// hasOtherAddOns says that dh loads some add-on that does not come with debhelper.
	hasOtherAddOns bool
	// turnedOff has the helpers that some dh command drops with --without, and the name of the add-on.
	turnedOff map[string]string
	// commands are those of debian/rules that surely run.
	commands    []*packaging.Command
	usedTargets map[string]bool

	// These are filled in as the rules ask.
	meantHooks, meantPackages map[string]string
	unreadFiles               map[string][]packaging.HelperFile
	shipments                 *shipments
}

type folderInputs struct {
	folder *packaging.Folder
	// packageList and addOnList are joined by spaces.
	packageList, addOnList string
	compat                 int
	hasArch, hasIndep      bool
}

func newFolderFacts(in folderInputs) folderFacts {
	rules := &in.folder.Rules
	addOns := append(strings.Fields(in.addOnList), rules.AddOns...)
	f := folderFacts{
		folderInputs: in, sequence: packaging.NewSequence(in.compat, addOns), usedTargets: rules.UsedTargets(),
		turnedOff: helpersTurnedOff(rules, in.compat), meantHooks: map[string]string{}, meantPackages: map[string]string{},
	}
	f.hasOtherAddOns = slices.ContainsFunc(addOns, func(name string) bool {
		known := packaging.LookupAddOn(name)
		return known == nil || known.Package != ""
	})
	f.commands = rules.SureCommands(func(h packaging.Hook) bool {
		isArchOnly := h.Suffix == "-arch" || slices.Contains([]string{"dh_strip", "dh_dwz", "dh_makeshlibs", "dh_shlibdeps"}, h.Helper)
		return f.sequence.Has(h.Helper) && f.turnedOff[h.Helper] == "" && (!isArchOnly || in.hasArch) && (h.Suffix != "-indep" || in.hasIndep)
	})
	return f
}

func helpersTurnedOff(rules *packaging.Rules, compat int) map[string]string {
	turnedOff := map[string]string{}
	for _, c := range rules.Commands() {
		if c.Name.Text != "dh" {
			continue
		}
		for _, word := range c.AddOns("--without") {
			// Where dh does the work of an add-on by itself, --without does not stop it.
			if addOn := packaging.LookupAddOn(word.Text); addOn != nil && (addOn.RefusedFrom == 0 || compat != 0 && compat < addOn.RefusedFrom) {
				for _, helper := range addOn.Commands {
					turnedOff[helper] = addOn.Name
				}
			}
		}
	}
	return turnedOff
}

// dhBuildOf returns nil unless debian/control is being checked, is sound, and is built by debian/rules.
func dhBuildOf(p *SourcePass) *dhBuild {
	if !p.Checks(check.ControlPath) || !p.Folder().Has(rulesPath) {
		return nil
	}
	if b := check.Result(p, newDhBuild); b.packages != nil {
		return b
	}
	return nil
}

// backupName matches what editors, patch and merge tools leave beside a file.
var backupName = lazy.Regexp(`(~|\.(orig|rej|bak|old|save))$`)

func newDhBuild(p *SourcePass) *dhBuild {
	file, folder := p.Control(), p.Folder()
	b := &dhBuild{source: -1, stanzaOf: map[string]int{}, hasAllPackages: !file.Kind.IsTemplate(), hasAllNeeds: !file.Kind.IsTemplate()}
	for i, s := range file.Outline.Summaries() {
		if s.Role == control.Source && b.source < 0 {
			b.source = i
		} else if s.Role == control.Binary {
			b.packages, b.stanzaOf[s.Name] = append(b.packages, s.Name), i
			b.hasAllPackages = b.hasAllPackages && s.Name != "" && !placeholder.In(s.Name)
		}
	}
	if b.source < 0 || file.Outline.Broken || file.Outline.HasDuplicates || file.Stanza(b.source).Field("Build-Driver") != nil {
		return &dhBuild{}
	}
	isGenerated := folder.Rules.Mentions("debian/control") || slices.ContainsFunc(folder.Names("."), func(name string) bool {
		return strings.HasPrefix(name, "control") && name != "control" && !backupName().MatchString(name)
	})
	b.hasAllPackages = b.hasAllPackages && !isGenerated

	inputs := folderInputs{
		folder: folder, packageList: strings.Join(b.packages, " "), addOnList: strings.Join(b.readBuildNeeds(file.Stanza(b.source)), " "),
		compat: folder.CompatLevel(file.Outline.Source.Compat), hasArch: file.Outline.HasArch, hasIndep: file.Outline.HasIndep,
	}
	if b.folderFacts = check.Memo[folderFacts](p); b.folderInputs != inputs {
		*b.folderFacts = newFolderFacts(inputs)
	}
	return b
}

// readBuildNeeds returns the add-ons that the build dependencies turn on.
func (b *dhBuild) readBuildNeeds(s *control.Stanza) (addOns []string) {
	for i := range s.Fields {
		f := &s.Fields[i]
		isMisspelt := f.Spec == nil && strings.HasPrefix(meantField(f, s.Role), "Build-Depends")
		if isMisspelt || f.IsRelation() && isBuildNeed(f) && (f.Broken || len(f.Errors) > 0 || placeholder.In(f.Value)) {
			b.hasAllNeeds = false
		}
	}
	for c := range parsedClauses(s) {
		for i := 0; isBuildNeed(c.field) && i < len(c.Alternatives); i++ {
			b.buildNeeds = append(b.buildNeeds, c.alternative(i))
			if name, isAddOn := strings.CutPrefix(c.Alternatives[i].Name, packaging.SequencePrefix); isAddOn {
				addOns = append(addOns, name)
			}
		}
	}
	return addOns
}

func (b *dhBuild) has(pkg string) bool {
	_, found := b.stanzaOf[pkg]
	return found
}

// shipments is what the packages of a source ship on one architecture.
type shipments struct {
	world    deps.World
	contents map[string]*packaging.Contents
	// overlaps is valid once isSearched is set. It lacks some if the search gave up.
	overlaps               []packaging.Overlap
	isSearched, isComplete bool
}

func shipmentsOf(p *SourcePass, b *dhBuild) *shipments {
	return check.Result(p, func(p *SourcePass) *shipments {
		host := b.busiestArch(p)
		if b.shipments != nil && b.shipments.world.Arch == host {
			return b.shipments
		}
		contents := p.Folder().Contents(packaging.Build{Packages: b.packages, Arch: host, Compat: b.compat})
		b.shipments = &shipments{world: deps.World{Arch: host}, contents: contents}
		return b.shipments
	})
}

// busiestArch returns the architecture that builds the most packages, of the first target's and a few common ones.
func (b *dhBuild) busiestArch(p *SourcePass) (host string) {
	arches := []string{"amd64", "arm64", "armhf", "i386"}
	if targets := check.Input[[]*suite.Target](p); len(targets) > 0 {
		arches = slices.Insert(arches, 0, targets[0].World.Arch)
	}

	for i, fewest := 0, len(b.packages)+1; i < len(arches) && fewest > 0; i++ {
		unbuilt := 0
		for _, index := range b.stanzaOf {
			stanza := p.Control().Stanza(index)
			if arch := stanza.Value("Architecture"); arch != "any" && arch != "all" && !stanza.ExistsIn(deps.World{Arch: arches[i]}) {
				unbuilt++
			}
		}
		if unbuilt < fewest {
			host, fewest = arches[i], unbuilt
		}
	}
	return host
}

func reportInRules(p *SourcePass, word packaging.Word, format string, args ...any) *Finding {
	return p.ReportIn(rulesPath, word.Start, word.Span().End, format, args...)
}

func relateInRules(finding *Finding, word packaging.Word, label string) *Finding {
	return finding.RelateIn(rulesPath, word.Start, word.Span().End, label)
}

// offerWord adds the fix that respells a word of the file of a finding from [SourcePass.ReportIn].
func offerWord(finding *Finding, word packaging.Word, text string) *Finding {
	return finding.EditorFix("Change to "+text, Edit{Span: Span{Start: word.Start, End: word.Span().End}, Text: text})
}

// relatePackage points from another file at a field of a binary package.
func (b *dhBuild) relatePackage(p *SourcePass, finding *Finding, pkg, field, label string) {
	if f := p.Control().Stanza(b.stanzaOf[pkg]).Field(field); f != nil {
		start, end := p.Control().InFile(b.stanzaOf[pkg], f.ValueSpan())
		finding.RelateIn(check.ControlPath, start, end, label)
	}
}

// meantPackage returns the one package that a name is a slip for or an earlier name of, or "".
func (b *dhBuild) meantPackage(name string) string {
	if _, isKnown := b.meantPackages[name]; !isKnown {
		b.meantPackages[name] = findMeantPackage(name, b.packages)
	}
	return b.meantPackages[name]
}

func findMeantPackage(name string, packages []string) string {
	const maxName = 100
	if len(name) > maxName {
		return ""
	}
	folded := strings.ReplaceAll(strings.ToLower(name), "_", "-")
	for _, isMeant := range []func(pkg string) bool{
		func(pkg string) bool { return pkg == folded || pkg == folded+"t64" },
		func(pkg string) bool { return withoutVersion(pkg) == withoutVersion(folded) },
		func(pkg string) bool { return len(pkg) <= maxName && isTypoFor(folded, pkg) },
	} {
		switch meant := slices.DeleteFunc(slices.Clone(packages), func(pkg string) bool { return !isMeant(pkg) }); len(meant) {
		case 0:
		case 1:
			return meant[0]
		default:
			return ""
		}
	}
	return ""
}

// withoutVersion drops the numbers from a name such as libfoo-1.2-3t64.
func withoutVersion(name string) string {
	name = strings.TrimSuffix(strings.TrimSuffix(name, "t64"), "v5")
	return strings.Map(func(r rune) rune {
		if strings.ContainsRune("0123456789.-", r) {
			return -1
		}
		return r
	}, name)
}

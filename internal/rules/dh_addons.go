package rules

import (
	"cmp"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/archive"
	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/suite"
)

const (
	examplePackage = "\nPackage: demo\nArchitecture: any\n"
	exampleDhBuild = "Source: demo\nBuild-Depends: debhelper-compat (= 13)\n" + examplePackage
	exampleDhRules = "%:\n\tdh $@\n"
)

var MissingBuildDependencyForDhAddon = &Rule{
	Code:     "missing-build-dependency-for-dh-addon",
	Severity: Warning,
	Summary:  "An add-on of `dh --with` that no build dependency brings",
	Explanation: "On a clean system dh stops with \"unable to load addon\". The common add-ons are known without a suite, and a package counts if its name suggests that it brings one. " +
		"With a suite, so is every add-on that has a `dh-sequence-` name there, and dependencies are followed. debhelper itself is treated alike.",
	Example:      exampleDhBuild,
	ExampleFiles: map[string]string{"rules": "%:\n\tdh $@ --with python3\n"},
	Source:       checkMissingAddOns,
}

func checkMissingAddOns(p *SourcePass) {
	for _, use := range *addOnUsesOf(p) {
		if !use.isMissing {
			continue
		}
		b := dhBuildOf(p)
		source := p.Control().Stanza(b.source)
		place := headOf(source)
		f := source.Field("Build-Depends")
		if f != nil {
			place = f.NameSpan()
		}

		finding := p.Control().Report(b.source, place, "debian/rules uses %s, and no build dependency brings it; add %s", use.describe(), use.Package).On(use.targets...)
		fix := Fix{Title: "Add " + use.Package, Edits: []Edit{source.AddClause("Build-Depends", use.Package, control.ListStyleOf(source))}}
		if f == nil {
			fix.AddsField = "Build-Depends"
		}
		relateInRules(finding, use.word, "used here").Offer(fix)
	}
}

var DhAddonMissingFromPartialBuild = &Rule{
	Code:     "dh-addon-missing-from-partial-build",
	Severity: Warning,
	Summary:  "An add-on of `dh --with`, or debhelper, that only Build-Depends-Indep or Build-Depends-Arch brings",
	Explanation: "The autobuilders build the `Architecture: all` packages apart from the others, each with only its own field, and dh loads the add-on in both builds. " +
		"The fix moves the dependency to Build-Depends. To keep it out of one build, drop `--with` and depend on `dh-sequence-NAME` in the other's field.",
	Example:      "Source: demo\nBuild-Depends: debhelper-compat (= 13)\nBuild-Depends-Indep: python3-sphinx\n" + examplePackage + "\nPackage: demo-doc\nArchitecture: all\n",
	ExampleFiles: map[string]string{"rules": "%:\n\tdh $@ --with sphinxdoc\n"},
	Source:       checkPartialBuilds,
}

func checkPartialBuilds(p *SourcePass) {
	isReported := map[Span]bool{}
	for _, use := range *addOnUsesOf(p) {
		if use.onlyBy == nil || isReported[use.onlyBy.span()] {
			continue
		}
		b, r := dhBuildOf(p), use.onlyBy
		source, build := p.Control().Stanza(b.source), "an arch-only build"
		if r.clause.field.Is("Build-Depends-Arch") {
			build = "a build of only the `Architecture: all` packages"
		}
		isReported[r.span()] = true

		finding := p.Control().Report(b.source, r.span(), "%s needs %s too, but does not install %s", build, use.describe(), usualName(r.clause.field))
		relateInRules(finding, use.word, "used here").On(use.targets...)
		if !r.clause.field.HasComments && source.Field("Build-Depends") != nil {
			fix := r.clause.removeForReview()
			fix.Title, fix.Edits = "Move to Build-Depends", []Edit{source.AppendClauses(source.Field("Build-Depends"), r.clause.String())}
			finding.Offer(fix)
		}
	}
}

// An addOnUse is an add-on that some build cannot load.
type addOnUse struct {
	*packaging.AddOn
	word packaging.Word
	// isMissing says that no build dependency brings it. Otherwise onlyBy does, and a build that needs it lacks that field.
	isMissing bool
	onlyBy    *relationAt
	targets   []int
}

func (u addOnUse) describe() string {
	if u.AddOn == &packaging.Debhelper {
		return "debhelper"
	}
	return "the add-on " + u.Name
}

func addOnUsesOf(p *SourcePass) *[]addOnUse {
	return check.Result(p, func(p *SourcePass) *[]addOnUse {
		uses := new([]addOnUse)
		b, rules := dhBuildOf(p), &p.Folder().Rules
		// With its own library path, a package may load an add-on from its source.
		if b == nil || !b.hasAllNeeds || rules.HasOwnMakefile || rules.Mentions("PERL5LIB") || rules.Mentions("PERLLIB") {
			return uses
		}

		isSeen := map[string]bool{}
		for _, c := range b.commands {
			var words []packaging.Word
			if c.Name.Text == "dh" {
				words = loadedAddOns(c)
			}
			// Without debian/compat, what is wrong is how the level is declared.
			if (c.Name.Text == "dh" || c.Name.Text == "dh_builddeb") && p.Folder().Compat != 0 {
				words = append(words, packaging.Word{Start: c.Name.Start})
			}
			for _, word := range words {
				if isSeen[word.Text] || len(isSeen) == maxAddOns {
					continue
				}
				isSeen[word.Text] = true
				if use, isAtFault := checkAddOn(p, b, c, word); isAtFault {
					*uses = append(*uses, use)
				}
			}
		}
		return uses
	})
}

// maxAddOns bounds the walks through a suite.
const maxAddOns = 50

// loadedAddOns returns the add-ons of a dh command, but for those that it may turn off again.
func loadedAddOns(c *packaging.Command) []packaging.Word {
	if slices.ContainsFunc(c.Options(), func(o packaging.Option) bool {
		return o.MayHideOptions() || o.Name == "--without" && o.Value.HasVariable()
	}) {
		return nil
	}
	isOff := map[string]bool{}
	for _, word := range c.AddOns("--without") {
		isOff[word.Text] = true
	}
	return slices.DeleteFunc(c.AddOns("--with"), func(w packaging.Word) bool { return isOff[w.Text] })
}

// checkAddOn returns the fault of the first target that has one, with all such targets. An empty word stands for debhelper.
func checkAddOn(p *SourcePass, b *dhBuild, c *packaging.Command, word packaging.Word) (use addOnUse, isAtFault bool) {
	known := packaging.LookupAddOn(word.Text)
	if word.Text == "" {
		known, word = &packaging.Debhelper, c.Name
	}
	targets := check.Input[[]*suite.Target](p)
	if len(targets) == 0 {
		return findAddOn(p, b, c, word, known, nil)
	}

	for i, target := range targets {
		var set *archive.Set
		if target.Suite != nil {
			set = target.Suite.Archive.Set
		}
		found, fails := findAddOn(p, b, c, word, known, set)
		if fails && !isAtFault {
			use, isAtFault = found, true
		}
		if fails && set != nil && found.isMissing == use.isMissing {
			use.targets = append(use.targets, i)
		}
	}
	return use, isAtFault
}

// findAddOn looks for an add-on among the build dependencies. known and set may be nil.
func findAddOn(p *SourcePass, b *dhBuild, c *packaging.Command, word packaging.Word, known *packaging.AddOn, set *archive.Set) (use addOnUse, isAtFault bool) {
	search := addOnSearch{addOn: known, set: set, holders: map[string]bool{}, isSeen: map[string]bool{}}
	if set != nil {
		for _, offer := range set.Offers(packaging.SequencePrefix + word.Text) {
			search.holders[offer.Package.Name] = true
			search.addOn = cmp.Or(search.addOn, &packaging.AddOn{Name: word.Text, Package: offer.Package.Name})
		}
	}
	if search.addOn == nil || search.addOn.Package == "" || b.has(search.addOn.Package) {
		return use, false
	}
	search.holders[search.addOn.Package] = true

	use = addOnUse{AddOn: search.addOn, word: word}
	if search.firstIn(p, b, "Build-Depends") != nil {
		return use, false
	}
	inArch := search.firstIn(p, b, "Build-Depends-Arch")
	clear(search.isSeen)
	inIndep := search.firstIn(p, b, "Build-Depends-Indep")

	switch outline := p.Control().Outline; {
	case inArch == nil && inIndep == nil:
		use.isMissing = true
	case !outline.HasArch || !outline.HasIndep:
		// A field that no build uses has its own finding.
	case inArch == nil && runsInBuild(&p.Folder().Rules, c, "-arch"):
		use.onlyBy = inIndep
	case inIndep == nil && runsInBuild(&p.Folder().Rules, c, "-indep"):
		use.onlyBy = inArch
	}
	return use, use.isMissing || use.onlyBy != nil
}

// runsInBuild reports whether a command surely runs in the build that makes binary-arch, or binary-indep.
func runsInBuild(rules *packaging.Rules, c *packaging.Command, suffix string) bool {
	makes := func(r *packaging.Recipe, target string) bool {
		return slices.ContainsFunc(r.Targets, func(w packaging.Word) bool { return w.Text == target })
	}
	return slices.ContainsFunc([]string{"clean", "build" + suffix, "binary" + suffix}, func(target string) bool {
		hasOwnRecipe := slices.ContainsFunc(rules.Recipes(), func(r *packaging.Recipe) bool { return len(r.Commands) > 0 && makes(r, target) })
		return makes(c.Recipe, target) || makes(c.Recipe, "%") && !hasOwnRecipe
	})
}

// An addOnSearch follows every alternative and provider, so it finds an add-on if any choice may install it.
type addOnSearch struct {
	addOn           *packaging.AddOn
	set             *archive.Set
	holders, isSeen map[string]bool
}

// firstIn returns a relation of a field that may bring the add-on, or nil.
func (s *addOnSearch) firstIn(p *SourcePass, b *dhBuild, field string) *relationAt {
	type step struct {
		name string
		from *relationAt
	}
	var queue []step
	for i := range b.buildNeeds {
		r := &b.buildNeeds[i]
		switch {
		case !r.clause.field.Is(field):
		case s.holders[r.Name]:
			return r
		case s.set != nil && len(s.set.Offers(r.Name)) > 0:
			queue = append(queue, step{r.Name, r})
		case s.addOn.MayComeWith(strings.ToLower(r.Name)):
			return r
		}
	}

	for ; len(queue) > 0; queue = queue[1:] {
		p.StopIfCancelled()
		for _, offer := range s.set.Offers(queue[0].name) {
			if s.holders[offer.Package.Name] {
				return queue[0].from
			}
			for _, clause := range offer.Package.Depends() {
				for _, r := range clause.Alternatives {
					if !s.isSeen[r.Name] {
						s.isSeen[r.Name] = true
						queue = append(queue, step{r.Name, queue[0].from})
					}
				}
			}
		}
	}
	return nil
}

var UnusableDhAddon = &Rule{
	Code:         "unusable-dh-addon",
	Severity:     Warning,
	Summary:      "An add-on of `dh --with` that is misspelt, or that the compat level has dropped",
	Explanation:  "dh stops. It does by itself what `systemd` did from compat level 11, and what `autotools-dev`, `dwz` and `installinitramfs` did from 12.",
	Example:      exampleDhBuild,
	ExampleFiles: map[string]string{"rules": "%:\n\tdh $@ --with systemd\n"},
	Source:       checkUnusableAddOns,
}

func checkUnusableAddOns(p *SourcePass) {
	b, count := dhBuildOf(p), 0
	if b == nil {
		return
	}
	for _, c := range b.commands {
		if c.Name.Text != "dh" {
			continue
		}
		for _, word := range loadedAddOns(c) {
			if count++; count > maxAddOns {
				return
			}
			known := packaging.LookupAddOn(word.Text)
			meant := slices.IndexFunc(packaging.AddOns, func(a packaging.AddOn) bool { return len(a.Name) > len("quilt") && isTypoFor(word.Text, a.Name) })
			switch {
			case known != nil && known.RefusedFrom != 0 && b.compat >= known.RefusedFrom:
				reportInRules(p, word, "dh refuses the add-on %s from compat level %d, where it does that work by itself; take it out", word.Text, known.RefusedFrom)
			case known == nil && meant >= 0:
				name := packaging.AddOns[meant].Name
				offerWord(reportInRules(p, word, "dh stops, since there is no add-on `%s`; did you mean `%s`?", word.Text, name), word, name)
			}
		}
	}
}

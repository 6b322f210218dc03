package rules

import (
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/internal/check"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/packaging"
	"github.com/deps-lsp/deps-lsp/internal/spelling"
)

var DhHookNeverRuns = &Rule{
	Code:     "dh-hook-never-runs",
	Severity: Warning,
	Summary:  "An override or hook in `debian/rules` that dh never runs",
	Explanation: "Its name is misspelt, its helper is not in the sequence at this compat level and with these add-ons, or it ends in `-arch` or `-indep` beside one that does not. " +
		"What it would do is left undone, and its substvars stay empty. " +
		"An empty override for a helper that does not run is left alone, and so is a target that the makefile uses itself. " +
		"It is a hint where the helper is long gone or turned off with `--without`, or another override does the same work.",
	Example:      exampleDhBuild,
	ExampleFiles: map[string]string{"rules": exampleDhRules + "\noverride_dh_autotest:\n"},
	Source:       checkHooks,
}

func checkHooks(p *SourcePass) {
	b, rules := dhBuildOf(p), &p.Folder().Rules
	if b == nil || !rules.RunsDh || rules.HasOwnMakefile {
		return
	}

	checkHooksInSequence(p, b)
	isSeen := map[string]bool{}
	for _, recipe := range rules.Recipes() {
		for _, target := range recipe.Targets {
			h, isHook := packaging.ParseHook(target)
			h.Recipe = recipe
			if isHook && b.sequence.Has(h.Helper) || b.usedTargets[target.Text] || strings.ContainsAny(target.Text, "$%/") || recipe.Conditional {
				continue
			}
			if isSeen[target.Text] || len(isSeen) == maxGuesses {
				continue
			}
			isSeen[target.Text] = true
			if _, isKnown := b.meantHooks[target.Text]; !isKnown {
				b.meantHooks[target.Text] = b.meantHook(target.Text)
			}

			// A mark in front of a name is how some turn an override off.
			if meant := b.meantHooks[target.Text]; meant != "" && !strings.HasSuffix(target.Text, meant) {
				finding := reportInRules(p, target, "dh never runs `%s`; did you mean `%s`?", target.Text, meant)
				if !rules.Mentions(meant) {
					offerWord(finding, target, meant)
				}
			} else if isHook && b.sequence.Complete && rules.ShowsAddOns && b.hasAllNeeds && len(recipe.Commands)+len(recipe.Prerequisites) > 0 {
				reportHookOutOfSequence(p, b, h)
			}
		}
	}
}

// firstCompatWithHooks is the level from which dh accepts execute_before_ and execute_after_.
const firstCompatWithHooks = 10

func checkHooksInSequence(p *SourcePass, b *dhBuild) {
	rules := &p.Folder().Rules
	runsDhOnce := len(slices.DeleteFunc(slices.Clone(rules.Commands()), func(c *packaging.Command) bool { return c.Name.Text != "dh" })) == 1
	hooks := slices.DeleteFunc(rules.Hooks(), func(h packaging.Hook) bool { return h.Recipe.Conditional || !b.sequence.Has(h.Helper) })
	hooks = hooks[:min(len(hooks), maxGuesses)]
	byTarget := map[string]packaging.Hook{}
	for _, h := range hooks {
		byTarget[h.Target.Text] = h
	}

	for _, h := range hooks {
		general, isShadowed := byTarget[h.Prefix+h.Helper]
		switch addOn := b.turnedOff[h.Helper]; {
		case addOn != "":
			if len(h.Recipe.Commands) > 0 && !b.usedTargets[h.Target.Text] && runsDhOnce && !slices.Contains(rules.AddOns, addOn) {
				reportInRules(p, h.Target, "dh never runs `%s`, since it has `--without %s`", h.Target.Text, addOn).As(Hint)
			}
		case h.Prefix != "override_" && b.compat != 0 && b.compat < firstCompatWithHooks && len(h.Recipe.Commands) > 0:
			reportInRules(p, h.Target, "dh stops at this hook, since hooks need compat level %d, and the level is %d", firstCompatWithHooks, b.compat)
		case isShadowed && h.Suffix != "" && !b.usedTargets[h.Target.Text]:
			finding := reportInRules(p, h.Target, "dh never runs `%s`, since `%s` takes all the packages first", h.Target.Text, general.Target.Text)
			relateInRules(finding, general.Target, "run in its place")
			if len(h.Recipe.Commands) == 0 || slices.EqualFunc(h.Recipe.Commands, general.Recipe.Commands, isSameCommand) {
				finding.As(Hint)
			}
		}
	}
}

func isSameCommand(a, b *packaging.Command) bool {
	return a.Name.Text == b.Name.Text && slices.EqualFunc(a.Arguments, b.Arguments, func(x, y packaging.Word) bool { return x.Text == y.Text })
}

// meantHook returns the hook that a target is a misspelling of, or "".
func (b *dhBuild) meantHook(target string) string {
	const shortest, longest = len("overide_dh_ucf"), 80
	if len(target) < shortest || len(target) > longest {
		return ""
	}
	name, suffix := strings.ToLower(target), ""
	for _, end := range []string{"arch", "indep"} {
		if rest, found := strings.CutSuffix(strings.ReplaceAll(name, "-", "_"), "_"+end); found {
			name, suffix = rest, "-"+end
		}
	}

	// A helper of another name is no misspelling, though it may be near one.
	if h, isHook := packaging.ParseHook(packaging.Word{Text: target}); isHook && (packaging.IsOwnCommand(h.Helper) || packaging.AddOnWith(h.Helper) != nil) {
		return ""
	}
	fold := strings.NewReplacer("_", "", "-", "").Replace
	name = fold(name)
	meant, fewest := "", 2
	for _, prefix := range packaging.HookPrefixes {
		for _, helper := range b.sequence.Helpers {
			hook := fold(prefix + helper)
			distance := spelling.Distance(name, hook)
			if name == strings.Replace(hook, "dh", "", 1) || name == strings.Replace(hook, "dhauto", "dh", 1) && isBuildStep(helper) {
				distance = 0
			}
			// dh_python2 was a helper of its own.
			if distance < fewest && (distance == 0 || withoutVersion(name) != withoutVersion(hook)) {
				meant, fewest = prefix+helper+suffix, distance
			}
		}
	}
	return meant
}

// isBuildStep reports whether a helper's name, without its "auto_", is that of no other helper.
func isBuildStep(helper string) bool {
	return helper == "dh_auto_configure" || helper == "dh_auto_build" || helper == "dh_auto_test"
}

func reportHookOutOfSequence(p *SourcePass, b *dhBuild, h packaging.Hook) {
	rules, addOn := &p.Folder().Rules, packaging.AddOnWith(h.Helper)
	// A makefile for several releases has an override for each of the helpers that install units.
	hasTwin := strings.HasPrefix(h.Helper, "dh_systemd_") && rules.Mentions("override_dh_installsystemd") ||
		h.Helper == "dh_installsystemd" && rules.Mentions("override_dh_systemd")

	var finding *Finding
	switch first := packaging.FirstLevelOf(h.Helper); {
	case addOn != nil && addOn.HasSequencePackage:
		reportHookWithoutAddOn(p, b, h, addOn)
		return
	case strings.HasPrefix(h.Helper, "dh_systemd_") && b.compat > first:
		finding = reportInRules(p, h.Target, "dh never runs `%s`, since dh_installsystemd has replaced %s at compat level %d", h.Target.Text, h.Helper, b.compat)
	case b.compat < first:
		finding = reportInRules(p, h.Target, "dh never runs `%s`, since %s is in the sequence from compat level %d, and the level is %d", h.Target.Text, h.Helper, first, b.compat)
	case addOn != nil && addOn.RefusedFrom == 0:
		finding = reportInRules(p, h.Target, "dh never runs `%s` without `--with %s`", h.Target.Text, addOn.Name)
	case !packaging.IsOwnCommand(h.Helper) && b.hasOtherAddOns:
		return // A derivative's add-on may have more commands than Debian's.
	default:
		finding = reportInRules(p, h.Target, "dh never runs `%s`, since %s is not in the sequence", h.Target.Text, h.Helper).As(Hint)
	}
	if hasTwin {
		finding.As(Hint)
	}
}

// reportHookWithoutAddOn reports at a substvar that stays empty, if there is one.
func reportHookWithoutAddOn(p *SourcePass, b *dhBuild, h packaging.Hook, addOn *packaging.AddOn) {
	file, pkg := p.Control(), packaging.SequencePrefix+addOn.Name
	source := file.Stanza(b.source)
	edit := source.AddClause("Build-Depends", pkg, control.ListStyleOf(source))
	runsAnyway := slices.ContainsFunc(p.Folder().Rules.Commands(), func(c *packaging.Command) bool { return c.Name.Text == h.Helper && c.Recipe != h.Recipe })

	if index, span, name := b.findSubstvar(file, addOn.Name+":"); name != "" && !runsAnyway && !p.Folder().Rules.Mentions(name) {
		edit.Span = file.Rebase(edit.Span, b.source, index)
		finding := file.Report(index, span, "${%s} is empty, since dh never runs `%s` without the add-on %s; add %s to the build dependencies", name, h.Target.Text, addOn.Name, pkg)
		relateInRules(finding, h.Target, "never run").EditorFix("Add "+pkg, edit)
		return
	}
	change := check.FileChange{Path: check.ControlPath, Edits: file.EditsInFile(b.source, edit)}
	reportInRules(p, h.Target, "dh never runs `%s` without the add-on %s; add %s to the build dependencies", h.Target.Text, addOn.Name, pkg).
		Offer(Fix{Title: "Add " + pkg, EditorOnly: true, Elsewhere: []check.FileChange{change}})
}

// findSubstvar returns the first substvar of a binary package that has a prefix. Its name is empty if there is none.
func (b *dhBuild) findSubstvar(file *FilePass, prefix string) (stanza int, span Span, name string) {
	for _, pkg := range b.packages {
		s := file.Stanza(b.stanzaOf[pkg])
		for i := range s.Fields {
			for span, name := range substvarsIn(&s.Fields[i]) {
				if strings.HasPrefix(name, prefix) {
					return b.stanzaOf[pkg], span, name
				}
			}
		}
	}
	return 0, Span{}, ""
}

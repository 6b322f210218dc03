package complete

import (
	"slices"
	"strconv"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/control"
	"github.com/deps-lsp/deps-lsp/internal/deb822"
	"github.com/deps-lsp/deps-lsp/internal/logic"
	"github.com/deps-lsp/deps-lsp/internal/markup"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
	"github.com/deps-lsp/deps-lsp/internal/placeholder"
	"github.com/deps-lsp/deps-lsp/internal/slicesx"
	"github.com/deps-lsp/deps-lsp/version"
)

// typedRelation returns the relation that the cursor is in, up to the cursor and without comments.
func (c *completer) typedRelation() string {
	var typed strings.Builder
	first := true
	for line := range strings.Lines(c.Text[min(c.Field.Colon+1, c.Offset):c.Offset]) {
		if first || line[0] != '#' {
			if separator := strings.LastIndexAny(line, ",|"); separator >= 0 {
				typed.Reset()
				line = line[separator+1:]
			}
			if !first && startsRelation(typed.String(), line) {
				typed.Reset()
			}
			typed.WriteString(line)
		}
		first = false
	}
	return strings.TrimLeft(typed.String(), " \t\r\n")
}

// startsRelation reports whether a line starts a new relation, though the one above it has no comma.
func startsRelation(above, line string) bool {
	isOpen := strings.Count(above, "(") > strings.Count(above, ")") || strings.Count(above, "[") > strings.Count(above, "]") ||
		strings.LastIndexByte(above, '<') > strings.LastIndexAny(above, ">)")
	return !isOpen && strings.IndexAny(strings.TrimLeft(line, " \t"), "([<") != 0
}

func (c *completer) inRelations() {
	typed := c.typedRelation()
	nameEnd := strings.IndexAny(typed, " \t\r\n([<")
	name, _, qualified := strings.Cut(typed, ":")
	switch {
	case strings.LastIndexByte(typed, '(') > strings.LastIndexByte(typed, ')'):
		c.constraint(name[:min(len(name), nameEnd)], typed[strings.LastIndexByte(typed, '(')+1:])
	case strings.LastIndexByte(typed, '[') > strings.LastIndexByte(typed, ']'):
		c.replaceWord("[!")
		c.arches(true, strings.Fields(typed[strings.LastIndexByte(typed, '[')+1:len(typed)-(c.Offset-c.replaced.Start)]))
	case strings.LastIndexByte(typed, '<') > strings.LastIndexAny(typed, ">)"):
		c.profiles(true)
	case nameEnd >= 0:
	case qualified && !placeholder.In(typed):
		c.replaceWord(":")
		c.qualifiers()
	default:
		c.packages()
	}
}

var operatorMeanings = [...]string{
	version.GreaterEqual: "this version or later", version.Greater: "later than this version", version.Equal: "exactly this version",
	version.Less: "earlier than this version", version.LessEqual: "this version or earlier",
}

func (c *completer) constraint(name, typed string) {
	if typed = strings.TrimLeft(typed, " \t"); strings.Trim(typed, "<>=") != "" {
		c.replaceWord("(<>=")
		c.versions(name)
		return
	}
	c.replaceWord("(")
	c.wordEnd = len(c.Text) - len(strings.TrimLeft(c.Text[c.Offset:], "<>="))
	rest := c.Text[c.wordEnd:deb822.LineEnd(c.Text, c.wordEnd)]
	hasVersion := strings.IndexAny(strings.TrimLeft(rest, " \t")+")", "),|") > 0
	relation := c.Field.Spec.Relation
	operators := []version.Op{version.GreaterEqual, version.Less, version.Equal, version.Greater, version.LessEqual}
	if relation.Reading == logic.Exact || name == "debhelper-compat" {
		operators = []version.Op{version.Equal}
	} else if relation.Reading == logic.Union {
		operators[0], operators[1] = operators[1], operators[0]
	}
	for _, op := range operators {
		c.offer(Item{
			Kind: OperatorItem, Label: op.String(), Text: op.String() + phrase.If(!hasVersion || deb822.Indent(rest) == "", " "),
			Detail: operatorMeanings[op], Continues: !hasVersion,
		})
	}
}

// offerAvailable puts the version without its Debian revision first, since backports meet such a bound too.
func (c *completer) offerAvailable(v version.Version, where string) {
	if epoch, upstream, revision := v.Split(); revision != "" {
		c.offerVersion(version.Version(phrase.If(epoch != "", epoch+":")+upstream), "upstream version "+where)
	}
	c.offerVersion(v, where)
}

func (c *completer) offerVersion(v version.Version, detail string) {
	if _, err := version.Parse(string(v)); err == nil {
		c.offer(Item{Kind: ValueItem, Label: string(v), Detail: detail})
	}
}

func (c *completer) versions(name string) {
	if name == "debhelper-compat" {
		for level := control.HighestStableCompat; level >= control.LowestCurrentCompat; level-- {
			c.offerVersion(version.Version(strconv.Itoa(level)), "a stable compat level")
		}
		return
	}
	if c.File.Source.Outline.Binary(name) != nil || c.Field.Is("Provides") {
		c.substvars(true, false)
		c.offerVersion(c.File.Folder.BinaryVersion(), "in debian/changelog")
	}
	c.versionsInNeighbours(name)
	if s := c.File.Suite(); s != nil {
		c.versionsInSuite(s, name)
		return
	}

	known, _ := c.File.Packages.Lookup(name)
	for _, v := range known.Available {
		c.offerAvailable(v, "in this machine's lists")
	}
	c.offerVersion(known.Installed, "installed")
	for _, provider := range known.Providers {
		c.offerVersion(provider.Version, "provided by "+provider.Name)
	}
}

func (c *completer) qualifiers() {
	c.offer(Item{Kind: ValueItem, Label: "any", Detail: "from any architecture, if the package is Multi-Arch: allowed"})
	if options := c.Field.Spec.Relation.Options; options.Build || options.Tests {
		c.offer(Item{Kind: ValueItem, Label: "native", Detail: "from the architecture of the machine that builds"})
	}
	c.arches(false, nil)
}

// arches takes the terms of the list so far. A list has "!" on all of its terms or on none.
func (c *completer) arches(wildcards bool, others []string) {
	negation := phrase.If(slices.ContainsFunc(others, control.IsNegated) && !slices.Contains(others, "!"), "!")
	names := slicesx.Map(control.CommonArches(), func(a arch.Arch) string { return a.Name })
	if wildcards {
		names = slices.Concat(control.CommonWildcards()[:1], names, control.CommonWildcards()[1:])
	}
	for _, name := range slices.Concat(c.File.Folder.Vendor.Arches, names) {
		if (wildcards || !arch.IsWildcard(name)) && !slices.Contains(others, name) && !slices.Contains(others, "!"+name) {
			c.offer(Item{Kind: ValueItem, Label: name, Text: negation + name, Detail: c.File.DescribeArch(name)})
		}
	}
}

// profiles offers whole groups if the cursor is not yet in one.
func (c *completer) profiles(inGroup bool) {
	if inGroup {
		c.replaceWord("<!")
	} else {
		c.replaceWord(">")
	}
	negated := c.replaced.Start > 0 && c.Text[c.replaced.Start-1] == '!'
	_, profiles := c.File.TargetNames()
	isUnknown := func(name string) bool {
		return !control.IsKnownProfile(name) && !c.File.Folder.DefinesProfile(name)
	}
	for _, name := range slices.DeleteFunc(profiles, isUnknown) {
		item := Item{Kind: ValueItem, Label: name, Detail: name + " " + c.File.DescribeProfile(name)}
		if !inGroup {
			item.Label = "<!" + name + ">"
		} else if !negated {
			c.offer(Item{Kind: ValueItem, Label: "!" + name, Detail: "unless " + name + " is set"})
		}
		c.offer(item)
	}
}

// substvars offers those that suit the field and then, if asked, the others of that sort.
func (c *completer) substvars(forVersion, others bool) {
	if c.Role != control.Binary {
		return
	}
	if others {
		c.substvarsOfRules()
	}
	for _, usual := range []bool{true, false} {
		for _, variable := range control.Substvars {
			text := "${" + variable.Name + "}"
			suits := forVersion || slices.Contains(variable.Fields, c.Field.Spec.Name)
			fits := variable.IsVersion == forVersion || !c.Field.IsRelation()
			if variable.Obsolete == "" && fits && suits == usual && (usual || others) && (forVersion || !strings.Contains(c.Field.Value, text)) {
				c.offer(Item{Kind: VariableItem, Label: text, Doc: markup.Prose(variable.Doc)})
			}
		}
	}
}

func (c *completer) substvarsOfRules() {
	for _, variable := range c.File.Folder.Rules.Substvars {
		if control.LookupSubstvar(variable.Name) == nil {
			c.offer(Item{Kind: VariableItem, Label: "${" + variable.Name + "}", Detail: "set in debian/rules"})
		}
	}
}

package cli

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/rich"
	"github.com/deps-lsp/deps-lsp/internal/printable"
	"github.com/deps-lsp/deps-lsp/internal/project"
)

type evalCommand struct {
	Arch      []string `long:"arch" value-name:"ARCH" description:"The host architecture (default: this machine's)"`
	Profiles  []string `long:"profiles" value-name:"P,Q" description:"The build profiles that are set"`
	Installed string   `long:"installed" value-name:"STATUS-FILE" description:"List what the packages in this dpkg status file leave unmet, and exit 1 if anything"`
	From      string   `long:"from" value-name:"DIALECT" description:"Read an expression of dpkg-extended, rpm, gentoo or profiles-2013"`
	Features  []string `long:"feature" value-name:"ARCH:FEATURE" description:"With --from, a processor feature that is present"`
	projectFlags
	Args struct {
		Subject string `positional-arg-name:"RELATIONS|PATH" description:"Relations, a control file, a folder to search, or - for standard input"`
	} `positional-args:"yes" required:"yes"`

	resolver *resolver
	// world is that of the file or the relations at hand.
	world deps.World
	// facts is nil without --installed.
	facts *deps.Facts
}

func (c *evalCommand) run() (exitCode, error) {
	c.resolver = newResolver(project.Settings{Arch: lastOf("--arch", c.Arch, ""), Profiles: splitCommas(c.Profiles)})
	if err := c.readFacts(); err != nil {
		return couldNotRun, err
	}
	subject := c.Args.Subject
	if c.From == "" && len(c.Features) == 0 && subject != standardInput && isPath(subject) {
		return c.evalPath()
	}

	// Relations in an argument have the same project file as standard input.
	stdin, err := c.sources([]string{standardInput}, false)
	if err == nil {
		err = c.useProject(stdin[0].project)
	}
	if err != nil {
		return couldNotRun, err
	}

	switch {
	case c.From != "":
		return c.evalExpression()
	case len(c.Features) > 0:
		return couldNotRun, errors.New("--feature needs --from, since Debian's relations have no features")
	case subject == standardInput:
		file, err := readFile(stdin[0])
		if err != nil {
			return couldNotRun, err
		}
		if _, err := deps.Parse(file.Text(), deps.Options{Tests: true}); err != nil && startsWithKnownField(file.Document) {
			return c.evalFile(file)
		}
		subject = strings.TrimSpace(file.Text())
	}

	list, err := parseRelations(subject, false)
	if err != nil {
		return couldNotRun, err
	}
	if c.facts != nil {
		return c.printUnmet("dependencies", analysis.Requirements{Depends: list})
	}
	printf("%s\n", printable.Escape(list.Reduce(c.world).String()))
	return clean, nil
}

// isPath takes a bare name for a folder only if it holds a source package, since packages and folders often share one.
func isPath(argument string) bool {
	for _, file := range []string{argument, filepath.Join(argument, "control"), filepath.Join(argument, "debian", "control")} {
		if info, err := os.Stat(file); err == nil && !info.IsDir() && argument != "" {
			return true
		}
	}
	return argument == "." || argument == ".." || strings.ContainsAny(argument, `/\`)
}

func (c *evalCommand) useProject(file *project.File) (err error) {
	choice, err := c.resolver.choose(source{project: file})
	c.world = choice.World
	if c.facts != nil {
		c.facts.HostArch = c.world.Arch
	}
	return err
}

func (c *evalCommand) readFacts() error {
	if c.Installed == "" {
		return nil
	}
	in, err := openInput(source{path: c.Installed, fromStdin: c.Installed == standardInput})
	if err != nil {
		return err
	}
	defer in.close()
	if c.facts, err = analysis.ReadStatus(in); err != nil {
		return fileError(c.Installed, "read", err)
	}
	return nil
}

// evalExpression prints the truth of an expression or, if that depends on what is installed, what it asks for.
func (c *evalCommand) evalExpression() (exitCode, error) {
	text, err := argumentText(c.Args.Subject)
	if err != nil {
		return couldNotRun, err
	}
	expr, err := parseExpression(c.From, text)
	if err != nil {
		return couldNotRun, err
	}

	features := splitCommas(c.Features)
	if i := slices.IndexFunc(features, func(feature string) bool { return !strings.Contains(feature, ":") }); i >= 0 {
		return couldNotRun, fmt.Errorf("--feature takes an architecture and a feature, as in i386:sse2, not %q", features[i])
	}

	hasFeature := func(arch, feature string) bool { return slices.Contains(features, arch+":"+feature) }
	truth := expr.Compile().Evaluate(rich.Env{World: c.world, Facts: c.facts, HasFeature: hasFeature})
	if truth == deps.Unknown && c.facts == nil {
		if t, err := analysis.Translate(expr, analysis.TranslateOptions{Text: text}); err == nil {
			t.Relations, t.Conflicts = t.Relations.Reduce(c.world), t.Conflicts.Reduce(c.world)
			printTranslation(t)
			return clean, nil
		}
		defer remark("It depends on what is installed, which --installed tells.")
	}
	printf("%s\n", truth)
	if truth == deps.False {
		return problemsFound, nil
	}
	return clean, nil
}

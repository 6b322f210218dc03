package lsp

import (
	"cmp"
	"fmt"
	"net/url"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/internal/project"
	"github.com/deps-lsp/deps-lsp/internal/workspace"
)

// A configuration is the user's pick, over the editor's settings, over the project file of one document.
type configuration struct {
	// Settings always have the main architecture.
	project.Settings
	// choice comes from the settings and the text of the changelog.
	choice    workspace.TargetChoice
	changelog string
	// isDefaultSuite says that nobody has chosen a suite, so that the changelog's is used if it is there.
	isDefaultSuite bool
	// suite and oldestSuite are never nil. Documents that choose the same lists share them.
	suite, oldestSuite *watchedSuite
	// folder is the project's, for which a pick holds.
	folder string
	// frozen is empty, or says why the file must not be formatted or fixed as a whole.
	frozen string
}

func (c *configuration) hasSuite() bool {
	return c.suite.targets != nil || c.oldestSuite.targets != nil
}

func (s *server) settingsOver(file *project.File, folder string) project.Settings {
	return s.settings.picks[folder].Over(s.settings.Over(file.Settings))
}

func (s *server) configurationOf(file *project.File, path, changelog string) configuration {
	c := configuration{folder: s.projectFolder(file, path), changelog: changelog}
	c.Settings = s.settingsOver(file, c.folder)

	switch {
	case file.Excludes(path):
		c.frozen, c.Suite, c.EachSuite, c.OldestSuite = file.Path+" excludes it", []string{}, nil, nil
		for _, rule := range analysis.Rules() {
			c.Rules[rule.Code] = analysis.Off
		}
	case file.Has(project.Mistaken):
		c.frozen = describeProblem(file)
	}

	if c.isDefaultSuite = c.Suite == nil && len(c.EachSuite) == 0; c.isDefaultSuite {
		c.Suite = []string{project.AutoSuite}
	}
	c.choice = workspace.ChooseTargets(c.Settings, changelog)
	if c.isDefaultSuite && c.choice.Distribution == "" {
		c.Suite = nil
		c.choice = workspace.ChooseTargets(c.Settings, changelog)
	}

	c.Arch = c.choice.World.Arch
	c.suite, c.oldestSuite = s.watchedSuite(c.choice), s.watchedSuite(c.choice.Oldest())
	return c
}

// projectFolder returns the folder that has the project file, or else the root of the source package.
func (s *server) projectFolder(file *project.File, path string) string {
	if !filepath.IsAbs(path) {
		return filepath.Clean(s.root)
	}
	folder := filepath.Dir(cmp.Or(file.Path, path))
	if parent := filepath.Dir(folder); filepath.Base(folder) == "tests" && filepath.Base(parent) == "debian" {
		folder = parent
	}
	if strings.EqualFold(filepath.Base(folder), "debian") {
		folder = filepath.Dir(folder)
	}
	return folder
}

// rootProject returns the project file of the workspace's own source package.
func (s *server) rootProject() *project.File {
	if s.root == "" {
		return &project.File{}
	}
	return &workspace.FindProject(filepath.Join(s.root, "debian")).File
}

func (d *document) findProject() {
	if d.project = (&workspace.Project{}); d.onDisk {
		d.project = workspace.FindProject(filepath.Dir(d.path))
	}
}

// configureDocument reports whether the configuration of d has changed.
func (s *server) configureDocument(d *document) bool {
	old := d.config
	d.config = s.configurationOf(&d.project.File, d.path, d.context.Files["changelog"])
	if reflect.DeepEqual(old.Settings, d.config.Settings) && old.suite == d.config.suite && old.oldestSuite == d.config.oldestSuite {
		return false
	}
	d.invalidate()
	return true
}

// followChangelog is for after a change to the files around d, since the changelog may name another suite.
func (s *server) followChangelog(d *document) {
	if d.config.changelog == d.context.Files["changelog"] {
		return
	}
	s.later(func() {
		if s.documents[d.uri] == d && s.configureDocument(d) {
			s.dropUnusedSuites()
			s.refreshViews()
		}
	})
}

// rereadProjects follows the changes to the project files of the open documents.
func (s *server) rereadProjects() {
	anyStale := false
	for _, d := range s.documents {
		if d.project.IsStale() {
			d.findProject()
			anyStale = true
		}
	}
	if anyStale {
		if s.reconfigure() {
			s.refreshViews()
		} else {
			s.targetsChanged() // The file's problems, or what overrides it, may have changed.
		}
		s.reportProjects()
	}
}

// reconfigure follows a change of the editor's settings or of a project file.
func (s *server) reconfigure() (changed bool) {
	for _, d := range s.documents {
		changed = s.configureDocument(d) || changed
	}
	s.dropUnusedSuites()
	return changed
}

// refreshViews has the client ask again for all that depends on the target.
func (s *server) refreshViews() {
	s.targetsChanged()
	if s.client.Workspace.SemanticTokens.RefreshSupport {
		s.ask("workspace/semanticTokens/refresh", nil)
	}
	if s.client.Workspace.InlayHint.RefreshSupport {
		s.ask("workspace/inlayHint/refresh", nil)
	}
}

// reportProjects publishes the problems of the project files that are in use, and withdraws the others.
func (s *server) reportProjects() {
	current := map[string][]project.Problem{}
	for _, d := range s.documents {
		file := &d.project.File
		if file.Problems == nil || current[file.Path] != nil {
			continue
		}
		current[file.Path] = file.Problems
		if !slices.Equal(file.Problems, s.projectProblems[file.Path]) {
			s.publishProblems(file.Path, file.Problems)
			// The file may not be open, and then some editors show none of its diagnostics.
			s.offer(openProjectCommand, d, "%s%s", describeProblem(file), consequenceOfProblems(file))
		}
	}

	for path := range s.projectProblems {
		if current[path] == nil {
			s.publishProblems(path, nil)
		}
	}
	s.projectProblems = current
}

// worstProblem is for a file that has problems.
func worstProblem(file *project.File) project.Problem {
	return slices.MaxFunc(file.Problems, func(a, b project.Problem) int { return cmp.Compare(a.Level, b.Level) })
}

func describeProblem(file *project.File) string {
	worst := worstProblem(file)
	return fmt.Sprintf("%s:%d: %s", file.Path, worst.Line, worst.Message)
}

func consequenceOfProblems(file *project.File) string {
	understood := file.Settings
	understood.Folder = ""
	switch {
	case !file.Has(project.Mistaken):
		return ""
	case file.Has(project.Invalid) && reflect.ValueOf(understood).IsZero():
		return " (until this is corrected, the file sets no suite, target or rule, and formatting and Fix All are off)"
	}
	return " (until this is corrected, that setting is ignored, and formatting and Fix All are off)"
}

func (s *server) publishProblems(path string, problems []project.Problem) {
	diagnostics := []protocol.Diagnostic{}
	for _, problem := range problems[:min(len(problems), maxPublished)] {
		severity := protocol.DiagnosticSeverityWarning
		if problem.Level == project.Invalid {
			severity = protocol.DiagnosticSeverityError
		}
		line := protocol.UInteger(problem.Line - 1)
		diagnostics = append(diagnostics, protocol.Diagnostic{
			Range:    protocol.Range{Start: protocol.Position{Line: line}, End: protocol.Position{Line: line + 1}},
			Severity: &severity, Source: new("deps-lsp"), Message: problem.Message,
		})
	}

	// On Windows the path of a URI has a slash before the drive.
	address := url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/")}
	s.check(s.conn.Notify(s.running, protocol.ServerTextDocumentPublishDiagnostics, protocol.PublishDiagnosticsParams{URI: address.String(), Diagnostics: diagnostics}))
}

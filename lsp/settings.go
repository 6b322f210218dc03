package lsp

import (
	"encoding/json"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/project"
)

const sectionName = "depsLsp"

var settingNames = []string{
	"hostArch", "eachArch", "buildProfiles", "buildArch", "suite", "eachSuite", "oldestSuite", "rules", "aptIndex", "versionHints", "picks",
}

// A section is settings as a client sends them.
type section map[string]json.RawMessage

// sectionOf takes the settings with or without their section's name around them. It returns nil for anything else.
func sectionOf(raw json.RawMessage) section {
	var members section
	if json.Unmarshal(raw, &members) != nil {
		return nil
	}
	if inner, wrapped := members[sectionName]; wrapped {
		return sectionOf(inner)
	}
	return members
}

// settings are the initialization options, under the latest configuration.
type settings struct {
	initial, latest section
	// generation tells a pulled configuration that a later one has overtaken it.
	generation int
	effective
}

type effective struct {
	// Settings have only what the user has set, since the project file gives the rest.
	project.Settings
	// picks are what the user has chosen for one project, by its folder. They win over Settings.
	picks    map[string]project.Settings
	aptIndex bool
	// versionHints shows the version in the suite beside a name.
	versionHints bool
	// problems name the values that were not understood, or look like typos.
	problems []string
}

// A stringList is given as one string or as a list. Empty strings are left out, and one
// alone sets nothing.
type stringList []string

func (l *stringList) UnmarshalJSON(data []byte) error {
	list := make([]string, 1)
	if string(data) == `""` {
		return nil
	}
	if json.Unmarshal(data, &list[0]) != nil {
		if err := json.Unmarshal(data, &list); err != nil {
			return err
		}
	}
	*l = slices.DeleteFunc(list, func(item string) bool { return item == "" })
	return nil
}

// suiteGroups are given as a list. Each item is a list of suites that count as one, or their names joined by "+".
type suiteGroups [][]string

func (g *suiteGroups) UnmarshalJSON(data []byte) error {
	var items []json.RawMessage
	if err := json.Unmarshal(data, &items); err != nil {
		return err
	}

	groups := suiteGroups{}
	for _, item := range items {
		var group stringList
		if err := json.Unmarshal(item, &group); err != nil {
			return err
		}
		if len(group) > 0 && item[0] == '"' {
			group = project.SuiteGroup(group[0])
		}
		if len(group) > 0 {
			groups = append(groups, group)
		}
	}
	*g = groups
	return nil
}

// read takes a setting from the first layer that has it.
func (e *effective) read(layers []section, name, expected string, into any) {
	for _, layer := range layers {
		if raw := layer[name]; raw != nil && string(raw) != "null" {
			// Lua has one empty table for both a list and an object.
			if string(raw) == "{}" {
				raw = json.RawMessage("[]")
			}
			if json.Unmarshal(raw, into) != nil && string(raw) != "[]" {
				e.problems = append(e.problems, fmt.Sprintf("%s must be %s", name, expected))
			}
			return
		}
	}
}

// readTarget reads the settings that a pick may have too.
func (e *effective) readTarget(layers []section, vendor func() analysis.Vendor) (target project.Settings) {
	e.read(layers, "hostArch", "a string", &target.Arch)
	e.read(layers, "buildProfiles", "a list of strings", &target.Profiles)
	e.read(layers, "buildArch", "a string", &target.BuildArch)
	e.read(layers, "suite", "a string or a list of strings", (*stringList)(&target.Suite))
	e.read(layers, "eachSuite", "a list of suites", (*suiteGroups)(&target.EachSuite))
	e.read(layers, "eachArch", "a list of strings", (*stringList)(&target.EachArch))
	e.read(layers, "oldestSuite", "a string or a list of strings", (*stringList)(&target.OldestSuite))

	target.Arch, target.BuildArch = e.checkArch("hostArch", target.Arch, vendor), e.checkArch("buildArch", target.BuildArch, vendor)
	if target.EachArch != nil {
		terms := strings.Fields(strings.ReplaceAll(strings.Join(target.EachArch, " "), ",", " "))
		target.EachArch = slices.DeleteFunc(terms, func(term string) bool { return !e.checkArchTerm(term, vendor) })
	}
	if target.Profiles != nil {
		target.Profiles = strings.Fields(strings.Join(target.Profiles, " "))
	}
	return target
}

func (s *settings) resolve(vendor func() analysis.Vendor) effective {
	layers := []section{s.latest, s.initial}
	e := effective{aptIndex: true, versionHints: true, picks: map[string]project.Settings{}}
	e.Settings = e.readTarget(layers, vendor)
	e.read(layers, "aptIndex", "true or false", &e.aptIndex)
	e.read(layers, "versionHints", "true or false", &e.versionHints)

	var picks map[string]section
	e.read(layers, "picks", "an object from folders to settings", &picks)
	for folder, pick := range picks {
		// A pick may name an architecture of a project that is not open, so it gets no complaint.
		e.picks[filepath.Clean(folder)] = new(effective).readTarget([]section{pick}, vendor)
	}

	var levels map[string]string
	e.read(layers, "rules", "an object from codes to severities", &levels)
	e.Rules = map[string]analysis.Severity{}
	for _, code := range slices.Sorted(maps.Keys(levels)) {
		_, codeErr := analysis.LookupRule(code)
		switch severity, err := analysis.ParseSeverity(levels[code]); {
		case codeErr != nil:
			e.problems = append(e.problems, fmt.Sprintf("rules: no rule has the code %q", code))
		case err != nil:
			e.problems = append(e.problems, "rules: "+err.Error())
		default:
			e.Rules[code] = severity
		}
	}
	return e
}

// checkArch returns "" in place of a name that nothing can be built for.
func (e *effective) checkArch(setting, name string, vendor func() analysis.Vendor) string {
	if _, known := arch.Lookup(name); known || name == "" {
		return name
	}
	unknown, err := analysis.CheckTarget(deps.World{Arch: name}, vendor())
	if err != nil {
		e.problems = append(e.problems, setting+": "+err.Error())
		return ""
	}
	// An unknown name that is like no known one may be a vendor's port.
	if len(unknown) > 0 && unknown[0].Nearest != "" {
		e.problems = append(e.problems, setting+": "+unknown[0].Message)
	}
	return name
}

// checkArchTerm reports whether an item of eachArch can be used.
func (e *effective) checkArchTerm(term string, vendor func() analysis.Vendor) bool {
	if err := project.CheckArchTerm(term); err != nil {
		e.problems = append(e.problems, "eachArch: "+err.Error())
		return false
	}
	name := strings.TrimPrefix(term, "!")
	return arch.IsWildcard(name) || e.checkArch("eachArch", name, vendor) != ""
}

// applySettings reports whether they changed.
func (s *server) applySettings() bool {
	old := s.settings.effective
	s.settings.effective = s.settings.resolve(s.vendorsInUse)
	if problems := s.settings.problems; problems != nil && !slices.Equal(problems, old.problems) {
		s.tell("in the settings, %s", strings.Join(problems, "; "))
	}
	if old.aptIndex != s.settings.aptIndex {
		for _, d := range s.documents {
			d.invalidate()
		}
	}
	s.reconfigure()
	return !reflect.DeepEqual(old, s.settings.effective)
}

// vendorsInUse joins the architectures of the project files, since the settings are for them all.
func (s *server) vendorsInUse() analysis.Vendor {
	arches := s.rootProject().Vendor.Arches
	for _, d := range s.documents {
		arches = append(arches, d.project.Vendor.Arches...)
	}
	return analysis.Vendor{Arches: arches}
}

func (s *server) configure(latest section) {
	s.settings.latest = latest
	if s.applySettings() {
		s.refreshViews()
	}
}

// ask sends a request whose answer does not matter.
func (s *server) ask(method string, params any) {
	_, err := s.conn.DispatchCall(s.running, method, params)
	s.check(err)
}

// register asks the client to send the notifications of a method.
func (s *server) register(method string, options object) {
	registration := object{"id": method, "method": method, "registerOptions": options}
	s.ask(protocol.ServerClientRegisterCapability, object{"registrations": []object{registration}})
}

// didChangeConfiguration takes settings that come with the notification, and else asks for them.
func (s *server) didChangeConfiguration(raw json.RawMessage) (any, error) {
	var params struct{ Settings section }
	_ = json.Unmarshal(raw, &params)
	isOurs := func(name string) bool { return params.Settings[name] != nil }
	s.settings.generation++
	switch {
	case isOurs(sectionName):
		s.configure(sectionOf(params.Settings[sectionName]))
	case slices.ContainsFunc(settingNames, isOurs):
		s.configure(params.Settings)
	default:
		s.pullSettings()
	}
	return nil, nil
}

func (s *server) pullSettings() {
	if !s.client.Workspace.Configuration {
		return
	}
	generation := s.settings.generation
	params := protocol.ConfigurationParams{Items: []protocol.ConfigurationItem{{Section: new(sectionName)}}}
	call, err := s.conn.DispatchCall(s.running, protocol.ServerWorkspaceConfiguration, params)
	if s.check(err); err != nil {
		return
	}
	go func() {
		var answers []json.RawMessage
		if call.Wait(s.running, &answers) != nil {
			return
		}
		// A null says that the user has no settings, or has removed them.
		var latest section
		if len(answers) > 0 {
			latest = sectionOf(answers[0])
		}
		s.later(func() {
			if generation == s.settings.generation {
				s.configure(latest)
			}
		})
	}()
}

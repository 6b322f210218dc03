package project

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"path"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/deps-lsp/deps-lsp/analysis"
	"github.com/deps-lsp/deps-lsp/deps"
	"github.com/deps-lsp/deps-lsp/internal/phrase"
)

// A Repository is what one of apt's lines, such as "deb URI SUITE main", says.
type Repository struct {
	// Type is deb or deb-src.
	Type, URI, Suite string
	Components       []string
	// Options are those in brackets, by their names there.
	Options map[string]string
}

// ParseRepository reads a line in the one-line format of sources.list(5), whatever it asks of apt.
func ParseRepository(line string) (Repository, error) {
	line, _, _ = strings.Cut(line, "#")
	words := strings.Fields(line)
	if len(words) < 3 || words[0] != "deb" && words[0] != "deb-src" {
		return Repository{}, errors.New(`expected a line such as "deb URL SUITE main"`)
	}

	r := Repository{Type: words[0], Options: map[string]string{}}
	rest := strings.Join(words[1:], " ")
	if options, hasOptions := strings.CutPrefix(rest, "["); hasOptions {
		options, rest, _ = strings.Cut(options, "]")
		for option := range strings.FieldsSeq(options) {
			name, value, _ := strings.Cut(option, "=")
			r.Options[name] = value
		}
	}
	if words = strings.Fields(rest); len(words) < 2 {
		return Repository{}, errors.New("expected a URL and a suite after the options in brackets")
	}
	r.URI, r.Suite, r.Components = words[0], words[1], words[2:]
	return r, nil
}

var (
	suiteName = lazyRegexp(`^[A-Za-z0-9][A-Za-z0-9._+~@/-]*$`)
	// webAddress has no blank, quote, variable or password, and no escape for a control character.
	webAddress  = lazyRegexp(`^https?://([A-Za-z0-9._-]+|\[[0-9A-Fa-f:]+\])(:[0-9]+)?(/([A-Za-z0-9._~+:@/-]|%(2[B-Eb-e]|3[Aa]|40|7[Ee]))*)?$`)
	fingerprint = lazyRegexp(`^([0-9A-Fa-f]{40}|[0-9A-Fa-f]{64})!?$`)
	keyringName = lazyRegexp(`^[A-Za-z0-9][A-Za-z0-9._+-]*\.(gpg|pgp|asc)$`)
	// keyringFolders are where only the machine's administrator can put a key.
	keyringFolders = []string{"/usr/share/keyrings", "/etc/apt/keyrings", "/etc/apt/trusted.gpg.d"}
)

// lazyRegexp keeps the cost of compiling out of the start of every run.
func lazyRegexp(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}

// IsSuiteName reports whether apt can be asked for a suite or a component of some name. Such a name
// is also safe in a command line.
func IsSuiteName(name string) bool {
	return len(name) <= 100 && suiteName().MatchString(name) && path.Clean(name) == name
}

func checkComponent(name string) error {
	if !IsSuiteName(name) {
		return fmt.Errorf("%q is not the name of a component", name)
	}
	return nil
}

// checkAddress allows none of apt's other methods, which read local files or run programs.
func checkAddress(address string) error {
	if parsed, err := url.Parse(address); err == nil && parsed.User != nil {
		return errors.New("a URL cannot have a user or a password here; apt takes those from its auth.conf")
	}
	if !webAddress().MatchString(address) {
		return fmt.Errorf("%q is not a plain http or https URL, and a project file may name no other", address)
	}
	return nil
}

// checkRepository allows only what a stranger may safely ask of apt.
func checkRepository(line string) error {
	if strings.ContainsAny(line, "\r\n") {
		return errors.New("each line must be a string of its own")
	}
	r, err := ParseRepository(line)
	if err != nil {
		return err
	}

	errs := []error{checkAddress(r.URI)}
	for _, name := range slices.Sorted(maps.Keys(r.Options)) {
		for value := range strings.SplitSeq(r.Options[name], ",") {
			errs = append(errs, checkOption(name, value))
		}
	}
	switch folder, isFlat := strings.CutSuffix(r.Suite, "/"); {
	case !IsSuiteName(strings.TrimPrefix(folder, "./")) && r.Suite != "./" && r.Suite != "/":
		errs = append(errs, fmt.Errorf("%q is not the name of a suite", r.Suite))
	case isFlat != (len(r.Components) == 0):
		errs = append(errs, errors.New("a suite needs a component such as main, unless it ends in a slash, and then it has none"))
	}
	for _, name := range r.Components {
		errs = append(errs, checkComponent(name))
	}
	return cmp.Or(errs...)
}

func checkOption(name, value string) error {
	folder, file := path.Split(value)
	switch {
	case name == "arch" && value == "all":
		return nil
	case name == "arch":
		_, err := analysis.CheckTarget(deps.World{Arch: value}, analysis.Vendor{})
		return err
	case name != "signed-by":
		return fmt.Errorf("the option %q is refused, since it could weaken apt's checks; a project file may set only arch and signed-by", name)
	case fingerprint().MatchString(value):
		return nil
	case !slices.Contains(keyringFolders, strings.TrimSuffix(folder, "/")) || !keyringName().MatchString(file) || strings.Contains(file, "removed"):
		return fmt.Errorf("signed-by=%s is refused; it must be a fingerprint, or a keyring of current keys in %s", value, phrase.List(keyringFolders, "or"))
	}
	return nil
}

// readSuiteDefinition reads a key of [suites].
func (f *File) readSuiteDefinition(name string, value any) error {
	if !IsSuiteName(name) || isPath(name) || strings.Contains(name, "+") || name == AutoSuite {
		return errors.New("this cannot be the name of a suite: use letters, digits, dots and hyphens, and not auto")
	}
	if len(f.Suites) == maxSuites {
		return fmt.Errorf("there are more than the limit of %d suites", maxSuites)
	}
	if _, isList := value.([]any); !isList {
		value = []any{value}
	}

	var lines []string
	if err := readShortList(&lines, value, maxSuites, checkRepository); err != nil {
		return err
	}
	if !slices.ContainsFunc(lines, func(line string) bool { return strings.Fields(line)[0] == "deb" }) {
		return errors.New(`a suite needs a line that starts with "deb"`)
	}
	if f.Suites == nil {
		f.Suites = map[string][]string{}
	}
	f.Suites[name] = lines
	return nil
}

func readMirror(into *string, value any) error {
	address, ok := value.(string)
	if !ok {
		return expected("a URL", value)
	}
	if err := checkAddress(address); err != nil {
		return err
	}
	*into = address
	return nil
}

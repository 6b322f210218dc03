package workspace

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"net/url"
	"os"
	"path"
	"strings"
)

// An aptConfig is the options of apt.conf(5), by their full names in lower case.
type aptConfig map[string]string

// maxAptFiles stops files that include one another.
const maxAptFiles = 1000

// An aptConfigReader adds files to a configuration. A later value replaces an earlier one.
type aptConfigReader struct {
	config aptConfig
	files  int
	errs   []error
}

// readAptConfig reads what apt does, in its order: the file that APT_CONFIG names, apt.conf.d,
// and apt.conf. Each can move the later ones. The result is usable even if there is an error.
func readAptConfig(first string) (aptConfig, error) {
	r := aptConfigReader{config: aptConfig{
		"dir": "/", "dir::state": "var/lib/apt", "dir::state::lists": "lists",
		"dir::etc": "etc/apt", "dir::etc::parts": "apt.conf.d", "dir::etc::main": "apt.conf",
	}}
	if first != "" && !r.readFile(first) {
		r.errs = append(r.errs, fmt.Errorf("cannot read %s, which APT_CONFIG names", first))
	}
	r.readFolder(r.config.path("dir::etc::parts"))
	r.readFile(r.config.path("dir::etc::main"))
	return r.config, errors.Join(r.errs...)
}

// readFolder skips the files that apt does, such as backups and dpkg's leftovers.
func (r *aptConfigReader) readFolder(folder string) {
	const allowed = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-:."
	entries, _ := os.ReadDir(folder)
	for _, entry := range entries {
		name := entry.Name()
		if extension := path.Ext(name); (extension == "" || extension == ".conf") && name[0] != '.' && strings.Trim(name, allowed) == "" {
			r.readFile(path.Join(folder, name))
		}
	}
}

func (r *aptConfigReader) readFile(name string) (found bool) {
	if r.files++; r.files > maxAptFiles {
		return true
	}
	text, found := readRegular(name)
	if err := r.parse(text); err != nil {
		r.errs = append(r.errs, fmt.Errorf("in %s, %w", name, err))
	}
	return found
}

// parse reads statements such as `Dir::State "path";` and `Dir { State "path"; };`.
func (r *aptConfigReader) parse(text string) error {
	var scopes, words []string
	for {
		var token string
		switch token, text = nextAptToken(text); token {
		case "":
			if len(words) > 0 {
				return fmt.Errorf("the statement that starts with %.40q has no semicolon", words[0])
			}
			return nil
		case "{":
			r.execute(scopes, words)
			scope := ""
			if len(words) > 0 {
				scope = words[0]
			}
			scopes, words = append(scopes, scope), nil
		case "}":
			r.execute(scopes, words)
			scopes, words = scopes[:max(len(scopes)-1, 0)], nil
		case ";":
			r.execute(scopes, words)
			words = nil
		default:
			words = append(words, unquoteAptWord(token))
		}
	}
}

// execute ignores a lone word, which is a scope or an item of a list.
func (r *aptConfigReader) execute(scopes, words []string) {
	if len(words) < 2 {
		return
	}
	switch name, value := words[0], strings.Join(words[1:], " "); {
	case name == "#clear":
		cleared := strings.ToLower(value) + "::"
		maps.DeleteFunc(r.config, func(option, _ string) bool { return strings.HasPrefix(option+"::", cleared) })
	case name == "#include" && strings.HasSuffix(value, "/"):
		r.readFolder(value)
	case name == "#include":
		r.readFile(value)
	case len(scopes) == 0:
		r.config[strings.ToLower(name)] = value
	default:
		r.config[strings.ToLower(strings.Join(scopes, "::")+"::"+name)] = value
	}
}

// nextAptToken returns a brace, a semicolon or a word with its quotes, or "" at the end.
func nextAptToken(text string) (token, rest string) {
	for {
		text = strings.TrimLeft(text, " \t\r\n")
		isDirective := strings.HasPrefix(text, "#clear") || strings.HasPrefix(text, "#include")
		if strings.HasPrefix(text, "/*") {
			_, text, _ = strings.Cut(text[2:], "*/")
		} else if startsAptComment(text) && !isDirective {
			_, text, _ = strings.Cut(text, "\n")
		} else {
			break
		}
	}
	if text == "" {
		return "", ""
	}
	if strings.ContainsAny(text[:1], "{};") {
		return text[:1], text[1:]
	}

	isQuoted := text[0] == '"'
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			isQuoted = !isQuoted
		} else if text[i] == '\n' || !isQuoted && (strings.ContainsAny(text[i:i+1], " \t\r{};") || startsAptComment(text[i:])) {
			return text[:i], text[i:]
		}
	}
	return text, ""
}

func startsAptComment(text string) bool {
	return strings.HasPrefix(text, "#") || strings.HasPrefix(text, "//") || strings.HasPrefix(text, "/*")
}

// unquoteAptWord decodes %XX only in a word that does not start with a quote, as apt does.
func unquoteAptWord(token string) string {
	word := strings.ReplaceAll(token, `"`, "")
	if decoded, err := url.PathUnescape(word); err == nil && token[0] != '"' {
		return decoded
	}
	return word
}

// path resolves an option against those above it: Dir::State::lists is relative to Dir::State,
// and that to Dir. RootDir goes before even an absolute path. An empty option gives "".
func (c aptConfig) path(option string) string {
	result := c[option]
	if result == "" {
		return ""
	}
	for end := strings.LastIndex(option, "::"); end >= 0 && !isAnchored(result); end = strings.LastIndex(option, "::") {
		if option = option[:end]; c[option] != "" {
			result = c[option] + "/" + result
		}
	}
	return path.Join(c["rootdir"], result)
}

func isAnchored(name string) bool {
	first, _, hasSlash := strings.Cut(name, "/")
	return hasSlash && (first == "" || first == "." || first == ".." || first == "~")
}

// statusPath returns Dir::State::status. By default dpkg's folder is beside apt's, if that is named apt.
func (c aptConfig) statusPath() string {
	if _, isSet := c["dir::state::status"]; isSet {
		return c.path("dir::state::status")
	}
	folder := "var/lib/dpkg"
	if parent, found := strings.CutSuffix(strings.TrimSuffix(c["dir::state"], "/"), "/apt"); found {
		folder = parent + "/dpkg"
	}
	defaults := aptConfig{"rootdir": c["rootdir"], "dir": cmp.Or(c["dir"], "/"), "dir::state": folder, "dir::state::status": "status"}
	return defaults.path("dir::state::status")
}

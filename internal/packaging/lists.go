package packaging

import (
	"path"
	"slices"
	"strings"

	"github.com/deps-lsp/deps-lsp/deps/arch"
	"github.com/deps-lsp/deps-lsp/internal/lazy"
)

// A listReader adds the paths in one helper file to the contents of a package.
type listReader struct {
	*contentsReader
	contents   *Contents
	kind, file string
	line       Span
}

func (r *listReader) add(word Word, name, source string) {
	name = cleanPath(name)
	if r.room--; r.room < 0 || name == "" {
		r.contents.Complete = false
		return
	}

	certainty := ExactName
	switch {
	case isPattern(name):
		certainty = Pattern
	case r.kind == "links" || r.kind == "manpages" || looksLikeFile(name):
		certainty = ExactFile
		if isManual(name) && strings.Contains(path.Base(name), ".") {
			name = strings.TrimSuffix(name, ".gz") + ".gz"
		}
	}
	if r.uses[r.kind].changesSourceFolder {
		source = ""
	}
	r.contents.Paths = append(r.contents.Paths, Shipped{
		Path: name, Certainty: certainty, Source: source, Kind: r.kind, File: r.file, Span: word.Span(), Line: r.line,
		isInStaging: strings.Contains(word.Text, "debian/tmp/"),
	})
}

var (
	foldersOfFiles = []string{"bin", "sbin", "usr/bin", "usr/sbin", "usr/games", "etc/init.d", "etc/default", "usr/share/info"}
	fileExtensions = []string{
		"a", "so", "h", "hpp", "pc", "jar", "py", "pl", "pm", "rb", "sh", "conf", "cfg", "ini", "json", "xml", "yaml", "yml", "txt", "md", "html",
		"desktop", "service", "socket", "timer", "rules", "policy", "png", "svg", "xpm", "gz", "mo", "typelib", "gir", "cmake",
	}
)

// looksLikeFile reports whether a path is one that no package would give a folder.
func looksLikeFile(name string) bool {
	folder, base := path.Dir(name), path.Base(name)
	stem, extension := cutExtension(base)
	return slices.Contains(foldersOfFiles, folder) || stem != "" && slices.Contains(fileExtensions, extension) ||
		strings.Contains(base, ".so.") || isManual(name) && isManSection(path.Base(folder))
}

func isManSection(folder string) bool { return len(folder) == 4 && strings.HasPrefix(folder, "man") }

// expand returns the paths that a word stands for, after debhelper's variables and braces.
func (r *listReader) expand(word Word) []string {
	text, isKnown := r.substitute(word.Text)
	var names []string
	if isKnown && r.room > 0 {
		names = expandBraces(text)
	}
	if names == nil {
		r.contents.Complete = false
	}
	return names
}

// substitute expands the variables that debhelper has from compat level 13. One that depends on
// an unknown architecture becomes a wildcard. Any other, or a template's token, is unknown.
func (r *listReader) substitute(text string) (result string, isKnown bool) {
	if len(text) > maxPattern || strings.Count(text, "@") > 1 || strings.Count(text, "#") > 1 || strings.Contains(text, `\`) {
		return "", false
	}
	var expanded strings.Builder
	for {
		before, rest, found := strings.Cut(text, "$")
		expanded.WriteString(before)
		if !found {
			return expanded.String(), true
		}
		name, after, isClosed := strings.Cut(rest, "}")
		value, isKnown := variableValue(strings.TrimPrefix(name, "{"), r.Arch)
		if !isClosed || !isKnown || r.Build.Compat != 0 && r.Build.Compat < 13 {
			return "", false
		}
		expanded.WriteString(value)
		text = after
	}
}

func variableValue(name, host string) (value string, isKnown bool) {
	switch {
	case name == "Space":
		return " ", true
	case name == "Dollar":
		return "$", true
	case name == "DEB_HOST_ARCH" && host != "":
		return host, true
	case name == "DEB_HOST_MULTIARCH" && multiarchFolders[host] != "":
		return multiarchFolders[host], true
	}
	return "*", strings.HasPrefix(name, "DEB_HOST_") || strings.HasPrefix(name, "DEB_BUILD_") || strings.HasPrefix(name, "DEB_TARGET_")
}

// multiarchFolders has DEB_HOST_MULTIARCH for Debian's architectures and its ports.
var multiarchFolders = map[string]string{
	"amd64": "x86_64-linux-gnu", "arm64": "aarch64-linux-gnu", "armel": "arm-linux-gnueabi", "armhf": "arm-linux-gnueabihf",
	"i386": "i386-linux-gnu", "loong64": "loongarch64-linux-gnu", "mips64el": "mips64el-linux-gnuabi64", "mipsel": "mipsel-linux-gnu",
	"ppc64el": "powerpc64le-linux-gnu", "riscv64": "riscv64-linux-gnu", "s390x": "s390x-linux-gnu", "alpha": "alpha-linux-gnu",
	"hppa": "hppa-linux-gnu", "m68k": "m68k-linux-gnu", "powerpc": "powerpc-linux-gnu", "ppc64": "powerpc64-linux-gnu",
	"sh4": "sh4-linux-gnu", "sparc64": "sparc64-linux-gnu", "x32": "x86_64-linux-gnux32", "hurd-i386": "i386-gnu", "hurd-amd64": "x86_64-gnu",
}

func kernelOf(host string) string {
	if known, found := arch.Lookup(host); found {
		return known.OS
	}
	return "linux"
}

// sources is like expand, with each path relative to the folder that debhelper searches.
func (r *listReader) sources(word Word) []string {
	names := r.expand(word)
	for i, name := range names {
		// "cp -a folder/." copies what the folder holds.
		if name == "." || strings.HasSuffix(name, "/.") {
			name += "/*"
		}
		if name = strings.TrimPrefix(path.Clean(name), "/"); strings.Contains("/"+name, "/debian/tmp/") {
			name = name[strings.LastIndex(name, "debian/tmp/")+len("debian/tmp/"):]
		}
		names[i] = name
	}
	return names
}

func (r *listReader) install(words []Word) {
	if len(words) == 1 {
		for _, source := range r.sources(words[0]) {
			// dh_install takes --sourcedir off the front of such a path.
			if r.uses[r.kind].changesSourceFolder && strings.HasPrefix(source, "debian/") || strings.HasPrefix(source, "../") {
				r.contents.Complete = false
			} else {
				r.add(words[0], source, source)
			}
		}
		return
	}

	last := len(words) - 1
	if folder, isKnown := r.substitute(words[last].Text); isKnown {
		r.copyTo(folder, words[:last])
	} else {
		r.contents.Complete = false
	}
}

func (r *listReader) copyTo(folder string, words []Word) {
	for _, word := range words {
		for _, source := range r.sources(word) {
			r.add(word, folder+"/"+path.Base(source), source)
		}
	}
}

func (r *listReader) links(words []Word) {
	if len(words)%2 != 0 {
		r.contents.Complete = false
		return
	}
	for i := 1; i < len(words); i += 2 {
		if name, isKnown := r.substitute(words[i].Text); isKnown {
			r.add(words[i], name, "")
		} else {
			r.contents.Complete = false
		}
	}
}

func (r *listReader) info(words []Word) { r.copyTo("usr/share/info", words) }

// docs reads debian/docs and debian/examples.
func (r *listReader) docs(words []Word) {
	owner, isKnown := r.docOwner()
	switch {
	case !isKnown:
		r.contents.Complete = false
	case r.kind == "examples":
		r.copyTo("usr/share/doc/"+owner+"/examples", words)
	default:
		r.copyTo("usr/share/doc/"+owner, words)
	}
}

// docOwner returns the package whose folder gets the documents. From compat level 11, those of foo-doc go to foo's.
func (r *listReader) docOwner() (owner string, isKnown bool) {
	name := r.contents.Package
	main, isDoc := strings.CutSuffix(name, "-doc")
	switch {
	case !isDoc || r.Build.Compat > 0 && r.Build.Compat < 11:
		return name, true
	case r.isPackage[main]:
		return main, r.Build.Compat > 0
	case strings.HasPrefix(main, "lib") && r.isPackage[main+"-dev"]:
		return main + "-dev", r.Build.Compat > 0
	}
	return name, true
}

var (
	manLanguage = lazy.Regexp(`/man/([a-z][a-z](?:_[A-Z][A-Z])?)/man[1-9]/`)
	manName     = lazy.Regexp(`^(.+?)(?:\.([a-z][a-z](?:_[A-Z][A-Z])?))?\.([1-9]\w*)$`)
)

// manpages goes by the name of each page. dh_installman prefers the section that is written in it, which seldom differs.
func (r *listReader) manpages(words []Word) {
	for _, word := range words {
		for _, source := range r.sources(word) {
			base := strings.TrimSuffix(path.Base(source), ".gz")
			parts := manName().FindStringSubmatch(base)
			switch {
			case strings.HasPrefix(source, "usr/share/man/") && strings.Count(source, "/") > 3:
				r.add(word, source, source)
			case parts != nil:
				language := parts[2]
				if inPath := manLanguage().FindStringSubmatch(source); inPath != nil {
					language = inPath[1]
				}
				r.add(word, path.Join("usr/share/man", language, "man"+parts[3][:1], parts[1]+"."+parts[3]), source)
			case isPattern(base):
				r.add(word, "usr/share/man/man?/"+base, source)
			default:
				r.contents.Complete = false
			}
		}
	}
}

// MultiarchOf returns the architecture whose folder, such as usr/lib/x86_64-linux-gnu, the path is in, or "".
func (s *Shipped) MultiarchOf() string {
	parent, rest, _ := strings.Cut(strings.TrimPrefix(s.Path, "usr/"), "/")
	folder, _, _ := strings.Cut(rest, "/")
	if (parent == "lib" || parent == "include") && strings.Contains(folder, "-gnu") {
		for host, known := range multiarchFolders {
			if folder == known {
				return host
			}
		}
	}
	return ""
}

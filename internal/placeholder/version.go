package placeholder

import "strings"

// ExpandVersion fills in a substvar for the source's own version, such as ${binary:Version}, at the start
// of v. After an epoch or other text it stays, since that shows a package with a version of its own.
func ExpandVersion[Version ~string](v, current Version) Version {
	switch name, rest, _ := strings.Cut(string(v), "}"); name {
	case "${source:Version", "${binary:Version":
		return current + Version(rest)
	case "${source:Upstream-Version":
		if i := strings.LastIndexByte(string(current), '-'); i >= 0 {
			current = current[:i]
		}
		return current + Version(rest)
	}
	return v
}

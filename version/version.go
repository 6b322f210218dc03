// Package version parses and orders Debian version numbers as dpkg does, and
// works with sets of them.
package version

import (
	"errors"
	"strings"
)

// A Version is a Debian version number, [epoch:]upstream[-revision].
//
// Different strings can be the same version ("1.0" and "0:1.00-0"), so use
// [Compare] rather than ==.
type Version string

// The errors are fixed values so that Parse never allocates.
var (
	errEmpty         = errors.New("it is empty")
	errEpochSyntax   = errors.New("the epoch, before the colon, must be a number")
	errEpochSize     = errors.New("the epoch is too big")
	errNoUpstream    = errors.New("the upstream version is empty")
	errNoRevision    = errors.New("the revision, after the last hyphen, is empty")
	errLeadingDigit  = errors.New("it must start with a digit")
	errUpstreamChars = errors.New("it may contain only letters, digits and . : + - ~")
	errRevisionChars = errors.New("the revision may contain only letters, digits and . + ~")
)

// maxEpoch is dpkg's limit, that of a C int.
const maxEpoch = "2147483647"

// Parse returns s as a Version, or an error that says why dpkg would reject it.
func Parse(s string) (Version, error) {
	if s == "" {
		return "", errEmpty
	}
	epoch, upstream, revision := Version(s).Split()
	switch {
	case s[0] == ':' || digitRun(epoch) != len(epoch):
		return "", errEpochSyntax
	case compareNumbers(epoch, maxEpoch) > 0:
		return "", errEpochSize
	case upstream == "":
		return "", errNoUpstream
	case s[len(s)-1] == '-':
		return "", errNoRevision
	case !isDigit(upstream[0]):
		return "", errLeadingDigit
	case !hasOnlyValidChars(upstream, true):
		return "", errUpstreamChars
	case !hasOnlyValidChars(revision, false):
		return "", errRevisionChars
	}
	return Version(s), nil
}

// Split returns the three parts of v. An absent part is empty.
func (v Version) Split() (epoch, upstream, revision string) {
	upstream = string(v)
	if colon := strings.IndexByte(upstream, ':'); colon >= 0 {
		epoch, upstream = upstream[:colon], upstream[colon+1:]
	}
	if hyphen := strings.LastIndexByte(upstream, '-'); hyphen >= 0 {
		upstream, revision = upstream[:hyphen], upstream[hyphen+1:]
	}
	return epoch, upstream, revision
}

func hasOnlyValidChars(part string, allowSeparators bool) bool {
	for i := range len(part) {
		switch c := part[i]; {
		case isDigit(c), c == '.', isLetter(c), c == '+', c == '~':
		case allowSeparators && (c == '-' || c == ':'):
		default:
			return false
		}
	}
	return true
}

func isDigit(c byte) bool  { return c-'0' < 10 }
func isLetter(c byte) bool { return (c|0x20)-'a' < 26 }

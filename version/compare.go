package version

import (
	"cmp"
	"strings"
)

// Compare returns -1, 0 or +1 as a is earlier than, the same as or later than b.
// It orders any two strings, valid versions or not, and does not allocate.
func Compare(a, b Version) int {
	if a == b {
		return 0
	}
	epochA, upstreamA, revisionA := a.Split()
	epochB, upstreamB, revisionB := b.Split()
	if order := comparePart(epochA, epochB); order != 0 {
		return order
	}
	if order := comparePart(upstreamA, upstreamB); order != 0 {
		return order
	}
	return comparePart(revisionA, revisionB)
}

// comparePart compares two epochs, upstream versions or revisions. As in dpkg, it
// alternates between a run of non-digits and a run of digits.
func comparePart(a, b string) int {
	for a != "" || b != "" {
		for {
			weightA, weightB := leadingWeight(a), leadingWeight(b)
			if weightA != weightB {
				return cmp.Compare(weightA, weightB)
			}
			if weightA == endOfRun {
				break
			}
			a, b = a[1:], b[1:]
		}

		digitsA, digitsB := digitRun(a), digitRun(b)
		if order := compareNumbers(a[:digitsA], b[:digitsB]); order != 0 {
			return order
		}
		a, b = a[digitsA:], b[digitsB:]
	}
	return 0
}

const endOfRun = 0

// leadingWeight ranks the first byte of s. From lowest to highest: a tilde, the end
// of the run of non-digits, letters, everything else.
func leadingWeight(s string) int {
	switch {
	case s == "" || isDigit(s[0]):
		return endOfRun
	case s[0] == '~':
		return -1
	case isLetter(s[0]):
		return int(s[0])
	}
	return int(s[0]) + 256
}

func digitRun(s string) int {
	n := 0
	for n < len(s) && isDigit(s[n]) {
		n++
	}
	return n
}

// compareNumbers compares two strings of digits without converting them, so it cannot overflow.
func compareNumbers(a, b string) int {
	a, b = trimZeros(a), trimZeros(b)
	if len(a) != len(b) {
		return cmp.Compare(len(a), len(b))
	}
	return strings.Compare(a, b)
}

func trimZeros(digits string) string {
	for digits != "" && digits[0] == '0' {
		digits = digits[1:]
	}
	return digits
}

// Package spelling suggests the known word that a typo was meant to be.
package spelling

import "strings"

// Nearest returns the known word closest to word, ignoring case, or "" if none is within
// one edit (two for a word longer than six bytes). Of equally close words the first wins.
func Nearest(word string, known []string) string {
	word = strings.ToLower(word)
	best, limit := "", 1
	if len(word) > 6 {
		limit = 2
	}
	for _, candidate := range known {
		if max(len(word), len(candidate))-min(len(word), len(candidate)) > limit {
			continue
		}
		if d := distanceUpTo(limit, word, strings.ToLower(candidate)); d <= limit {
			best, limit = candidate, d-1
		}
	}
	return best
}

// distanceUpTo is [Distance], or more than limit if that is. For a small limit its time is linear.
func distanceUpTo(limit int, a, b string) int {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if a == "" || b == "" || limit <= 0 {
		return max(len(a), len(b))
	}

	rest := min(distanceUpTo(limit-1, a[1:], b[1:]), distanceUpTo(limit-1, a[1:], b), distanceUpTo(limit-1, a, b[1:]))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, distanceUpTo(limit-1, a[2:], b[2:]))
	}
	return 1 + rest
}

// Distance counts the insertions, deletions, substitutions and swaps of adjacent bytes that turn a into b.
func Distance(a, b string) int {
	// A swap looks two rows back, so three rows of the table are enough.
	width := len(b) + 1
	rows := make([]int, 3*width)
	older, previous, current := rows[:width], rows[width:2*width], rows[2*width:]
	for j := range previous {
		previous[j] = j
	}

	for i := 1; i <= len(a); i++ {
		current[0] = i
		for j := 1; j <= len(b); j++ {
			change := previous[j-1]
			if a[i-1] != b[j-1] {
				change++
			}
			current[j] = min(change, previous[j]+1, current[j-1]+1)
			if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				current[j] = min(current[j], older[j-2]+1)
			}
		}
		older, previous, current = previous, current, older
	}
	return previous[len(b)]
}

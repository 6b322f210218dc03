package spelling

import (
	"cmp"
	"sort"
	"strings"

	"github.com/golangci/misspell"
)

// maxWord is more than the length of any known misspelling.
const maxWord = 32

// Correction returns the right spelling of a word that is a known misspelling, or "".
// The word is of ASCII letters and apostrophes. A leading capital is kept, and a word with other capitals is taken for a name.
func Correction(word string) string {
	if len(word) < 3 || len(word) > maxWord {
		return ""
	}
	if first := word[0]; first < 'A' || first > 'Z' {
		return lookUp(word)
	}

	var buffer [maxWord]byte
	lower := append(buffer[:0], word...)
	lower[0] += 'a' - 'A'
	if right := lookUp(string(lower)); right != "" {
		return strings.ToUpper(right[:1]) + right[1:]
	}
	return ""
}

// lookUp searches misspell's list where it lies in the binary, so that nothing is built or copied.
// The list holds pairs of a wrong and a right word, the longest first and then by alphabet.
func lookUp(word string) string {
	list := misspell.DictMain
	i, found := sort.Find(len(list)/2, func(i int) int {
		wrong := list[2*i]
		if order := cmp.Compare(len(wrong), len(word)); order != 0 {
			return order
		}
		return strings.Compare(word, wrong)
	})
	if !found {
		return ""
	}
	return list[2*i+1]
}

package spelling

import (
	"cmp"
	"hash/maphash"
	"sort"
	"strings"
	"sync/atomic"

	"github.com/golangci/misspell"
)

// Correction returns the right spelling of a word that is a known misspelling, or "".
// The word is of ASCII letters and apostrophes. A leading capital is kept, and a word with other capitals is taken for a name.
func Correction(word string) string {
	if len(word) < 3 {
		return ""
	}

	hash := maphash.String(seed, word)
	slot := &recentlyRight[hash%uint64(len(recentlyRight))]
	if slot.Load() == hash {
		return ""
	}
	right := correct(word)
	if right == "" {
		slot.Store(hash)
	}
	return right
}

// recentlyRight holds the hashes of words that are not in the list, since a file uses the same few again and again.
var (
	recentlyRight [2048]atomic.Uint64
	seed          = maphash.MakeSeed()
)

func correct(word string) string {
	if first := word[0]; first < 'A' || first > 'Z' {
		return lookUp(word)
	}
	if right := lookUp(strings.ToLower(word[:1]) + word[1:]); right != "" {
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

package packaging

import (
	"bytes"
	"index/suffixarray"
	"strings"
	"sync"
)

// A wordIndex finds whole words in a text. A look-up takes no longer in a huge text than in a usual one.
type wordIndex struct {
	text   string
	marked func() []byte
	sorted func() *suffixarray.Index
}

func newWordIndex(text string) *wordIndex {
	marked := sync.OnceValue(func() []byte { return markWords(text) })
	return &wordIndex{text, marked, sync.OnceValue(func() *suffixarray.Index { return suffixarray.New(marked()) })}
}

func (x *wordIndex) has(word string) bool {
	const maxScanned = 32 << 10
	if len(x.text) <= maxScanned {
		// Most words are absent, and the plain text shows that sooner.
		return word != "" && strings.Contains(x.text, word) && bytes.Contains(x.marked(), markWords(word))
	}
	return len(x.sorted().Lookup(markWords(word), 1)) > 0
}

// markWords puts a byte before and another after each run of letters and digits, so that no part of a run matches a whole one.
func markWords(text string) []byte {
	const start, end = 0, 1
	marked := make([]byte, 0, len(text)+len(text)/2+2)
	for i := range len(text) {
		isInWord := isAlphanumeric(text[i])
		if isInWord && (i == 0 || !isAlphanumeric(text[i-1])) {
			marked = append(marked, start)
		}
		marked = append(marked, text[i])
		if isInWord && (i+1 == len(text) || !isAlphanumeric(text[i+1])) {
			marked = append(marked, end)
		}
	}
	return marked
}

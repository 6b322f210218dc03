package suite

import "sync"

// A memo keeps the answers to costly questions. An edit to a package's name makes the rules run
// again on many stanzas, which mostly ask what they asked before. It is safe for concurrent use.
type memo[Answer any] struct {
	mutex   sync.Mutex
	answers map[string]Answer
	size    int
}

// maxMemoSize bounds the length of the questions kept, and with that the memory of their answers.
const maxMemoSize = 512 << 10

// get returns the answer to a question, which must hold all that the answer depends on.
func (m *memo[Answer]) get(question string, compute func() Answer) Answer {
	m.mutex.Lock()
	answer, found := m.answers[question]
	m.mutex.Unlock()
	if found {
		return answer
	}

	answer = compute()
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.size += len(question); m.answers == nil || m.size > maxMemoSize {
		m.answers, m.size = map[string]Answer{}, len(question)
	}
	m.answers[question] = answer
	return answer
}

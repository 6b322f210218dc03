package suite

import "sync"

// A memo keeps the answers to costly questions. After an edit the rules mostly ask what they
// asked before. It is safe for concurrent use.
type memo[Question comparable, Answer any] struct {
	mutex   sync.Mutex
	answers map[Question]Answer
}

// maxMemoSize is well above the number of stanzas in any real source.
const maxMemoSize = 4096

// get returns the answer to a question, which must stand for all that the answer depends on.
func (m *memo[Question, Answer]) get(question Question, compute func() Answer) Answer {
	m.mutex.Lock()
	answer, found := m.answers[question]
	m.mutex.Unlock()
	if found {
		return answer
	}

	answer = compute()
	m.mutex.Lock()
	defer m.mutex.Unlock()
	if m.answers == nil || len(m.answers) == maxMemoSize {
		m.answers = map[Question]Answer{}
	}
	m.answers[question] = answer
	return answer
}

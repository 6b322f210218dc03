package lsp

// A slowAnswer is a handler's result that is still to be computed, from immutable data alone.
type slowAnswer func() (any, error)

// maxBackground bounds the tasks that wait for the background, since each holds a version of a document.
const maxBackground = 64

// inBackground has a second goroutine do work that may wait for the solver, so that the worker stays
// free for the next keystroke. When too much is waiting, the worker does it.
func (s *server) inBackground(t *task) {
	if s.background.length() >= maxBackground {
		t.do()
		return
	}
	s.background.push(t)
}

func (s *server) serveBackground() {
	for t := s.background.pop(); t != nil && s.running.Err() == nil; t = s.background.pop() {
		if t.cancelled {
			s.reply(*t.id, nil, failure(codeRequestCancelled, "cancelled"))
		} else {
			t.do()
		}
	}
}

// awaitBackground returns once the requests in the background have their answers.
func (s *server) awaitBackground() {
	done := make(chan struct{})
	s.background.push(&task{do: func() { close(done) }})
	select {
	case <-done:
	case <-s.running.Done():
	}
}

func (s *server) replyInBackground(request *task, answer slowAnswer) {
	s.inBackground(&task{id: request.id, do: func() {
		var result any
		err := s.guard(request.method, func() (err error) {
			result, err = answer()
			return err
		})
		s.reply(*request.id, result, err)
	}})
}

// answer computes a result at once, or in the background if it may need the solver.
func (snap *snapshot) answer(compute slowAnswer) (any, error) {
	if snap.open.config.hasSuite() {
		return compute, nil
	}
	return compute()
}

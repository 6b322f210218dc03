package lsp

import (
	"bytes"
	"encoding/json"
	"os"
	"time"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

func isObject(raw json.RawMessage) bool { return bytes.HasPrefix(bytes.TrimSpace(raw), []byte("{")) }

func (s *server) initialize(raw json.RawMessage) (any, error) {
	var params struct {
		ProcessID                           int
		Capabilities, InitializationOptions json.RawMessage
	}
	if !isObject(raw) {
		return nil, invalidParams("they must be an object")
	} else if err := json.Unmarshal(raw, &params); err != nil {
		return nil, invalidParams(err)
	}
	// A capability of an unexpected type counts as absent: Lua clients send [] for an empty object.
	_ = json.Unmarshal(params.Capabilities, &s.client)
	s.phase, s.folders = serving, initialFolders(raw)
	if len(s.folders) > 0 {
		s.root = s.folders[0]
	}
	s.settings.initial = sectionOf(params.InitializationOptions)
	s.applySettings()
	s.watchClient(params.ProcessID)
	return object{"capabilities": s.capabilities(), "serverInfo": object{"name": "deps-lsp", "version": s.Version}}, nil
}

func (s *server) initialized(json.RawMessage) (any, error) {
	// Such a client may report no change until it is asked to.
	if s.client.Workspace.DidChangeConfiguration.DynamicRegistration {
		s.register(protocol.MethodWorkspaceDidChangeConfiguration, object{"section": sectionName})
	}
	s.watchContext()
	s.pullSettings()
	return nil, nil
}

func (s *server) shutdown(json.RawMessage) (any, error) {
	s.awaitBackground()
	s.phase = shutDown
	for _, d := range s.documents {
		d.cancelWork()
	}
	clear(s.documents)
	s.dropUnusedSuites()
	return nil, nil
}

// watchClient stops the server if the editor dies while another process holds the input open.
// An id that means nothing here, as from outside a container, leaves only the parent to watch.
func (s *server) watchClient(pid int) {
	parent := os.Getppid()
	isAlive := func() bool { return os.Getppid() == parent }
	if pid > 0 && processIsAlive(pid) {
		isAlive = func() bool { return processIsAlive(pid) }
	}
	go func() {
		for s.wait(time.Second) {
			if !isAlive() {
				log.Noticef("the client has died")
				s.stop(errAbandoned)
			}
		}
	}()
}

// wait returns false if the server stops first.
func (s *server) wait(duration time.Duration) bool {
	select {
	case <-s.running.Done():
		return false
	case <-time.After(duration):
		return true
	}
}

package lsp

import (
	"encoding/json"
	"slices"

	protocol "github.com/tliron/glsp/protocol_3_16"
)

// initialFolders returns the folders of the workspace that are on this machine.
func initialFolders(initializeParams json.RawMessage) []string {
	var params struct {
		RootURI          string
		WorkspaceFolders []protocol.WorkspaceFolder
	}
	_ = json.Unmarshal(initializeParams, &params) // A member of the wrong type counts as absent.
	if len(params.WorkspaceFolders) == 0 {
		params.WorkspaceFolders = []protocol.WorkspaceFolder{{URI: params.RootURI}}
	}
	return withFolders(nil, params.WorkspaceFolders)
}

func withFolders(paths []string, added []protocol.WorkspaceFolder) []string {
	for _, folder := range added {
		if path, onDisk := pathOf(folder.URI); onDisk && !slices.Contains(paths, path) {
			paths = append(paths, path)
		}
	}
	return paths
}

func (s *server) didChangeWorkspaceFolders(params *protocol.DidChangeWorkspaceFoldersParams) (any, error) {
	removed := withFolders(nil, params.Event.Removed)
	kept := slices.DeleteFunc(slices.Clone(s.folders), func(path string) bool { return slices.Contains(removed, path) })
	s.folders = withFolders(kept, params.Event.Added)
	for _, d := range s.documents {
		d.invalidate()
	}
	return nil, nil
}

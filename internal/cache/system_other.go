//go:build !linux && !darwin

package cache

import "errors"

// Elsewhere nothing is kept, since the state of a file is not known well enough.
const canMap = false

// StateOf returns false on this system.
func StateOf(string) (State, bool) { return State{}, false }

func mapFile(string) ([]byte, error) { return nil, errors.ErrUnsupported }

func unmap([]byte) {}

func releasePages([]byte) {}

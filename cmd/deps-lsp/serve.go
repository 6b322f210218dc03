package main

import "errors"

type serveCommand struct{}

func (c *serveCommand) run() (exitCode, error) { return couldNotRun, errors.New("not yet") }

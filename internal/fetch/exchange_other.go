//go:build !linux

package fetch

func exchange(staged, folder string) error { return exchangeByRenaming(staged, folder) }

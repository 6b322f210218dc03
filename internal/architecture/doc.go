// Package architecture has only tests. They hold the code to docs/architecture.md.
package architecture

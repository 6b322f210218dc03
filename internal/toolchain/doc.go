// Package toolchain holds the mutation test that compares the findings with what dpkg,
// debhelper, autopkgtest and equivs make of the same files. docs/comparison.md has the method.
package toolchain

// Package archive reads the lists of a Debian archive: Packages, Sources and Contents.
//
// Each list is scanned once, into an index that holds offsets and no pointers, so it can be mapped
// from a cache and used as it lies. A [Set] joins a few indexes into a suite, and decodes only
// the packages that it is asked for. [Offer.Meets] is the one test of a package against a relation.
package archive

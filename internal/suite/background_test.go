package suite

import (
	"context"
	"testing"
	"time"
)

func TestLatestKeepsTheEarlierResultMeanwhile(t *testing.T) {
	late := make(chan error)
	b := NewBackground(func(err error) { late <- err })
	var l Latest[string]
	patient := time.Now().Add(time.Hour)
	get := func(deadline time.Time, inputs int, work func(context.Context) string) string {
		return l.Get(t.Context(), b, deadline, inputs, work)
	}
	if got := get(patient, 1, func(context.Context) string { return "first" }); got != "first" {
		t.Fatalf("got %q", got)
	}

	release := make(chan struct{})
	outdated := get(time.Now(), 2, func(ctx context.Context) string { <-ctx.Done(); return "outdated" })
	meanwhile := get(time.Now(), 3, func(context.Context) string { <-release; return "third" })
	close(release)
	if err := <-late; err != nil || outdated != "first" || meanwhile != "first" {
		t.Fatalf("got %q and %q, and the error %v", outdated, meanwhile, err)
	}
	if got := get(time.Now(), 3, nil); got != "third" {
		t.Fatalf("got %q", got)
	}

	if got := get(patient, 4, func(context.Context) string { panic("a bug") }); got != "" || <-late == nil {
		t.Fatalf("a panic gives %q, or no error", got)
	}
}

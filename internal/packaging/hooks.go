package packaging

import "strings"

// A Hook is a target that dh runs in place of a helper, before it or after it.
type Hook struct {
	Target Word
	// Prefix is "override_", "execute_before_" or "execute_after_", and Suffix "-arch", "-indep" or "".
	Prefix, Helper, Suffix string
	Recipe                 *Recipe
}

// HookPrefixes are the ways in which the name of a [Hook] starts.
var HookPrefixes = []string{"override_", "execute_before_", "execute_after_"}

// ParseHook reports whether a target is named like a hook.
func ParseHook(target Word) (h Hook, ok bool) {
	for _, prefix := range HookPrefixes {
		if rest, found := strings.CutPrefix(target.Text, prefix); found && !target.HasVariable() && !strings.Contains(rest, "%") {
			helper := strings.TrimSuffix(strings.TrimSuffix(rest, "-arch"), "-indep")
			return Hook{Target: target, Prefix: prefix, Helper: helper, Suffix: rest[len(helper):]}, true
		}
	}
	return Hook{}, false
}

// Recipes returns the rules of the makefile, in order. The slice is shared.
func (r *Rules) Recipes() []*Recipe { return r.recipes }

// Hooks returns the overrides and hooks, in order.
func (r *Rules) Hooks() (hooks []Hook) {
	for _, recipe := range r.recipes {
		for _, target := range recipe.Targets {
			if h, ok := ParseHook(target); ok {
				h.Recipe = recipe
				hooks = append(hooks, h)
			}
		}
	}
	return hooks
}

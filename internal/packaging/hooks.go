package packaging

import "strings"

// A Hook is a target that dh runs in place of a helper, before it or after it.
type Hook struct {
	Target Word
	// Prefix is "override_", "execute_before_" or "execute_after_", and Suffix "-arch", "-indep" or "".
	Prefix, Helper, Suffix string
	Recipe                 *Recipe
	// IsShadowed says that there is, or may be, a hook like it without the suffix. dh gives that one all the packages.
	IsShadowed bool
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
	isTarget := map[string]bool{}
	for _, recipe := range r.recipes {
		for _, target := range recipe.Targets {
			if h, ok := ParseHook(target); ok {
				h.Recipe = recipe
				hooks, isTarget[target.Text] = append(hooks, h), true
			}
		}
	}
	for i, h := range hooks {
		hooks[i].IsShadowed = h.Suffix != "" && isTarget[h.Prefix+h.Helper]
	}
	return hooks
}

var buildTargets = []string{"clean", "build", "build-arch", "build-indep", "binary", "binary-arch", "binary-indep"}

// SureCommands returns the commands that a build runs whatever its conditions, given the hooks that dh runs.
func (r *Rules) SureCommands(isRun func(Hook) bool) (commands []*Command) {
	targets := append([]string{"%"}, buildTargets...)
	for _, h := range r.Hooks() {
		if r.RunsDh && !h.IsShadowed && isRun(h) {
			targets = append(targets, h.Target.Text)
		}
	}

	recipesOf := map[string][]*Recipe{}
	for _, recipe := range r.recipes {
		for _, target := range recipe.Targets {
			recipesOf[target.Text] = append(recipesOf[target.Text], recipe)
		}
	}
	isReached := map[*Recipe]bool{}
	for ; len(targets) > 0; targets = targets[1:] {
		for _, recipe := range recipesOf[targets[0]] {
			if isReached[recipe] || recipe.Conditional {
				continue
			}
			isReached[recipe] = true
			for _, prerequisite := range recipe.Prerequisites {
				targets = append(targets, prerequisite.Text)
			}
		}
		delete(recipesOf, targets[0])
	}

	for _, c := range r.commands {
		if isReached[c.Recipe] && !c.Conditional {
			commands = append(commands, c)
		}
	}
	return commands
}

// UsedTargets returns the words that may make a target run other than through dh: prerequisites, arguments and the values of variables.
func (r *Rules) UsedTargets() map[string]bool {
	isUsed := map[string]bool{}
	for _, recipe := range r.recipes {
		if len(recipe.Targets) > 0 && !strings.HasPrefix(recipe.Targets[0].Text, ".") {
			for _, prerequisite := range recipe.Prerequisites {
				isUsed[prerequisite.Text] = true
			}
		}
	}
	for _, c := range r.commands {
		for _, argument := range c.Arguments {
			isUsed[argument.Text] = isUsed[argument.Text] || c.Name.Text != "echo"
		}
	}
	for _, values := range r.variables {
		for word := range strings.FieldsSeq(strings.Join(values, " ")) {
			isUsed[word] = true
		}
	}
	return isUsed
}

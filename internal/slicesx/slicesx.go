// Package slicesx has what the standard package slices lacks.
package slicesx

// Map returns the result of convert for each value.
func Map[From, To any](values []From, convert func(From) To) []To {
	if values == nil {
		return nil
	}
	result := make([]To, len(values))
	for i, value := range values {
		result[i] = convert(value)
	}
	return result
}

// Unique returns the first of each set of equal values, in order.
func Unique[T comparable](values []T) (unique []T) {
	seen := map[T]bool{}
	for _, value := range values {
		if !seen[value] {
			unique, seen[value] = append(unique, value), true
		}
	}
	return unique
}

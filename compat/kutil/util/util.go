// Package util has the conversions that commonlog applies to the values of a message.
package util

import (
	"fmt"
	"strconv"
)

// ToString returns a value as text.
func ToString(value any) string { return fmt.Sprint(value) }

// ToInt64 returns a value as an integer, or false if it is none.
func ToInt64(value any) (int64, bool) {
	n, err := strconv.ParseInt(ToString(value), 10, 64)
	return n, err == nil
}

package rules

var valueRules = []*Rule{}

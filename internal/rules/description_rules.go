package rules

var descriptionRules = []*Rule{}

package control

// The compat levels of debhelper 14.5.
const (
	LowestVirtualCompat      = 9
	LowestUndeprecatedCompat = 10
	LowestCurrentCompat      = 13
	HighestStableCompat      = 14
	// FirstCompatWithSubstvars is the level from which debhelper applies substvars unasked.
	FirstCompatWithSubstvars = 14
)

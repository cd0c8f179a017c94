package progress

// Status shows one line of transient text, for work whose size is not known; "" removes it.
func Status(line string) {
	mu.Lock()
	defer mu.Unlock()
	if display != nil {
		display.Status(line)
	}
}

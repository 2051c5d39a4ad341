"""One file a source. Each has RULES: functions that take a Case and yield findings. All are run."""

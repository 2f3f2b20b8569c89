"""How a command ends, if not with 0."""

FOUND_ERRORS = 1  # validate found errors, or fix --check a pending repair
FAILED = 2  # wrong usage, or some input could not be read

# As a shell reports a signal: this plus the signal's number.
SIGNALLED = 128
INTERRUPTED = 130
PIPE_CLOSED = 141

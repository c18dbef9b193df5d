"""What a boat is for, and whether it suits its crew for that: the checks, their limits and the verdicts."""

"""What the rest of a file reveals about the tests that were found in it."""

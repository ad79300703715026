"""What a set of hires is worth, on compiled kernels. docs/method.md gives the one form."""

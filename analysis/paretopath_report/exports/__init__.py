"""A report's figures and numbers as files of their own."""

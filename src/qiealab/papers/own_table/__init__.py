"""A published table that a user names in a study file."""

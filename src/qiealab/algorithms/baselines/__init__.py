"""The classical optimisers that QIEAs are compared with."""

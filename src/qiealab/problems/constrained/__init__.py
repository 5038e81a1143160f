"""Built-in problems with constraints: the CEC-2006 suite, and engineering designs in their variants."""

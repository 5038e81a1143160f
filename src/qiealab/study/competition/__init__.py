"""The CEC competitions: their protocols, and result files to read and to write."""

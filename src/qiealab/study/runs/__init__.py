"""Computing runs, finding the stored ones, and reading them."""

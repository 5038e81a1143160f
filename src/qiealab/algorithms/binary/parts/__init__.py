"""What the binary QIEAs are made of: Q-bits, gates, observation, attractors and stop rules."""

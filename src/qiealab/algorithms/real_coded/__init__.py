"""QIEAs whose Q-bits stand for real variables, or steer a search over them."""

"""What programs and stored results of earlier releases need."""

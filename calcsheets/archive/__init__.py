"""What is done with an issued PDF."""

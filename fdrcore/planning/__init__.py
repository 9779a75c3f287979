"""How many subjects a study of many tests needs."""

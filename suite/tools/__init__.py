"""The commands besides `check`: golden vectors, identify, translate and compare."""

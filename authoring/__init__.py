"""The sources of the notebooks, and the commands that build the course from them."""

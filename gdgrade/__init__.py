"""Mark a class's homework. This needs nbgrader, from the `instructor` extra. Read `batches.grade` first."""

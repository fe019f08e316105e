"""The methods. Read `iterate` in `loop` first, then `directions` (where to go), `steps` (how far) and `stops`."""

from .loop import descend as descend

MAX_RECORD_BYTES = 2**30
BYTES_A_STEP = 400  # what the record costs beside the points

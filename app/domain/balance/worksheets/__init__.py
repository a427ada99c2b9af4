"""Work flows out from a plant's own records. `work.work_out` is the way in."""

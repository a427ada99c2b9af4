"""What the public may see of an inventory. `public.disclose` is the way in."""

"""What a crew adds to a craft: its people, its three speeds, and a stroke that a case holds."""

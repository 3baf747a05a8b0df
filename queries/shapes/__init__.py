"""The shapes as rows: selecting, listing and expanding them, in each of their bases."""

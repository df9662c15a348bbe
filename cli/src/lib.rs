//! The commands `mlc` and `mlvm`.

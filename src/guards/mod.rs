//! Guard placement.
